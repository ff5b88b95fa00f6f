#include "scenario/advice.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* `sections` is empty for the heading itself. A word may also be typed with a plural s. */
typedef struct Advice {
    const char *sections, *words, *text;
} Advice;

#define GATE "a gate is a gap between two fences: end one [fence], and start another 6 m further on"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define OBSTACLES "obstacle fence pond rock"
#define OBJECTS "flock house excavator " OBSTACLES

/* clang-format off */
static const Advice table[] = {
    {"", "gate gap door opening gateway", GATE},
    {"", "bridge ford", "a bridge is a gap between two [pond] sections, with a [fence] along each side"},
    {"", "wall hedge barrier", "write [fence], with points = 0 0, 10 0"},
    {"", "pen paddock enclosure", "a pen is a [fence] that bends, and sheep go home to a [house]"},
    {"", "lake river water pool stream", "write [pond], with position and radius, or points"},
    {"", "boulder stone hill cliff", "write [rock], with position and radius, or points"},
    {"", "tree bush", "a tree is an [obstacle] with a radius of up to 1.6"},
    {"", "sheep herd ewe lamb", "write [flock], with count and position"},
    {"", "barn home shed farmhouse finish target", "write [house], with position"},
    {"", "start spawn player driver digger tractor dog", "drivers start at an [excavator], with position"},
    {"", "farm level game settings", "the title and times go in [scenario], and the size in [field]"},
    {"", "map world ground", "write [field], with size = 120 80"},
    {"", "medal time", "gold, silver, bronze and time_limit go in [scenario]"},

    {"scenario", "par par_time target medal", "write silver, which is the par, and gold and bronze: silver = 2:00"},
    {"scenario", "name", "write title"},
    {"scenario", "time limit timer duration", "write time_limit = 5:00"},
    {"scenario", "player driver bot", "write crew; the option --bots adds bots"},
    {"scenario", "description author about", "write it in a ; comment on the first line"},
    {"scenario field", "sheep", "write count under [flock]"},
    {"scenario field", "width height length", "write size = WIDTH HEIGHT under [field]"},
    {"scenario field", "wrap periodic boundary torus", "write edges = wrap under [field]"},
    {"scenario motion alignment", "eta temperature", "write noise, in degrees, under [motion]"},
    {"fence", "width height size thickness", "a fence has no thickness or height, only points"},
    {"flock", "sheep number amount size", "write count, or radius for the ground that they cover"},
    {OBSTACLES, "gate gap opening", GATE},
    {OBSTACLES, "from to start end length corner path", "write points = 0 0, 10 0"},
    {OBSTACLES, "closed loop", "to close a fence, repeat its first point at the end"},
    {OBSTACLES, "type kind", "head the section [fence], [pond] or [rock]"},
    {"house " OBSTACLES, "size width height diameter", "write radius"},
    {OBJECTS, "x y at pos place location centre center", "write position = X Y"},
    {OBJECTS, "name", "a name goes in the heading, as in [flock ewes]"},
    {"flock house excavator", "team colour color", "write tribe = red or blue"},
    {"flock house excavator", "facing direction angle rotation door", "write heading, in degrees"},
};
/* clang-format on */

static bool lists(const char *list, const char *word)
{
    char known[16];
    for (int length = 0; sscanf(list, "%14s%n", known, &length) == 1; list += length) {
        if (text_is_key(word, known)) {
            return true;
        }
        memcpy(known + strlen(known), "s", sizeof "s");
        if (text_is_key(word, known)) {
            return true;
        }
    }
    return false;
}

const char *advice_for(const char *section, const char *word)
{
    for (const Advice *row = table; row < table + COUNT_OF(table); row++) {
        if ((*section ? lists(row->sections, section) : !*row->sections) &&
            lists(row->words, word)) {
            return row->text;
        }
    }
    return NULL;
}

static bool has_listed_word(const char *name, const char *list)
{
    char word[16];
    for (int length = 0;
         sscanf(name += strcspn(name, LETTERS), "%15[" LETTERS "]%n", word, &length) == 1;
         name += length) {
        if (lists(list, word)) {
            return true;
        }
    }
    return false;
}

bool advice_names_fence(const char *name, bool otherwise)
{
    const char *solids = "pond lake river water pool rock boulder stone crag hill wood barn block";
    return has_listed_word(name, "fence wall hedge rail pen gate barrier boundary") ||
           (otherwise && !has_listed_word(name, solids));
}

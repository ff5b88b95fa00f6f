#include "scenario/checksum.h"

#include "base/memory.h"
#include "base/text.h"
#include "scenario/daily.h"

/* The medal times of built-in farms are measured again whenever the sheep or the bots change. Their
 * checksums go on counting the times of release 0.2.0, so that stored records still match. */
static const struct {
    const char *file;
    int times[MEDAL_NONE];
} farms[] = {
    {"lesson.ini", {35, 50, 80}},      {"paddock.ini", {55, 85, 135}},
    {"lane.ini", {215, 320, 530}},     {"bridge.ini", {150, 225, 375}},
    {"wood.ini", {235, 355, 585}},     {"pets.ini", {95, 145, 240}},
    {"crags.ini", {145, 220, 365}},    {"moor.ini", {140, 210, 350}},
    {"breeds.ini", {135, 200, 335}},   {"roadworks.ini", {270, 400, 670}},
    {"spiral.ini", {210, 310, 515}},   {"shores.ini", {185, 275, 455}},
    {"marsh.ini", {225, 335, 555}},    {"common.ini", {255, 385, 635}},
    {"station.ini", {515, 775, 1290}}, {"outback.ini", {465, 695, 1155}},
};

static int released_medal(const char *file, Medal medal)
{
    for (int i = 0; i < COUNT_OF(farms); i++) {
        if (text_equal(file, farms[i].file)) {
            return farms[i].times[medal];
        }
    }
    return daily_is_name(file) ? daily_first_medal(file, medal) : 0;
}

static uint32_t add_text(uint32_t checksum, const char *text)
{
    do {
        checksum = checksum_add(checksum, (unsigned char)*text);
    } while (*text++);
    return checksum;
}

uint32_t checksum_of_keys(const ParsedScenario *parsed, bool is_built_in)
{
    uint32_t sum = 2166136261U;
    for (int i = 0; i < parsed->section_count; i++) {
        const ParsedSection *section = &parsed->sections[i];
        sum = add_text(sum, section_word(section->kind, section->obstacle_kind));
        for (int j = 0; j < section->entry_count; j++) {
            const ParsedKey *entry = &section->entries[j];
            const bool is_ours = is_built_in && !entry->origin.option;
            const int medal = is_ours ? text_find(medal_names, entry->key->name) : -1;
            char seconds[16];
            if (medal >= 0) {
                snprintf(seconds, sizeof seconds, "%d", released_medal(parsed->file, (Medal)medal));
            }
            if (!is_ours || !schema_is_crew_medal(entry->key)) {
                sum =
                    add_text(add_text(sum, entry->key->name), medal >= 0 ? seconds : entry->value);
            }
        }
    }
    return sum;
}

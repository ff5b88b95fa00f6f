#include "scenario/first_medals.h"

#include "base/memory.h"
#include "base/text.h"
#include "scenario/daily.h"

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

const char *first_medals_value(const char *file, const ParsedKey *entry, CountedValue *buffer)
{
    const size_t in_crew_times = entry->key->offset - offsetof(Scenario, listing.crew_times);
    const int medal = text_find(medal_names, entry->key->name);
    if (entry->origin.option || !schema_is_in(entry->key, SECTION_SCENARIO)) {
        return entry->value;
    }
    if (medal < 0) {
        return in_crew_times < sizeof(Listing){0}.crew_times ? NULL : entry->value;
    }
    int seconds = daily_is_name(file) ? daily_first_medal(file, (Medal)medal) : 0;
    for (int i = 0; i < COUNT_OF(farms); i++) {
        seconds = text_equal(file, farms[i].file) ? farms[i].times[medal] : seconds;
    }
    snprintf(buffer->text, sizeof buffer->text, "%d", seconds);
    return buffer->text;
}

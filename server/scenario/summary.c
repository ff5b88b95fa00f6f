#include "scenario/summary.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "flock/models.h"
#include "scenario/schema.h"

static cJSON *point_json(Vec2 point)
{
    const double centimetres[] = {round(point.x * 100.0), round(point.y * 100.0)};
    return cJSON_CreateDoubleArray((double[]){centimetres[0] / 100, centimetres[1] / 100}, 2);
}

/* The keys of its section that the object uses. */
static cJSON *object_json(const ScenarioObject *object)
{
    cJSON *json = cJSON_CreateObject();
    if (object->kind == OBJECT_OBSTACLE) {
        cJSON_AddStringToObject(json, "kind", obstacle_kind_names[object->obstacle_kind]);
    }
    for (const IniKey *key = scenario_keys; key->name; key++) {
        const void *member = (const char *)object + key->offset;
        if (!schema_is_in(key, (SectionKind)object->kind) || !schema_applies(key, object)) {
            continue;
        }
        if (key->type == INI_CHOICE) {
            cJSON_AddStringToObject(json, key->name, key->choices[*(const int *)member]);
        } else if (key->type == INI_TEXT) {
            cJSON_AddStringToObject(json, key->name, member);
        } else if (key->type == INI_INT) {
            json_add_float(json, key->name, *(const int *)member);
        } else if (key->type == INI_BOOL) {
            cJSON_AddBoolToObject(json, key->name, *(const bool *)member);
        } else if (key->type == INI_FLOAT && !isnan(*(const float *)member)) {
            json_add_float(json, key->name, *(const float *)member);
        } else if (key->type == INI_VEC2) {
            cJSON_AddItemToObject(json, key->name, point_json(*(const Vec2 *)member));
        } else if (key->type == INI_POINTS) {
            cJSON *points = cJSON_AddArrayToObject(json, key->name);
            for (int i = 0; i < object->points.count; i++) {
                cJSON_AddItemToArray(points, point_json(object->points.items[i]));
            }
        }
    }
    return json;
}

static cJSON *map_json(const Scenario *scenario)
{
    static const char *const lists[OBJECT_KINDS] = {"flocks", "houses", "obstacles", "excavators"};
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "size", point_json(scenario->size));
    for (ObjectKind kind = 0; kind < OBJECT_KINDS; kind++) {
        cJSON *list = cJSON_AddArrayToObject(json, lists[kind]);
        for (int i = 0; i < scenario->object_count; i++) {
            if (scenario->objects[i].kind == kind) {
                cJSON_AddItemToArray(list, object_json(&scenario->objects[i]));
            }
        }
    }
    return json;
}

static void add_or_null(cJSON *json, const char *name, double value)
{
    if (value > 0) {
        json_add_float(json, name, value);
    } else {
        cJSON_AddNullToObject(json, name);
    }
}

static cJSON *summarise(const Scenario *scenario, const char *name)
{
    const Listing *listing = &scenario->listing;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "scenario", name);
    cJSON_AddStringToObject(json, "title", scenario->title);
    cJSON_AddStringToObject(json, "model", model_names[scenario->model]);
    json_add_float(json, "sheep", scenario_sheep_count(scenario));
    cJSON_AddStringToObject(json, "mode", mode_names[scenario->mode]);
    cJSON_AddStringToObject(json, "description", scenario->description);
    cJSON_AddStringToObject(json, "group", group_names[listing->group]);
    json_add_float(json, "bots", listing->crew);
    add_or_null(json, "par", listing->medal_times[MEDAL_SILVER]);
    for (Medal medal = MEDAL_GOLD; medal < MEDAL_NONE; medal++) {
        add_or_null(json, medal_names[medal], listing->medal_times[medal]);
    }
    add_or_null(json, "ladder", listing->ladder);
    add_or_null(json, "time_limit", scenario->mode == MODE_FREE ? 0 : scenario->time_limit);
    cJSON_AddStringToObject(json, "level", scenario->name);
    cJSON_AddBoolToObject(json, "built_in", scenario->is_built_in);
    json_add_float(json, "checksum", scenario->checksum);
    cJSON_AddItemToObject(json, "map", map_json(scenario));
    cJSON *warnings = cJSON_AddArrayToObject(json, "warnings");
    for (int i = 0; i < scenario->warning_count; i++) {
        char text[sizeof scenario->warnings[i].text];
        utf8_copy_plain(text, sizeof text, scenario->warnings[i].text);
        cJSON_AddItemToArray(warnings, cJSON_CreateString(text));
    }
    return json;
}

cJSON *summary_of_scenario(const Scenario *scenario)
{
    return summarise(scenario, scenario->name);
}

typedef struct Entry {
    char name[SCENARIO_NAME_SIZE];
    Scenario scenario;
} Entry;

static int compare_entries(const void *a, const void *b)
{
    const Entry *entries[] = {a, b};
    int ranks[2];
    for (int i = 0; i < 2; i++) {
        const Listing *listing = &entries[i]->scenario.listing;
        ranks[i] = listing->group * 2 * LISTING_MAX_LADDER +
                   (listing->ladder > 0 ? listing->ladder : LISTING_MAX_LADDER + 1);
    }
    return ranks[0] != ranks[1] ? ranks[0] - ranks[1] : strcmp(entries[0]->name, entries[1]->name);
}

cJSON *summary_of_built_ins(Day today)
{
    Entry *entries = NULL;
    int count = 0;
    int capacity = 0;
    for (Entry entry; scenario_built_in_name(count, entry.name); count++) {
        const WorldOptions options = {.scenario = entry.name, .seed = -1};
        Error error;
        if (!scenario_load(&entry.scenario, &options, today, &error)) {
            abort(); /* a test loads every one */
        }
        RESERVE(entries, capacity, count + 1);
        entries[count] = entry;
    }
    if (entries) {
        qsort(entries, (size_t)count, sizeof *entries, compare_entries);
    }

    cJSON *json = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(json, "scenarios");
    for (int i = 0; i < count; i++) {
        cJSON_AddItemToArray(list, summarise(&entries[i].scenario, entries[i].name));
        scenario_free(&entries[i].scenario);
    }
    free(entries);
    return json;
}

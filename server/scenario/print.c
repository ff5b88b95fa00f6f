/* Writes a scenario back out as a file: in full, with each key's help beside it, or in short. */
#include "base/memory.h"
#include "base/text.h"
#include "flock/models.h"
#include "scenario/defaults.h"
#include "scenario/schema.h"

enum { COMMENT_COLUMN = 30 };

static void print_key(const IniKey *key, const void *record, bool is_short, FILE *out)
{
    int column = fprintf(out, "%s = ", key->name);
    const float seconds = key->is_time ? *(const float *)((const char *)record + key->offset) : 0;
    if (is_short && seconds >= 60 && seconds < 3600 && seconds == floorf(seconds)) {
        fprintf(out, "%d:%02d", (int)seconds / 60, (int)seconds % 60);
    } else {
        column += ini_schema_print_value(key, record, out);
    }
    if (!is_short) {
        char choices[256];
        if (!key->help) {
            text_list(choices, sizeof choices, key->choices);
        }
        fprintf(out, "%*s ; %s", max_int(COMMENT_COLUMN - column, 0), "",
                key->help ? key->help : choices);
    }
    fputc('\n', out);
}

static bool differs(const IniKey *key, const void *record, const void *defaults)
{
    const char *value = (const char *)record + key->offset;
    const char *usual = (const char *)defaults + key->offset;
    if (key->type == INI_FLOAT) {
        return !isnan(*(const float *)value) && *(const float *)value != *(const float *)usual;
    }
    return memcmp(value, usual, key->size) != 0;
}

static void print_settings(const Scenario *scenario, bool is_short, FILE *out)
{
    Scenario defaults = {.listing = defaults_listing(scenario),
                         .rules = *models_defaults(scenario->model)};
    defaults_set_round(&defaults);
    const char *section = "";
    for (const IniKey *key = scenario_keys; key->name; key++) {
        const bool is_title = key == scenario_keys;
        const bool may_omit = is_short ? !is_title : schema_is_crew_medal(key);
        if (section_is_named((SectionKind)text_find(section_names, key->section)) ||
            (may_omit && !differs(key, scenario, &defaults))) {
            continue;
        }
        if (strcmp(section, key->section) != 0) {
            section = key->section;
            fprintf(out, "%s[%s]\n", is_title ? "" : "\n", section);
        }
        print_key(key, scenario, is_short, out);
    }
}

static void print_object(const Scenario *scenario, const ScenarioObject *object, Vec2 flock_centre,
                         bool is_short, FILE *out)
{
    ScenarioObject defaults = defaults_object(scenario, object->kind);
    if (object->kind == OBJECT_FLOCK) {
        defaults.layout = object->layout == LAYOUT_DISC ? LAYOUT_DISC : LAYOUT_BOX;
        defaults.radius = defaults_flock_radius(scenario, object);
    } else if (object->kind != OBJECT_OBSTACLE) {
        defaults.heading = defaults_heading(object, flock_centre);
    } else if (object->shape != SHAPE_POLYGON || object->obstacle_kind != OBSTACLE_PLAIN) {
        /* A plain polygon says so, or it might be taken for a fence. */
        defaults.shape = (int)defaults_shape(
            object->obstacle_kind, object->shape == SHAPE_CIRCLE ? 0 : object->points.count);
    }
    fprintf(out, "\n%s\n", schema_heading(object).text);
    for (const IniKey *key = scenario_keys; key->name; key++) {
        const bool is_place = key->type == INI_VEC2 || key->type == INI_POINTS;
        if (schema_is_in(key, (SectionKind)object->kind) && schema_applies(key, object) &&
            (!is_short || is_place || differs(key, object, &defaults))) {
            print_key(key, object, is_short, out);
        }
    }
}

char *scenario_to_text(const Scenario *scenario, TextForm form)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (form != FORM_FULL && *scenario->description) {
        fprintf(out, "; %s\n\n", scenario->description);
    }
    print_settings(scenario, form == FORM_SHORT, out);
    const Vec2 flock_centre = scenario_flock_centre(scenario);
    for (int i = 0; i < scenario->object_count; i++) {
        print_object(scenario, &scenario->objects[i], flock_centre, form == FORM_SHORT, out);
    }
    fclose(out);
    return text;
}

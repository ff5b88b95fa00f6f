/* Writes a scenario back out as a file, with each key's help beside it. */
#include "base/text.h"
#include "scenario/schema.h"

enum { COMMENT_COLUMN = 30 };

/* A disc has no corners, and a fence no radius. */
static bool applies(const IniKey *key, const ScenarioObject *object)
{
    bool is_round = object->kind == OBJECT_FLOCK ? object->layout == LAYOUT_DISC
                                                 : object->shape == SHAPE_CIRCLE;
    if (text_equal(key->name, "position") || text_equal(key->name, "radius")) {
        return is_round;
    }
    if (text_equal(key->name, "from") || text_equal(key->name, "to") || key->type == INI_POINTS) {
        return !is_round;
    }
    return true;
}

static void print_key(const IniKey *key, const void *record, FILE *out)
{
    char choices[256];
    if (!key->help) {
        text_list(choices, sizeof choices, key->choices);
    }
    int column = fprintf(out, "%s = ", key->name);
    column += ini_schema_print_value(key, record, out);
    fprintf(out, "%*s ; %s\n", max_int(COMMENT_COLUMN - column, 0), "",
            key->help ? key->help : choices);
}

void scenario_print(const Scenario *scenario, FILE *out)
{
    for (SectionKind kind = SECTION_SCENARIO; kind < SECTION_KINDS; kind++) {
        fprintf(out, "%s[%s]\n", kind == SECTION_SCENARIO ? "" : "\n", section_names[kind]);
        for (const IniKey *key = scenario_keys; key->name; key++) {
            if (schema_is_in(key, kind)) {
                print_key(key, scenario, out);
            }
        }
    }
    for (int i = 0; i < scenario->object_count; i++) {
        const ScenarioObject *object = &scenario->objects[i];
        fprintf(out, "\n[%s%s%s]\n", section_names[object->kind], *object->name ? " " : "",
                object->name);
        for (const IniKey *key = scenario_keys; key->name; key++) {
            if (schema_is_in(key, (SectionKind)object->kind) && applies(key, object)) {
                print_key(key, object, out);
            }
        }
    }
}

/* Writes a scenario back out as a file, with each key's help beside it. */
#include "base/text.h"
#include "scenario/schema.h"

enum { COMMENT_COLUMN = 30 };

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
            if (schema_is_in(key, (SectionKind)object->kind) && schema_applies(key, object)) {
                print_key(key, object, out);
            }
        }
    }
}

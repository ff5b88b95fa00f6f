/* Writes a scenario back out as a file, with each key's help beside it. */
#include "base/text.h"
#include "scenario/schema.h"

enum { COMMENT_COLUMN = 30 };

/* A disc has no corners, and a fence no radius. */
static bool applies(const Key *key, const Part *part)
{
    bool is_round =
        part->kind == PART_FLOCK ? part->layout == LAYOUT_DISC : part->shape == SHAPE_CIRCLE;
    if (key->offset == offsetof(Part, position) || key->offset == offsetof(Part, radius)) {
        return is_round;
    }
    if (key->offset == offsetof(Part, from) || key->offset == offsetof(Part, to) ||
        key->type == KEY_POINTS) {
        return !is_round;
    }
    return true;
}

static void print_key(const Key *key, const void *owner, FILE *out)
{
    char choices[256];
    if (!key->help) {
        text_list(choices, sizeof choices, key->choices);
    }
    int column = fprintf(out, "%s = ", key->name);
    column += keys_print(key, owner, out);
    fprintf(out, "%*s ; %s\n", max_int(COMMENT_COLUMN - column, 0), "",
            key->help ? key->help : choices);
}

void scenario_print(const Scenario *scenario, FILE *out)
{
    for (SectionKind kind = SECTION_SCENARIO; kind < SECTION_KINDS; kind++) {
        fprintf(out, "%s[%s]\n", kind == SECTION_SCENARIO ? "" : "\n", section_names[kind]);
        for (const Key *key = keys; key < keys + key_count; key++) {
            if (key->section == kind) {
                print_key(key, scenario, out);
            }
        }
    }
    for (const Part *part = scenario->parts; part < scenario->parts + scenario->part_count;
         part++) {
        fprintf(out, "\n[%s%s%s]\n", section_names[part->kind], *part->name ? " " : "", part->name);
        for (const Key *key = keys; key < keys + key_count; key++) {
            if (key->section == (SectionKind)part->kind && applies(key, part)) {
                print_key(key, part, out);
            }
        }
    }
}

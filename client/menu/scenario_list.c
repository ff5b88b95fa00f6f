#include "menu/scenario_list.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/ini_file.h"
#include "base/number.h"
#include "base/resource.h"
#include "base/text.h"

extern const Resource catalogue_resources[];

static bool take_line(void *context, const IniLine *line, Error *error)
{
    static const char *const modes[] = {"together", "versus", "free", NULL};
    Offer *offer = context;
    const char *key = line->key ? line->key : "";
    int64_t count = 0;
    if (text_equal(key, "title")) {
        text_copy_plain(offer->title, sizeof offer->title, line->value);
    } else if (text_equal(key, "mode")) {
        offer->mode = (Mode)max_int(text_find(modes, line->value), 0);
    } else if (text_equal(key, "model")) {
        offer->is_study = !text_equal(line->value, "sheep");
    } else if (text_equal(key, "count") &&
               number_parse_whole(line->value, 0, INT32_MAX, &count, error)) {
        offer->sheep += (int)count;
    }
    return true;
}

static void read_blurb(char *blurb, size_t size, const char *text)
{
    size_t length = 0;
    for (; *text && length + 1 < size; text++) {
        if (text[0] == '\n' && text[1] != ';') {
            break;
        }
        if (*text != '\n' && (*text != ';' || (length > 0 && text[-1] != '\n'))) {
            blurb[length] = *text;
            length += length > 0 || *text != ' ';
        }
        if (text[0] == '.' && (text[1] == ' ' || text[1] == '\n') && length > size / 5) {
            break;
        }
    }
    blurb[length] = '\0';
}

static int compare(const void *a, const void *b)
{
    const Offer *first = a;
    const Offer *second = b;
    return first->is_study != second->is_study ? first->is_study - second->is_study
                                               : strcmp(first->name, second->name);
}

void catalogue_load(Catalogue *catalogue)
{
    catalogue->count = 0;
    for (const Resource *file = catalogue_resources;
         file->name && catalogue->count < CATALOGUE_MOST; file++) {
        Offer *offer = &catalogue->offers[catalogue->count];
        *offer = (Offer){0};
        snprintf(offer->name, sizeof offer->name, "%.*s", (int)strcspn(file->name, "."),
                 file->name);
        if (file->bytes[0] == ';') {
            read_blurb(offer->blurb, sizeof offer->blurb, file->bytes);
        }
        catalogue->count +=
            ini_file_parse(file->name, file->bytes, file->size, take_line, offer, &(Error){""});
    }
    qsort(catalogue->offers, (size_t)catalogue->count, sizeof(Offer), compare);
}

int catalogue_find(const Catalogue *catalogue, const char *name)
{
    for (int i = 0; i < catalogue->count; i++) {
        if (text_equal(catalogue->offers[i].name, name)) {
            return i;
        }
    }
    return 0;
}

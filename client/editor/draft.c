#include "editor/draft.h"

#include "base/memory.h"
#include "editor/edit.h"
#include "local/own_farms.h"
#include "os/clock.h"

static const char signature[] = "\n; The editor wrote this file. If you change it, the editor "
                                "will work on a copy.\n";

static void drop_steps(Draft *draft, int kept)
{
    while (draft->count > kept) {
        free(draft->steps[--draft->count]);
    }
}

void draft_free(Draft *draft)
{
    drop_steps(draft, 0);
    free(draft->steps);
    scenario_free(&draft->farm);
    *draft = (Draft){0};
}

static bool read_farm(Draft *draft, const char *text, Error *error)
{
    scenario_free(&draft->farm);
    const WorldOptions world = {.seed = -1, .checks_routes = true};
    return scenario_parse(&draft->farm, "farm", text, strlen(text), &world, error);
}

void draft_revert(Draft *draft)
{
    read_farm(draft, draft_text(draft), &(Error){0});
}

/* Writes the farm as step `index`, unless it is the same as the current one. */
static bool add_step(Draft *draft, int index, Error *error)
{
    char *text = scenario_to_text(&draft->farm, FORM_SHORT);
    const int length = (int)strlen(text);
    RESERVE(text, (int){length}, length + (int)sizeof signature);
    memcpy(text + length, signature, sizeof signature);
    const bool ok = read_farm(draft, text, error);
    if (!ok || (draft->count > 0 && !strcmp(text, draft_text(draft)))) {
        free(text);
        return ok;
    }
    drop_steps(draft, index);
    RESERVE(draft->steps, draft->capacity, index + 1);
    draft->steps[draft->current = draft->count++] = text;
    return true;
}

bool draft_open(Draft *draft, const char *source, Error *error)
{
    draft_free(draft);
    const WorldOptions world = {.scenario = source, .seed = -1};
    if (!scenario_load(&draft->farm, &world, clock_today(), error)) {
        own_farms_drop_folder(source, error);
        return false;
    }
    draft->farm.listing.ladder = 0;
    if (!add_step(draft, 0, error)) {
        return false;
    }
    char *text = *source == '/' ? own_farms_read(source, &(Error){0}) : NULL;
    if (text && !strcmp(text, draft_text(draft))) {
        snprintf(draft->path.text, sizeof draft->path.text, "%s", source);
    }
    free(text);
    return true;
}

void draft_open_new(Draft *draft, bool is_upright)
{
    draft_free(draft);
    Scenario *farm = &draft->farm;
    read_farm(draft, "[scenario]\ntitle = My farm\ngroup = farm\n[flock]\n", &(Error){0});
    const Vec2 way = is_upright ? (Vec2){0, 1} : (Vec2){1, 0};
    farm->size = vec2_mul_add((Vec2){80, 80}, 40, way);
    farm->object_count = 0;
    edit_add_piece(farm, PIECE_FLOCK, vec2_scale(way, -28), 0);
    edit_add_piece(farm, PIECE_HOUSE, vec2_scale(way, 46), 0);
    edit_add_piece(farm, PIECE_START, vec2_scale(way, -52), 0);
    add_step(draft, 0, &(Error){0});
}

bool draft_commit(Draft *draft, bool joins_last, Error *error)
{
    if (!add_step(draft, max_int(draft->current + !joins_last, 1), error)) {
        draft_revert(draft);
        return false;
    }
    if (draft->count > 1) {
        draft_save(draft);
    }
    return true;
}

bool draft_can_step(const Draft *draft, int by)
{
    return draft->current + by >= 0 && draft->current + by < draft->count;
}

void draft_step(Draft *draft, int by)
{
    if (draft_can_step(draft, by)) {
        draft->current += by;
        draft_revert(draft);
        draft_save(draft);
    }
}

bool draft_save(Draft *draft)
{
    draft->unsaved = (Error){0};
    return own_farms_save(&draft->path, draft_text(draft), &draft->unsaved);
}

/* Creating, resetting and stepping a MusterWorld. */
#include "library/world.h"

#include <inttypes.h>
#include <locale.h>
#include <stdarg.h>

#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "os/clock.h"
#include "os/thread_pool.h"

_Thread_local jmp_buf world_recovery;

const char *muster_version(void)
{
    return MUSTER_VERSION;
}

bool world_fail(MusterError *error, MusterErrorCode code, const char *format, ...)
{
    char text[sizeof error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (error) {
        error->code = code;
        utf8_copy_plain(error->text, sizeof error->text, text);
    }
    return false;
}

bool world_check_range(const char *name, int64_t value, int64_t low, int64_t high,
                       MusterError *error)
{
    return (value >= low && value <= high) ||
           world_fail(error, MUSTER_BAD_INPUT,
                      "%s is %" PRId64 ", but must be from %" PRId64 " to %" PRId64, name, value,
                      low, high);
}

bool world_check_step(const MusterControls *controls, int count, int ticks, MusterError *error)
{
    for (int i = 0; controls && i < count; i++) {
        const MusterControls *it = &controls[i];
        if (!isfinite((double)it->drive + it->steer + it->swing + it->lift + it->horn)) {
            return world_fail(error, MUSTER_BAD_INPUT, "row %d of the controls has NaN or infinity",
                              i);
        }
    }
    return world_check_range("ticks", ticks, 0, INT32_MAX, error);
}

static bool read_choice(const char *name, const char *word, const char *const *choices, int *index,
                        MusterError *error)
{
    Error cause;
    return !word || text_parse_choice(choices, word, index, &cause) ||
           world_fail(error, MUSTER_BAD_INPUT, "%s: %s", name, cause.text);
}

/* Members that a later release adds are to be read only where `def->size` covers them. */
bool world_read_def(const MusterWorldDef *def, WorldOptions *options, MusterError *error)
{
    if (!def || def->size != sizeof *def) {
        return world_fail(error, MUSTER_BAD_INPUT,
                          "the definition is not from muster_default_world_def() of release %s, "
                          "or an earlier one",
                          MUSTER_VERSION);
    }
    *options = (WorldOptions){def->scenario, .sheep = def->sheep, .seed = def->seed,
                              .threads = def->threads};
    for (OptionList *sets = &options->sets; def->set && def->set[sets->count]; sets->count++) {
        if (sets->count == OPTION_LIST_MAX) {
            return world_fail(error, MUSTER_BAD_INPUT, "over %d overrides", OPTION_LIST_MAX);
        }
        sets->items[sets->count] = def->set[sets->count];
    }
    return world_check_range("seed", def->seed, -1, INT64_MAX, error) &&
           world_check_range("sheep", def->sheep, 0, MAP_MAX_SHEEP, error) &&
           world_check_range("drivers", def->drivers, 0, WORLD_MAX_DRIVERS, error) &&
           world_check_range("bots", def->bots, 0, WORLD_MAX_BOTS, error) &&
           world_check_range("threads", def->threads, 0, PARALLEL_MAX_THREADS, error) &&
           read_choice("skill", def->skill, skill_names, &options->skill, error) &&
           read_choice("simd", def->simd, simd_names, &options->simd, error);
}

static void add_excavators(MusterWorld *world)
{
    for (int i = 0; i < world->driver_count; i++) {
        world->ids[i] = game_join(world->game, DRIVER_PLAYER);
        world->standings[i].tick = -1;
    }
    game_set_bot_count(world->game, world->bot_count);
    world->advice_tick = -1;
}

static bool load(MusterWorld *world, const MusterWorldDef *def, MusterError *error)
{
    CATCH_OUT_OF_MEMORY(error)
    WorldOptions options;
    if (!world_read_def(def, &options, error)) {
        return false;
    }
    Scenario scenario;
    Error cause;
    const bool is_loaded = def->text
                               ? scenario_parse(&scenario, def->scenario ? def->scenario : "text",
                                                def->text, strlen(def->text), &options, &cause)
                               : scenario_load(&scenario, &options, clock_today(), &cause);
    world->workers = def->threads == 1 ? NULL : thread_pool_create();
    if (!is_loaded || !(world->game = game_create(&scenario, &options, world->workers, &cause))) {
        return world_fail(error, MUSTER_BAD_INPUT, "%s", cause.text);
    }
    world->driver_count = def->drivers;
    world->bot_count = def->bots;
    add_excavators(world);
    return true;
}

MusterWorld *muster_world_create(const MusterWorldDef *def, MusterError *error)
{
    /* The caller's locale may have a decimal comma. For "C", newlocale cannot fail. */
    const locale_t callers = uselocale(newlocale(LC_ALL_MASK, "C", NULL));
    MusterWorld *world = calloc(1, sizeof *world);
    if (!world) {
        world_fail(error, MUSTER_OUT_OF_MEMORY, "out of memory");
    } else if (!load(world, def, error)) {
        muster_world_destroy(world);
        world = NULL;
    }
    freelocale(uselocale(callers));
    return world;
}

void muster_world_destroy(MusterWorld *world)
{
    if (world) {
        muster_world_record(world, NULL, NULL);
        game_destroy(world->game);
        thread_pool_destroy(world->workers);
        free(world);
    }
}

bool muster_world_reset(MusterWorld *world, int64_t seed, MusterError *error)
{
    if (!world_check_range("seed", seed, 0, INT64_MAX, error) ||
        !muster_world_record(world, NULL, error)) {
        return false;
    }
    CATCH_OUT_OF_MEMORY(error)
    Error cause;
    if (!game_restart(world->game, seed, &cause)) {
        return world_fail(error, MUSTER_BAD_INPUT, "seed %" PRId64 ": %s", seed, cause.text);
    }
    add_excavators(world);
    return true;
}

bool muster_world_record(MusterWorld *world, const char *path, MusterError *error)
{
    SyncRecorder *last = world->recorder;
    world->recorder = NULL;
    CATCH_OUT_OF_MEMORY(error)
    Error cause;
    if ((last && !sync_recorder_close(last, &cause)) ||
        (path && !(world->recorder = sync_recorder_create(path, world->game, &cause)))) {
        return world_fail(error, MUSTER_WRITE_FAILED, "%s", cause.text);
    }
    return true;
}

static void update_advice(MusterWorld *world)
{
    Game *game = world->game;
    if (world->advice_tick != game->tick) {
        world->advice_tick = game->tick;
        game_drive_for_players(game);
        for (int i = 0; i < world->driver_count; i++) {
            world->advice[i] = game->entities.excavators[world->ids[i]].controls;
        }
    }
}

bool muster_world_ask_bot(MusterWorld *world, MusterControls *controls, MusterError *error)
{
    CATCH_OUT_OF_MEMORY(error)
    update_advice(world);
    const float full = CONTROL_FULL;
    for (int i = 0; i < world->driver_count; i++) {
        const Controls it = world->advice[i];
        controls[i] = (MusterControls){(float)it.drive / full, (float)it.steer / full,
                                       (float)it.swing / full, (float)it.lift / full, it.horn};
    }
    return true;
}

/* False once the round has ended, or the recording has failed. */
static bool step(MusterWorld *world, const MusterControls *controls, int ticks)
{
    Game *game = world->game;
    for (int tick = 0; tick < ticks && game->round.outcome == OUTCOME_RUNNING; tick++) {
        if (world->advice_tick >= 0) {
            update_advice(world); /* the bot counts ticks by its calls */
        }
        for (int i = 0; i < world->driver_count; i++) {
            const MusterControls it = controls ? controls[i] : (MusterControls){0};
            game->entities.excavators[world->ids[i]].controls =
                (Controls){excavator_lever(it.drive), excavator_lever(it.steer),
                           excavator_lever(it.swing), excavator_lever(it.lift), it.horn > 0.5F};
        }
        game_step(game);
        if (world->recorder && !sync_recorder_add_tick(world->recorder, game)) {
            return false;
        }
    }
    return game->round.outcome == OUTCOME_RUNNING;
}

bool muster_world_step(MusterWorld *world, const MusterControls *controls, int ticks,
                       MusterError *error)
{
    CATCH_OUT_OF_MEMORY(error)
    /* A recording ends with its round, or at a failed write. */
    return world_check_step(controls, world->driver_count, ticks, error) &&
           (step(world, controls, ticks) || muster_world_record(world, NULL, error));
}

bool muster_world_take_warning(MusterWorld *world, MusterError *warning)
{
    const Scenario *scenario = &world->game->scenario;
    Error taken;
    if (world->warnings_taken < scenario->warning_count) {
        taken = scenario->warnings[world->warnings_taken++];
    } else if (!game_take_warning(world->game, &taken)) {
        return false;
    }
    return !world_fail(warning, MUSTER_BAD_INPUT, "%s", taken.text);
}

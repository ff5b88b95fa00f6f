#include "game/game.h"

#include "base/memory.h"
#include "game/buckets.h"
#include "game/teams.h"

static void respawn(Game *game, int id)
{
    ExcavatorEntity *entity = &game->entities.excavators[id];
    game->is_overcrowded |=
        !spawn_excavator(&game->entities, id, &game->scenario, game->flock, &game->centres);
    entity->score = 0;
    entity->bucket = (Bucket){0};
    if (game->scenario.has_bucket) {
        entity->excavator.boom = 1; /* with the bucket down, it would only creep */
    }
    /* Outside versus, a bot herds every tribe, whatever the tribe of its spawn point. */
    bots_reset(game->bots, id, game->scenario.mode == MODE_VERSUS ? entity->tribe : TRIBE_NONE,
               game->flock->def.seed);
}

static void remove_excavator(Game *game, int id)
{
    entities_remove(&game->entities, id);
    scoring_forget(game->credits, game->flock->def.capacity, id);
}

static bool is_full(const Game *game)
{
    int id = 0;
    while (id < EXCAVATOR_MAX && game->entities.excavators[id].driver != DRIVER_ABSENT) {
        id++;
    }
    return id == EXCAVATOR_MAX;
}

/* The highest id of such a bot, or -1. */
static int find_bot(const Game *game, bool is_filler)
{
    const ExcavatorEntity *all = game->entities.excavators;
    int id = game->entities.end - 1;
    while (id >= 0 && (all[id].driver != DRIVER_BOT || all[id].is_filler != is_filler)) {
        id--;
    }
    return id;
}

/* In a full table, fillers give way to anyone, and bots to all but bots. False if nobody does. */
static bool make_room(Game *game, DriverKind driver)
{
    if (!is_full(game)) {
        return true;
    }
    int id = find_bot(game, true);
    if (id < 0 && driver != DRIVER_BOT && (id = find_bot(game, false)) >= 0) {
        game->waiting_bots++;
    }
    if (id >= 0) {
        remove_excavator(game, id);
    }
    return id >= 0;
}

static Tribe next_team(const Game *game)
{
    return game->scenario.mode == MODE_VERSUS ? teams_smaller(&game->entities) : TRIBE_NONE;
}

static int add_excavator(Game *game, DriverKind driver, Tribe tribe)
{
    const int id = entities_add(&game->entities, driver, tribe);
    respawn(game, id);
    return id;
}

/* Only the smaller team has fillers. */
static void fill_teams(Game *game)
{
    const Tribe team = next_team(game);
    int wanted = team == TRIBE_NONE ? 0 : teams_fillers_wanted(&game->entities, team);
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        if (entity->is_filler && (entity->tribe != team || wanted-- <= 0)) {
            remove_excavator(game, id);
        }
    }
    for (; wanted > 0 && !is_full(game); wanted--) {
        game->entities.excavators[add_excavator(game, DRIVER_BOT, team)].is_filler = true;
    }
    game->waiting_fillers = max_int(wanted, 0);
}

int game_join(Game *game, DriverKind driver)
{
    if (!make_room(game, driver)) {
        game->waiting_bots += driver == DRIVER_BOT;
        return -1;
    }
    const int id = add_excavator(game, driver, next_team(game));
    fill_teams(game);
    return id;
}

void game_leave(Game *game, int id)
{
    remove_excavator(game, id);
    if (game->waiting_bots > 0) {
        game->waiting_bots--;
        game_join(game, DRIVER_BOT);
    }
    fill_teams(game);
}

int game_bot_count(const Game *game)
{
    int count = 0;
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        count += entity->driver == DRIVER_BOT && !entity->is_filler;
    }
    return count;
}

void game_set_bot_count(Game *game, int count)
{
    game->waiting_bots = 0;
    while (game_bot_count(game) > count) {
        game_leave(game, find_bot(game, false));
    }
    for (int missing = count - game_bot_count(game); missing > 0; missing--) {
        game_join(game, DRIVER_BOT);
    }
}

static void park_excavators(Game *game)
{
    for (int i = 0; i < game->scenario.object_count; i++) {
        const ScenarioObject *object = &game->scenario.objects[i];
        if (object->parked && make_room(game, DRIVER_PARKED)) {
            int id = entities_add(&game->entities, DRIVER_PARKED, (Tribe)object->tribe);
            game->entities.excavators[id].excavator = (Excavator){
                .position = object->position, .heading = wrap_angle(radians(object->heading))};
        }
    }
}

static void carry_over_drivers(Game *game, const Game *old)
{
    EntityTable *entities = &game->entities;
    memset(entities, 0, sizeof *entities);
    entities->end = old->entities.end;
    for (int id = 0; id < entities->end; id++) {
        const ExcavatorEntity *entity = &old->entities.excavators[id];
        if (entity->driver > DRIVER_PARKED && !entity->is_filler) {
            entities->excavators[id] =
                (ExcavatorEntity){.driver = entity->driver, .tribe = next_team(game)};
        }
    }
    game->waiting_bots = old->waiting_bots;
    game->waiting_when_warned = old->waiting_when_warned;
    park_excavators(game);
    for (; game->waiting_bots > 0 && !is_full(game); game->waiting_bots--) {
        entities_add(entities, DRIVER_BOT, next_team(game));
    }
}

static void respawn_drivers(Game *game)
{
    EntityTable *entities = &game->entities;
    if (game->scenario.mode == MODE_VERSUS) {
        teams_even_out(entities);
        fill_teams(game);
    }
    for (int id = 0; id < entities->end; id++) {
        if (entities->excavators[id].driver > DRIVER_PARKED) {
            entities->excavators[id].spawn_point = SPAWN_WAITING;
        }
    }
    for (int id = 0; id < entities->end; id++) {
        if (entities->excavators[id].driver > DRIVER_PARKED) {
            respawn(game, id);
        }
    }
}

static int driver_count(const Game *game)
{
    int count = 0;
    for (int id = 0; id < game->entities.end; id++) {
        count += game->entities.excavators[id].driver > DRIVER_PARKED;
    }
    return count;
}

static bool lay_out_flock(Game *game, FlockDef def, uint64_t seed, Error *error)
{
    flock_destroy(game->flock);
    def.seed = seed;
    game->flock = flock_create(&def);
    game->centres = (FlockCentres){0};
    free(game->credits);
    game->credits = NEW(SheepCredit, def.capacity);
    return spawn_sheep(game->flock, &game->scenario, seed, error);
}

Game *game_create(Scenario *scenario, const WorldOptions *options, Workers *workers, Error *error)
{
    Game *game = NEW(Game, 1);
    game->scenario = *scenario;
    *scenario = (Scenario){0};
    game->map = scenario_map(&game->scenario);
    game->walls = walls_create(&game->map);
    if (game->map.house_count > 0 && nav_grid_is_too_much_work(game->walls)) {
        error_format(error,
                     "%s: finding routes is over the limit of work, as thousands of fence legs or "
                     "edges pass near each point of the field; use fewer or shorter ones",
                     game->scenario.name);
        game_destroy(game);
        return NULL;
    }
    game->routes = routes_create(game->walls);
    game->bots = bots_create(game->routes);
    game->skill = (Skill)options->skill;
    const FlockDef def = {
        .model = game->scenario.model,
        .rules = game->scenario.rules,
        .walls = game->walls,
        .routes = game->routes,
        .capacity = map_sheep_count(&game->map),
        .kernel = models_kernel((Simd)options->simd, error),
        .workers = workers,
        .threads = options->threads,
    };
    if (!def.kernel || !lay_out_flock(game, def, (uint64_t)game->scenario.seed, error)) {
        game_destroy(game);
        return NULL;
    }
    for (int slot = 0; slot < game->flock->count; slot++) {
        game->sheep[game->flock->sheep.tribe[slot]]++;
    }
    park_excavators(game);
    game_set_bot_count(game, options->bots);
    return game;
}

Game *game_load(const WorldOptions *options, Day today, Workers *workers, Error *error)
{
    Scenario scenario;
    return scenario_load(&scenario, options, today, error)
               ? game_create(&scenario, options, workers, error)
               : NULL;
}

bool game_restart(Game *game, int64_t seed, Error *error)
{
    FlockDef def = game->flock->def;
    def.seed = (uint64_t)seed;
    Flock *flock = flock_create(&def);
    const bool ok = spawn_sheep(flock, &game->scenario, def.seed, error);
    flock_destroy(ok ? game->flock : flock);
    if (ok) {
        game->flock = flock;
        game->scenario.seed = seed;
        game->tick = game->prepared_round = game->waiting_bots = game->waiting_fillers = 0;
        game->has_sampled = false;
        game->round = (Round){0};
        game->centres = (FlockCentres){0};
        memset(&game->entities, 0, sizeof game->entities);
        memset(game->credits, 0, (size_t)def.capacity * sizeof *game->credits);
        park_excavators(game);
    }
    return ok;
}

void game_destroy(Game *game)
{
    if (game) {
        free(game->credits);
        flock_destroy(game->flock);
        bots_destroy(game->bots);
        routes_destroy(game->routes);
        walls_destroy(game->walls);
        map_free(&game->map);
        scenario_free(&game->scenario);
        free(game);
    }
}

static void update_round(Game *game)
{
    const Flock *flock = game->flock;
    Round *round = &game->round;
    round->has_altered_rules |= !rules_equal(&flock->def.rules, &game->scenario.rules);
    if (round->play_state == PLAY_ON) {
        round->most_drivers = max_int(round->most_drivers, driver_count(game));
    }
    for (int i = 0; i < flock->arrivals; i++) {
        round->home[flock->sheep.tribe[flock->count + i]]++;
    }
    scoring_observe(game->credits, &game->entities, flock, game->scenario.mode == MODE_VERSUS);
    scoring_award(game->credits, &game->entities, flock);
    if (game->scenario.mode == MODE_FREE) {
        return;
    }
    double limit = (double)game->scenario.time_limit * TICK_RATE;
    if (game_rules_is_won((GameMode)game->scenario.mode, round->home, game->sheep)) {
        round->outcome = OUTCOME_ALL_HOME;
    } else if (limit > 0 && game->tick - round->start >= llround(limit)) {
        round->outcome = OUTCOME_TIME_UP;
    }
    if (round->outcome != OUTCOME_RUNNING) {
        round->end = game->tick;
        round->winner = game_rules_winner((GameMode)game->scenario.mode, round->home, game->sheep);
    }
}

static void step_bodies(Game *game)
{
    const Herders herders = entities_step(&game->entities, game->flock, game->scenario.has_bucket);
    HeldSheep held[EXCAVATOR_MAX];
    int held_count = 0;
    if (game->scenario.has_bucket) {
        held_count = buckets_step(&game->entities, game->flock, game->credits,
                                  game->scenario.mode == MODE_VERSUS, held);
    }
    flock_step_holding(game->flock, &herders, held, held_count);
    game->centres = (FlockCentres){0};
}

static void step_out_of_play(Game *game)
{
    game->tick++;
    if (game->round.outcome != OUTCOME_RUNNING) {
        return;
    }
    game->round.start++;
    const FlockDef *def = &game->flock->def;
    if (game->round.play_state == PLAY_WAITING && def->kernel->models[def->model]->grazes) {
        for (int id = 0; id < game->entities.end; id++) {
            game->entities.excavators[id].controls = (Controls){0};
            game->entities.excavators[id].has_pointer = false;
        }
        step_bodies(game);
        update_round(game);
    }
}

void game_step(Game *game)
{
    game->has_sampled |= game->flock->grid.thinned;
    if (game->round.play_state != PLAY_ON) {
        step_out_of_play(game);
        return;
    }
    bots_drive(game->bots, &game->entities, game->flock, game->skill, game->scenario.has_bucket);
    step_bodies(game);
    game->tick++;
    if (game->round.outcome == OUTCOME_RUNNING) {
        update_round(game);
    }
}

static void swap_players_and_bots(EntityTable *entities)
{
    for (int id = 0; id < entities->end; id++) {
        DriverKind *driver = &entities->excavators[id].driver;
        if (*driver == DRIVER_PLAYER || *driver == DRIVER_BOT) {
            *driver = *driver == DRIVER_BOT ? DRIVER_PLAYER : DRIVER_BOT;
        }
    }
}

void game_drive_for_players(Game *game)
{
    swap_players_and_bots(&game->entities);
    bots_drive(game->bots, &game->entities, game->flock, game->skill, game->scenario.has_bucket);
    swap_players_and_bots(&game->entities);
}

bool game_take_warning(Game *game, Error *warning)
{
    const int waiting = game->waiting_bots + game->waiting_fillers;
    if (game->has_sampled && !game->has_warned_of_sampling) {
        game->has_warned_of_sampling = true;
        error_format(warning, "the flock is packed past the limit for exact sums, so the most "
                              "crowded sheep react to a sample of their neighbours");
    } else if (game->is_overcrowded && !game->has_warned_of_crowding) {
        game->has_warned_of_crowding = true;
        error_format(warning,
                     "%s has no free ground for every excavator, so some start on top of something",
                     game->scenario.name);
    } else if (waiting > game->waiting_when_warned) {
        game->waiting_when_warned = waiting;
        error_format(warning,
                     "a game holds %d excavators, with those that are parked; bots left out until "
                     "there is room: %d",
                     EXCAVATOR_MAX, waiting);
    } else {
        game->waiting_when_warned = waiting > 0 ? game->waiting_when_warned : 0;
        return false;
    }
    return true;
}

void game_prepare_round(Game *game, int number)
{
    const uint64_t first_seed = (uint64_t)game->scenario.seed;
    Error error;
    /* On a nearly full map, a new seed may fail where the first one succeeded. */
    if (!lay_out_flock(game, game->flock->def, first_seed + (uint64_t)number, &error)) {
        lay_out_flock(game, game->flock->def, first_seed, &error);
    }
    game->prepared_round = number;
}

void game_next_round(Game *game)
{
    game->round = (Round){.number = game->round.number + 1, .start = game->tick};
    if (game->prepared_round != game->round.number || game->flock->tick > 0) {
        game_prepare_round(game, game->round.number);
    }
    respawn_drivers(game);
}

void game_continue_from(Game *game, const Game *old)
{
    carry_over_drivers(game, old);
    game->skill = old->skill;
    game->tick = old->tick;
    game->round.number = old->round.number;
    game_next_round(game);
}

int game_sheep_home(const Game *game)
{
    return game_rules_sum(game->round.home);
}

const char *game_why_endless(const Game *game)
{
    if (game->scenario.mode == MODE_FREE) {
        return "its mode is free";
    }
    int housed[TRIBE_COUNT];
    for (Tribe tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        housed[tribe] = map_nearest_house(&game->map, (Vec2){0, 0}, tribe) ? game->sheep[tribe] : 0;
    }
    if (game->scenario.time_limit > 0 ||
        game_rules_is_won((GameMode)game->scenario.mode, housed, game->sheep)) {
        return NULL;
    }
    return game_rules_sum(game->sheep) == 0 ? "it has no sheep and no time limit"
                                            : "it has sheep that no house takes, and no time limit";
}

void game_visit_bodies(const Game *game, BodyVisitor *visit, void *context)
{
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            visit(context, &(Body){false, id, (int32_t)entity->tribe, entity->excavator.position,
                                   entity->excavator.velocity});
        }
    }
    const SheepArrays *sheep = &game->flock->sheep;
    const int32_t *slots = flock_slots(game->flock);
    for (int id = 0; id < game->flock->def.capacity; id++) {
        if (slots[id] >= 0) {
            visit(context,
                  &(Body){true, id, sheep->tribe[slots[id]], sheep_position(sheep, slots[id]),
                          sheep_velocity(sheep, slots[id])});
        }
    }
}

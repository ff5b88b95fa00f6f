/* What the cameras show, and how fast they turn, while they follow a bot up the ladder. */
#include "app/match_view.h"
#include "base/memory.h"
#include "bench/bench.h"
#include "os/clock.h"

enum { MAX_SHEEP = 1000, CASES = 4 };

static const float mob_reach = 12;     /* from the sheep nearest to the excavator */
static const float min_in_view = 0.9F; /* of the mob */

typedef struct Case {
    const char *name;
    CameraMode mode;
    Vec2 pixels;
    MatchView *view;
    double frames, with_mob, with_way, degrees, sheep, behind_boom;
} Case;

static void add_body(void *context, const Body *body)
{
    WorldView *view = context;
    if (body->is_sheep) {
        view->sheep[view->sheep_count++] =
            (ViewSheep){body->id, (Tribe)body->tribe, body->position, body->velocity};
    }
}

/* As a spectator is sent it. The camera follows the first bot. */
static void observe(const Game *game, GameState *state, WorldView *view)
{
    view->sheep_count = 0;
    game_visit_bodies(game, add_body, view);
    memcpy(state->round.home, game->round.home, sizeof state->round.home);
    for (int id = 0; id < game->entities.end; id++) {
        const ExcavatorEntity *entity = &game->entities.excavators[id];
        state->players[id] = (PlayerInfo){
            .driver = entity->driver, .tribe = entity->tribe, .bucket = entity->bucket.state};
        view->has_excavator[id] = entity->driver != DRIVER_ABSENT;
        view->excavators[id] = entity->excavator;
    }
}

static bool shows(const Camera *camera, Vec2 ground)
{
    return camera_sees(camera, camera_point(ground, 0.5F), 0);
}

/* The boom is taken as a wall 0.8 m thick and 4 m high, from the cab to the bucket. */
static bool is_behind_boom(const Camera *camera, const Excavator *own, Vec2 sheep)
{
    bool is_hidden = false;
    for (int step = 0; step < 32; step++) {
        const float rise = 0.1F * (float)step / (camera->eye.z - 0.8F);
        const Vec2 ray = vec2_sub(vec2_lerp(sheep, camera->centre, rise), own->position);
        const Vec2 boom = vec2_sub(excavator_bucket(own), own->position);
        const float along = clamp_float(vec2_dot(ray, boom) / vec2_dot(boom, boom), 0, 1);
        is_hidden |= vec2_distance(ray, vec2_scale(boom, along)) < 0.4F;
    }
    return is_hidden;
}

/* It finds the mob for itself, and not as the camera does. */
static void judge(Case *test, const Game *game, const WorldView *view)
{
    const Camera *camera = &test->view->camera;
    const Excavator *own = &view->excavators[test->view->context.subject];
    const ViewSheep *end = view->sheep + view->sheep_count;
    const ViewSheep *nearest = view->sheep;
    for (const ViewSheep *sheep = view->sheep; sheep < end; sheep++) {
        if (vec2_distance(sheep->position, own->position) <
            vec2_distance(nearest->position, own->position)) {
            nearest = sheep;
        }
    }
    float mob = 0;
    float in_view = 0;
    for (const ViewSheep *sheep = view->sheep; sheep < end; sheep++) {
        if (vec2_distance(sheep->position, nearest->position) < mob_reach) {
            const bool is_shown = shows(camera, sheep->position);
            mob++;
            in_view += (float)is_shown;
            test->behind_boom += is_shown && is_behind_boom(camera, own, sheep->position);
        }
    }
    Vec2 ahead = nearest->position;
    for (int metre = 0; metre < 20; metre++) {
        ahead = vec2_add(ahead, routes_way(game->routes, nearest->tribe, ahead).direction);
    }
    test->frames++;
    test->sheep += in_view;
    test->with_mob += in_view >= min_in_view * mob && shows(camera, own->position);
    test->with_way += shows(camera, ahead);
}

static void watch_round(Game *game, Case cases[CASES])
{
    static const InputState no_input;
    const Bindings bindings = bindings_default();
    GameState *state = NEW(GameState, 1);
    WorldView view = {.sheep = NEW(ViewSheep, MAX_SHEEP)};
    state->level_info.map = game->map;
    state->walls = game->walls;
    state->rules =
        (RuleRanges){.has_weights = true, .weights[RULE_FEAR] = game->scenario.rules.fear.weight};
    state->level_generation = 1;
    for (int i = 0; i < CASES; i++) {
        cases[i].view = match_view_create((int)cases[i].mode);
    }
    for (; game->round.outcome == OUTCOME_RUNNING; game_step(game)) {
        observe(game, state, &view);
        for (Case *test = cases; test < cases + CASES; test++) {
            const float before = vec2_angle(test->view->camera.ahead);
            match_view_update(test->view, &(MatchFrame){state, &view, .elapsed = TICK_DT},
                              &bindings, &no_input, test->pixels, TICK_DT);
            const float turn = wrap_angle(vec2_angle(test->view->camera.ahead) - before);
            test->degrees += game->tick > 0 ? fabsf(turn) / radians(1) : 0;
            judge(test, game, &view);
        }
    }
    for (int i = 0; i < CASES; i++) {
        match_view_destroy(cases[i].view);
    }
    world_view_free(&view);
    free(state);
}

static void watch_ladder(int seed, Case cases[CASES])
{
    char name[SCENARIO_NAME_SIZE];
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        WorldOptions options = {.scenario = name, .seed = seed, .threads = 1};
        Scenario scenario;
        Error error;
        if (!scenario_load(&scenario, &options, clock_today(), &error)) {
            bench_abort(&error);
        }
        if (scenario.listing.ladder == 0 || scenario_sheep_count(&scenario) > MAX_SHEEP) {
            scenario_free(&scenario);
            continue;
        }
        options.bots = scenario.listing.crew;
        Game *game = game_create(&scenario, &options, NULL, &error);
        if (!game) {
            bench_abort(&error);
        }
        watch_round(game, cases);
        game_destroy(game);
    }
}

cJSON *bench_camera(const Bench *bench)
{
    Case cases[CASES] = {{"herding, 1280x720", CAMERA_HERDING, .pixels = {1280, 720}},
                         {"herding, 390x844", CAMERA_HERDING, .pixels = {390, 844}},
                         {"chase, 1280x720", CAMERA_CHASE, .pixels = {1280, 720}},
                         {"chase, 390x844", CAMERA_CHASE, .pixels = {390, 844}}};
    const int seeds = max_int(bench->seeds / 50, 1);
    for (int seed = 1; seed <= seeds; seed++) {
        watch_ladder(seed, cases);
    }
    fprintf(bench->out,
            "\nCameras following a bot on the ladder's farms of up to %d sheep, %d seeds\n"
            "  %-20s %13s %12s %14s %13s\n",
            MAX_SHEEP, seeds, "", "mob in view", "degrees/s", "way in view", "behind boom");
    cJSON *json = cJSON_CreateObject();
    cJSON *rows = cJSON_AddArrayToObject(json, "cases");
    double least_in_view = 100;
    double most_turning = 0;
    for (const Case *test = cases; test < cases + CASES; test++) {
        const double in_view = 100 * test->with_mob / test->frames;
        const double turning = test->degrees / test->frames * TICK_RATE;
        fprintf(bench->out, "  %-20s %12.1f%% %12.1f %13.1f%% %12.2f%%\n", test->name, in_view,
                turning, 100 * test->with_way / test->frames,
                100 * test->behind_boom / test->sheep);
        cJSON *row = cJSON_CreateObject();
        cJSON_AddStringToObject(row, "name", test->name);
        json_add_float(row, "mob_in_view_percent", in_view);
        json_add_float(row, "degrees_per_second", turning);
        json_add_float(row, "way_in_view_percent", 100 * test->with_way / test->frames);
        json_add_float(row, "behind_boom_percent", 100 * test->behind_boom / test->sheep);
        cJSON_AddItemToArray(rows, row);
        least_in_view = test->mode == CAMERA_HERDING ? fmin(least_in_view, in_view) : least_in_view;
        most_turning = test->mode == CAMERA_HERDING ? fmax(most_turning, turning) : most_turning;
    }
    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    bench_target(bench, targets, "herding: % of frames with the mob", least_in_view, AT_LEAST, 95);
    bench_target(bench, targets, "herding: degrees a second", most_turning, AT_MOST, 25);
    return json;
}

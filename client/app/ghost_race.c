#include "app/ghost_race.h"

#include <string.h>

#include "app/best_time_tracker.h"
#include "scene/ease.h"
#include "session/round_stats.h"

enum { POSE_GAP_MS = 250, MIN_POSE_GAP_MS = 90 /* when a sheep has come home */ };

static const Colour ghost_colour = 0xD8F4FF90;

static void record(Ghost *run, const Excavator *body, int now, int home, bool is_over)
{
    const int *last = run->count > 0 ? run->poses[run->count - 1] : (const int[POSE_VALUES]){0};
    const int gap = home <= last[POSE_HOME] ? POSE_GAP_MS : is_over ? INT_MIN : MIN_POSE_GAP_MS;
    const int pose[POSE_VALUES] = {max_int(now, last[POSE_TIME]),
                                   (int)lrintf(100 * body->position.x),
                                   (int)lrintf(100 * body->position.y),
                                   (int)lrintf(wrap_angle(body->heading) / radians(1)),
                                   (int)lrintf(wrap_angle(body->cab) / radians(1)),
                                   (int)lrintf(100 * body->boom),
                                   max_int(home, last[POSE_HOME])};
    if (run->count < GHOST_MAX_POSES && (run->count == 0 || now - last[POSE_TIME] >= gap)) {
        memcpy(run->poses[run->count++], pose, sizeof pose);
    }
}

/* The first pose whose time, or count of sheep, is at least that; `count` if there is none. */
static int find_pose(const Ghost *ghost, int which, int least)
{
    int i = 0;
    while (i < ghost->count && ghost->poses[i][which] < least) {
        i++;
    }
    return i;
}

/* Between a pose and the one before it. */
static Excavator body_at(const Ghost *ghost, int index, int now)
{
    const int *from = ghost->poses[max_int(index - 1, 0)];
    const int *to = ghost->poses[index];
    const float back =
        (float)(to[POSE_TIME] - now) / (float)max_int(to[POSE_TIME] - from[POSE_TIME], 1);
    float at[POSE_VALUES];
    for (int i = 0; i < POSE_VALUES; i++) {
        const float step = (float)(to[i] - from[i]);
        at[i] = (float)to[i] -
                back * (i == POSE_HEADING || i == POSE_CAB ? remainderf(step, 360) : step);
    }
    return (Excavator){{at[POSE_X] / 100, at[POSE_Y] / 100},
                       .heading = radians(at[POSE_HEADING]),
                       .cab = radians(at[POSE_CAB]),
                       .boom = clamp_float(at[POSE_BOOM] / 100, 0, 1)};
}

/* When it had that many sheep home, or else `never`. */
static int time_of(const Ghost *ghost, int home, int never)
{
    const int index = find_pose(ghost, POSE_HOME, home);
    return index < ghost->count ? ghost->poses[index][POSE_TIME] : never;
}

/* The lead is taken at the latest sheep. Once the ghost has the next one, it can only fall. */
static void show(const GhostRace *race, Scene *scene, Vec2 player, int now, int home)
{
    const Ghost *best = &race->best;
    const int lead = home > 0 ? time_of(best, home, now) - time_of(&race->run, home, now) : 0;
    const int next = time_of(best, home + 1, INT_MAX);
    const int index = find_pose(best, POSE_TIME, now);
    if (index < best->count) {
        const Excavator body = body_at(best, index, now);
        const float apart = ease_step(0, 3, vec2_distance(body.position, player));
        scene->ghost = (ExcavatorVisual){true, body, .colour = colour_fade(ghost_colour, apart)};
    }
    scene->has_ghost_lead = home > 0 || next < now;
    scene->ghost_lead = (float)(next < now ? min_int(lead, next - now) : lead) / 1000;
}

void ghost_race_update(GhostRace *race, Scene *scene, const HudContext *ctx,
                       const WorldOptions *world)
{
    const GameState *state = scene->game_state;
    scene->ghost.is_present = scene->has_ghost_lead = false;
    if (ctx->own < 0 || !state->has_round || state->level_info.mode != MODE_TOGETHER) {
        return;
    }
    const int crew = round_stats_crew(state);
    if (race->level_generation != state->level_generation || race->round != state->round.number) {
        race->level_generation = state->level_generation;
        race->round = state->round.number;
        race->run.count = race->crew = 0;
    }
    if (race->crew != crew) {
        race->crew = crew;
        const UserFile file = ghost_file();
        BestTime round = {.sheep = map_sheep_count(scene->map), .drivers = crew};
        memcpy(round.scenario, state->level_info.name, TITLE_SIZE);
        best_time_tracker_describe_changes(&round, &state->level_info, world);
        ghost_load(&race->best, &file, &round, &race->failure);
    }
    const int now = (int)fmin(rint(1000 * round_stats_elapsed(state, ctx->tick)), INT_MAX);
    const int home = game_state_sheep_home(state);
    const Excavator *own = &scene->excavators[ctx->own].body;
    record(&race->run, own, now, home, state->round.outcome != OUTCOME_RUNNING);
    if (race->is_shown && race->best.count > 0) {
        show(race, scene, own->position, now, home);
    }
}

void ghost_race_finish(GhostRace *race, const BestTime *result)
{
    if (result->milliseconds == 0) {
        return;
    }
    /* Another window may have stored a better one since the round began. */
    const UserFile file = ghost_file();
    ghost_load(&race->best, &file, result, &(Error){0});
    if (time_of(&race->run, result->sheep, -1) < 0) {
        error_format(&race->failure, "this run was too long to keep as a ghost");
    } else if (result->milliseconds < time_of(&race->best, result->sheep, INT_MAX)) {
        ghost_save(&race->run, &file, result, &race->failure);
    }
}

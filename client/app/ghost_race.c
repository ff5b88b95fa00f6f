#include "app/ghost_race.h"

#include <string.h>

#include "app/best_time_tracker.h"
#include "session/round_stats.h"

enum { POSE_GAP_MS = 250, MIN_POSE_GAP_MS = 90 /* when a sheep has come home */ };

static int to_degrees(float radians)
{
    return (int)lrintf(wrap_angle(radians) * 180 / PI);
}

static void record(Ghost *run, const Excavator *body, int milliseconds, int home, bool is_over)
{
    const GhostPose last = run->count > 0 ? run->poses[run->count - 1] : (GhostPose){0};
    const int gap = home <= last.home ? POSE_GAP_MS : is_over ? INT_MIN : MIN_POSE_GAP_MS;
    if (run->count < GHOST_MAX_POSES &&
        (run->count == 0 || milliseconds - last.milliseconds >= gap)) {
        run->poses[run->count++] = (GhostPose){max_int(milliseconds, last.milliseconds),
                                               (int)lrintf(100 * body->position.x),
                                               (int)lrintf(100 * body->position.y),
                                               to_degrees(body->heading),
                                               to_degrees(body->cab),
                                               (int)lrintf(100 * body->boom),
                                               max_int(home, last.home)};
    }
}

static float blend_angle(int from, int to, float fraction)
{
    const float start = (float)from * PI / 180;
    return start + fraction * wrap_angle((float)to * PI / 180 - start);
}

static Excavator body_at(const Ghost *ghost, int milliseconds)
{
    const GhostPose *to = ghost->poses;
    while (to + 1 < ghost->poses + ghost->count && to->milliseconds < milliseconds) {
        to++;
    }
    const GhostPose *from = to > ghost->poses ? to - 1 : to;
    const float t = clamp_float((float)(milliseconds - from->milliseconds) /
                                    (float)max_int(to->milliseconds - from->milliseconds, 1),
                                0, 1);
    const Vec2 centimetres =
        vec2_lerp((Vec2){(float)from->x, (float)from->y}, (Vec2){(float)to->x, (float)to->y}, t);
    return (Excavator){
        vec2_scale(centimetres, 0.01F), .heading = blend_angle(from->heading, to->heading, t),
        .cab = blend_angle(from->cab, to->cab, t),
        .boom = clamp_float(((1 - t) * (float)from->boom + t * (float)to->boom) / 100, 0, 1)};
}

/* When it had that many sheep home, or else `never`. */
static int time_of(const Ghost *ghost, int home, int never)
{
    for (const GhostPose *pose = ghost->poses; pose < ghost->poses + ghost->count; pose++) {
        if (pose->home >= home) {
            return pose->milliseconds;
        }
    }
    return never;
}

/* The lead is taken at the latest sheep. Once the ghost has the next one, it can only fall. */
static void show(const GhostRace *race, Scene *scene, int now, int home)
{
    const Ghost *best = &race->best;
    const int lead = home > 0 ? time_of(best, home, now) - time_of(&race->run, home, now) : 0;
    const int next = time_of(best, home + 1, INT_MAX);
    scene->ghost.is_present = now <= best->poses[best->count - 1].milliseconds;
    scene->ghost.body = body_at(best, now);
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
    record(&race->run, &scene->excavators[ctx->own].body, now, home,
           state->round.outcome != OUTCOME_RUNNING);
    if (race->is_shown && race->best.count > 0) {
        show(race, scene, now, home);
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

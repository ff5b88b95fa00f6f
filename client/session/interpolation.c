#include "session/interpolation.h"

#include "base/memory.h"
#include "session/interp_clock.h"

/* Iterates over the sheep of one parity, in the snapshots before and after the view's time. */
typedef struct Cursor {
    const Snapshot *before, *after; /* either may be NULL */
    int at, after_at;
} Cursor;

void world_view_free(WorldView *view)
{
    free(view->sheep);
    *view = (WorldView){0};
}

/* The first snapshot from `tick` on, going by `step`. NULL if it is not of the view's round. */
static const Snapshot *find_snapshot(const WorldView *view, const SnapshotBuffer *buffer, Tick tick,
                                     int step)
{
    for (; tick <= buffer->newest || step < 0; tick += step) {
        const Snapshot *snapshot = snapshot_buffer_find(buffer, tick);
        if (snapshot || (step < 0 && tick <= buffer->newest - SNAPSHOT_HISTORY)) {
            return snapshot && snapshot->round == view->round ? snapshot : NULL;
        }
    }
    return NULL;
}

static Cursor open_cursor(const WorldView *view, const SnapshotBuffer *buffer, int parity)
{
    Tick tick = (Tick)floor(view->time);
    tick -= (tick ^ parity) & 1;
    Cursor cursor = {.before = find_snapshot(view, buffer, tick, -2),
                     .after = find_snapshot(view, buffer, tick + 2, 2)};
    /* At the very start, half of the flock would otherwise appear a tick after the rest. */
    return cursor.before ? cursor : (Cursor){.before = cursor.after};
}

static int next_id(const Cursor *cursor)
{
    return cursor->before && cursor->at < cursor->before->sheep_count
               ? cursor->before->sheep[cursor->at].id
               : INT32_MAX;
}

/* The mean since the baseline, or zero if that spans the seam, and is the jump across the field. */
static Vec2 last_velocity(const SnapshotSheep *sheep, int baseline_age, const Map *map)
{
    const float impossible_speed = 900; /* the codec caps a jump just above this */
    const Vec2 velocity = snapshot_sheep_velocity(sheep);
    const Vec2 travel = vec2_scale(velocity, (float)baseline_age * TICK_DT);
    const bool jumped = vec2_distance(map_wrap(map, travel), travel) > 0 ||
                        vec2_length(velocity) > impossible_speed;
    return jumped ? (Vec2){0, 0} : velocity;
}

static ViewSheep next_sheep(Cursor *cursor, const Map *map, TickTime time)
{
    const Snapshot *before = cursor->before;
    const Snapshot *after = cursor->after;
    const SnapshotSheep *from = &before->sheep[cursor->at++];
    const int end = after ? after->sheep_count : 0;
    while (cursor->after_at < end && after->sheep[cursor->after_at].id < from->id) {
        cursor->after_at++;
    }
    const int to = cursor->after_at;

    ViewSheep sheep = {.id = from->id,
                       .position = snapshot_sheep_position(from),
                       .velocity = last_velocity(from, before->baseline_age, map)};
    double ticks = time - (double)before->tick;
    if (to < end && after->sheep[to].id == from->id) {
        Vec2 travel =
            map_wrap(map, vec2_sub(snapshot_sheep_position(&after->sheep[to]), sheep.position));
        sheep.velocity = vec2_scale(travel, TICK_RATE / (float)(after->tick - before->tick));
    } else {
        ticks = fmin(ticks, INTERP_CLOCK_MAX_EXTRAPOLATION + 1);
    }
    sheep.position = map_wrap(
        map, vec2_mul_add(sheep.position, (float)fmax(ticks, 0) * TICK_DT, sheep.velocity));
    return sheep;
}

static void sample_sheep(WorldView *view, const SnapshotBuffer *buffer, const Map *map)
{
    Cursor cursors[] = {open_cursor(view, buffer, 0), open_cursor(view, buffer, 1)};
    RESERVE(view->sheep, view->sheep_capacity, 2 * SNAPSHOT_MAX_SHEEP);
    view->sheep_count = 0;
    for (;;) {
        Cursor *lower = &cursors[next_id(&cursors[1]) < next_id(&cursors[0])];
        if (next_id(lower) == INT32_MAX) {
            return;
        }
        ViewSheep sheep = next_sheep(lower, map, view->time);
        sheep.tribe = map_sheep_tribe(map, sheep.id);
        view->sheep[view->sheep_count++] = sheep;
    }
}

/* A distant excavator is in only some snapshots. */
typedef struct Sample {
    const SnapshotExcavator *excavator;
    Tick tick;
} Sample;

/* The samples before and after the view's time; with none after it, the last two. */
typedef struct Bracket {
    Sample from, to;
} Bracket;

static float blend_angle(float from, float to, float fraction)
{
    return wrap_angle(from + fraction * wrap_angle(to - from));
}

static Excavator blend(Bracket bracket, TickTime time)
{
    Excavator to = snapshot_excavator_state(bracket.to.excavator);
    if (!bracket.from.excavator) {
        return to;
    }
    Excavator from = snapshot_excavator_state(bracket.from.excavator);
    const float span = (float)(bracket.to.tick - bracket.from.tick);
    const double latest = (double)bracket.to.tick + INTERP_CLOCK_MAX_EXTRAPOLATION;
    const float fraction = (float)(fmin(time, latest) - (double)bracket.from.tick) / span;
    const Vec2 velocity = vec2_scale(vec2_sub(to.position, from.position), TICK_RATE / span);
    if (vec2_length(velocity) > 2 * EXCAVATOR_FASTEST_TOP_SPEED) {
        return fraction < 1 ? from : to; /* the id was reused */
    }
    const float speed = vec2_dot(velocity, vec2_from_angle(from.heading));
    const float turn =
        wrap_angle(to.heading - from.heading) * TICK_RATE / span * EXCAVATOR_TRACK_GAUGE / 2;
    return (Excavator){
        .position = vec2_lerp(from.position, to.position, fraction),
        .velocity = velocity,
        .heading = blend_angle(from.heading, to.heading, fraction),
        .left_track = speed - turn,
        .right_track = speed + turn,
        .cab = blend_angle(from.cab, to.cab, fraction),
        .boom = clamp_float(from.boom + fraction * (to.boom - from.boom), 0, 1),
        .horn = from.horn,
    };
}

static void sample_excavators(WorldView *view, const SnapshotBuffer *buffer)
{
    Bracket brackets[EXCAVATOR_MAX] = {0};
    for (Tick tick = buffer->newest - SNAPSHOT_HISTORY + 1; tick <= buffer->newest; tick++) {
        const Snapshot *snapshot = snapshot_buffer_find(buffer, tick);
        for (int i = 0; snapshot && snapshot->round == view->round && i < snapshot->excavator_count;
             i++) {
            Bracket *bracket = &brackets[snapshot->excavators[i].id];
            if (!bracket->to.excavator ||
                ((double)bracket->to.tick <= view->time && bracket->to.tick < tick)) {
                *bracket = (Bracket){bracket->to, {&snapshot->excavators[i], tick}};
            }
        }
    }
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        view->has_excavator[id] = brackets[id].to.excavator != NULL;
        if (view->has_excavator[id]) {
            view->excavators[id] = blend(brackets[id], view->time);
        }
    }
}

bool interpolation_sample(WorldView *view, const SnapshotBuffer *buffer, const Map *map,
                          TickTime time)
{
    const Snapshot *current = NULL;
    for (Tick tick = (Tick)floor(time); !current && tick > (Tick)time - SNAPSHOT_HISTORY; tick--) {
        current = snapshot_buffer_find(buffer, tick);
    }
    if (!current) {
        return false;
    }
    view->time = time;
    const bool is_new_round =
        current->tick < buffer->round_start && time >= (double)buffer->round_start;
    view->round = is_new_round ? buffer->round : current->round;
    view->is_starved = time > (double)buffer->newest;
    sample_sheep(view, buffer, map);
    sample_excavators(view, buffer);
    return true;
}

#include "session/interp_clock.h"

#include <math.h>
#include <string.h>

/* The fewest arrivals that give a speed, or that show a change in the speed or the link's delay. */
enum { MIN_ARRIVALS = 4 };

/* In ticks. A sheep's next update is up to two away, and one or two of those may be lost. */
static const double min_delay = 6;
static const double delay_past_latest = 5;
static const double max_delay = 24;

/* A change in the link's delay of this many ticks, or a gap this long, is a stall, not jitter. */
static const double stall_ticks = 15;

/* Arrivals may drift by this many ticks, beyond their jitter, before it counts as a change. */
static const double drift_ticks = 2;

static const double min_speed = 1.0 / TICK_RATE;

static double game_ticks(const InterpClock *clock, Seconds duration)
{
    return duration * TICK_RATE * interp_clock_speed(clock);
}

/* The tick that would be arriving at `observed_at`, judged by one earlier arrival. */
static TickTime project(const InterpClock *clock, Arrival arrival)
{
    return (double)arrival.tick + game_ticks(clock, clock->observed_at - arrival.at);
}

static void sort_projections(const InterpClock *clock, TickTime sorted[INTERP_CLOCK_SAMPLES])
{
    for (int i = 0; i < clock->count; i++) {
        const TickTime projected = project(clock, clock->arrivals[i]);
        int at = i;
        for (; at > 0 && sorted[at - 1] > projected; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = projected;
    }
}

static void keep_last(InterpClock *clock, int count)
{
    memmove(clock->arrivals, clock->arrivals + clock->count - count,
            (size_t)count * sizeof(Arrival));
    clock->count = count;
}

/* Whether the last few arrivals were all later than the rest predict, or all earlier. */
static bool has_changed(const InterpClock *clock, const TickTime sorted[INTERP_CLOCK_SAMPLES])
{
    const int count = clock->count;
    const double margin = drift_ticks + sorted[count * 3 / 4] - sorted[count / 4];
    int early = 0;
    int late = 0;
    for (int i = count - 1; i >= 0 && i >= count - MIN_ARRIVALS; i--) {
        const double lead = project(clock, clock->arrivals[i]) - sorted[count / 2];
        early += lead > margin;
        late += lead < -margin;
    }
    return early == MIN_ARRIVALS || late == MIN_ARRIVALS;
}

/* A least-squares line through the arrivals. */
typedef struct Fit {
    double period;    /* real time per tick, in ticks: 2 at half speed */
    double tolerance; /* of the period: what drift and four standard errors could explain */
} Fit;

static Fit fit_arrivals(const InterpClock *clock)
{
    const double count = clock->count;
    double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (const Arrival *it = clock->arrivals; it < clock->arrivals + clock->count; it++) {
        const double tick = (double)(it->tick - clock->newest);
        const double at = (it->at - clock->observed_at) * TICK_RATE;
        x += tick;
        y += at;
        xx += tick * tick;
        xy += tick * at;
        yy += at * at;
    }
    xx = fmax(xx - x * x / count, 1);
    xy -= x * y / count;
    yy -= y * y / count;
    const double variance = fmax(yy - xy * xy / xx, 0) / (count - 2);
    const double span = sqrt(12 * xx / count);
    return (Fit){xy / xx, drift_ticks / span + 4 * sqrt(variance / xx)};
}

/* Jitter must not pass for a slow game, nor a few noisy arrivals for the end of one. */
static void update_speed(InterpClock *clock)
{
    if (clock->count < MIN_ARRIVALS) {
        return;
    }
    const Fit fit = fit_arrivals(clock);
    if (fit.period - fit.tolerance > 1) {
        clock->slowdown = 1 - fmax(1 / fit.period, min_speed);
    } else if (fit.period + fit.tolerance < 1 / interp_clock_speed(clock) ||
               clock->count == INTERP_CLOCK_SAMPLES) {
        clock->slowdown = 0;
    }
}

static void update_target(InterpClock *clock)
{
    TickTime sorted[INTERP_CLOCK_SAMPLES] = {0};
    const double slowdown = clock->slowdown;
    sort_projections(clock, sorted);
    const bool is_changed = has_changed(clock, sorted);
    if (is_changed) {
        keep_last(clock, MIN_ARRIVALS);
    }
    update_speed(clock);
    if (is_changed || clock->slowdown != slowdown) {
        sort_projections(clock, sorted);
    }
    const TickTime median = sorted[clock->count / 2];
    const TickTime latest = sorted[clock->count / 20];
    clock->target = fmax(fmin(median - min_delay, latest - delay_past_latest), median - max_delay);
}

void interp_clock_observe(InterpClock *clock, Tick tick, Seconds now)
{
    if (clock->count > 0 && tick < clock->newest - (Tick)stall_ticks) {
        return;
    }
    if (clock->count > 0 && now == clock->observed_at) {
        /* Snapshots read in one slow frame: only the newest measures the link. */
        Arrival *last = &clock->arrivals[clock->count - 1];
        last->tick = tick > last->tick ? tick : last->tick;
    } else {
        /* Until there is a speed, a long gap may be the tick of a very slow game. */
        const double gap = game_ticks(clock, now - clock->observed_at);
        if ((gap > stall_ticks && clock->count >= MIN_ARRIVALS) ||
            (double)tick - (clock->target + gap) > max_delay + stall_ticks) {
            clock->count = 0;
        } else if (clock->count == INTERP_CLOCK_SAMPLES) {
            keep_last(clock, INTERP_CLOCK_SAMPLES - 1);
        }
        clock->arrivals[clock->count++] = (Arrival){tick, now};
    }
    clock->newest = !clock->is_running || tick > clock->newest ? tick : clock->newest;
    clock->observed_at = now;
    update_target(clock);
}

/* A small error is corrected too slowly to see. A large lead is about to starve the picture, so the
 * clock brakes: to half speed, or further if it has overrun a slow game. */
static double correction(const InterpClock *clock, double behind, double elapsed)
{
    const double real_ticks = elapsed / interp_clock_speed(clock);
    const double wanted = behind * fmin(real_ticks * 0.04, 1) +
                          fmin(behind + drift_ticks, 0) * fmin(real_ticks * 0.3, 0.5);
    const double max_braking = clock->slowdown > 0 ? 0.85 : 0.5;
    return fmin(fmax(wanted, -max_braking * elapsed), 0.15 * elapsed);
}

TickTime interp_clock_time(InterpClock *clock, Seconds now)
{
    const TickTime target = clock->target + game_ticks(clock, now - clock->observed_at);
    const double elapsed = game_ticks(clock, fmax(now - clock->shown_at, 0));
    const double behind = target - (clock->time + elapsed);
    TickTime time = target;
    if (clock->is_running && behind < stall_ticks) {
        time = clock->time + elapsed + correction(clock, behind, elapsed);
    }
    time = fmin(time, (double)clock->newest + INTERP_CLOCK_MAX_EXTRAPOLATION);
    clock->time = clock->is_running ? fmax(clock->time, time) : time;
    clock->is_running = true;
    clock->shown_at = now;
    return clock->time;
}

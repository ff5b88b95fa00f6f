#include "session/interp_clock.h"

#include <math.h>

/* In ticks. A sheep's next update is up to two away, and one or two of those may be lost. */
static const double min_delay = 6;
static const double delay_past_latest = 5;
static const double max_delay = 24;

/* A change in the link's delay of this many ticks, or a gap this long, is a stall, not jitter. */
static const double stall_ticks = 15;

static void update_target_lead(InterpClock *clock)
{
    double sorted[INTERP_CLOCK_SAMPLES] = {0};
    for (int i = 0; i < clock->count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > clock->leads[i]; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = clock->leads[i];
    }
    double median = sorted[clock->count / 2];
    double latest = sorted[clock->count / 20];
    clock->target_lead =
        fmax(fmin(median - min_delay, latest - delay_past_latest), median - max_delay);
}

void interp_clock_observe(InterpClock *clock, Tick tick, Seconds now)
{
    const double lead = (double)tick - now * TICK_RATE;
    if (clock->count > 0 && tick < clock->newest - (Tick)stall_ticks) {
        return;
    }
    if (clock->count > 0 && now == clock->observed_at) {
        /* Snapshots read in one slow frame: only the newest measures the link. */
        int last = (clock->next + INTERP_CLOCK_SAMPLES - 1) % INTERP_CLOCK_SAMPLES;
        clock->leads[last] = fmax(clock->leads[last], lead);
    } else {
        bool stalled = (now - clock->observed_at) * TICK_RATE > stall_ticks ||
                       lead - clock->target_lead > max_delay + stall_ticks;
        if (stalled) {
            clock->count = clock->next = 0;
        }
        clock->leads[clock->next] = lead;
        clock->next = (clock->next + 1) % INTERP_CLOCK_SAMPLES;
        clock->count += clock->count < INTERP_CLOCK_SAMPLES;
    }
    clock->newest = !clock->is_running || tick > clock->newest ? tick : clock->newest;
    clock->observed_at = now;
    update_target_lead(clock);
}

TickTime interp_clock_time(InterpClock *clock, Seconds now)
{
    const TickTime target = now * TICK_RATE + clock->target_lead;
    const double elapsed = fmax(now - clock->shown_at, 0) * TICK_RATE;
    const double behind = target - (clock->time + elapsed);
    TickTime time = target;
    if (clock->is_running && behind < stall_ticks) {
        /* Correct small errors too slowly to see, and a large lead by running at half speed. */
        double correction = behind * fmin(elapsed * 0.04, 1);
        time = clock->time + elapsed + fmin(fmax(correction, -0.5 * elapsed), 0.15 * elapsed);
    }
    time = fmin(time, (double)clock->newest + INTERP_CLOCK_MAX_EXTRAPOLATION);
    clock->time = clock->is_running ? fmax(clock->time, time) : time;
    clock->is_running = true;
    clock->shown_at = now;
    return clock->time;
}

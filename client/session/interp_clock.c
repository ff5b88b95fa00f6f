#include "session/interp_clock.h"

#include <math.h>
#include <string.h>

/* In ticks. A sheep's next update is up to two away, and one or two of those may be lost. */
static const double min_delay = 6;
static const double delay_past_latest = 5;
static const double longest_delay = 24;

/* A change in the link's delay of this many ticks, or a gap this long, is a stall, not jitter. */
static const double stall_ticks = 15;

static void aim(InterpClock *interp_clock)
{
    double sorted[INTERP_CLOCK_SAMPLES] = {0};
    for (int i = 0; i < interp_clock->count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > interp_clock->leads[i]; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = interp_clock->leads[i];
    }
    double usual = sorted[interp_clock->count / 2];
    double latest = sorted[interp_clock->count / 20];
    interp_clock->target_lead =
        fmax(fmin(usual - min_delay, latest - delay_past_latest), usual - longest_delay);
}

void interp_clock_observe(InterpClock *interp_clock, Tick tick, Seconds now)
{
    const double lead = (double)tick - now * TICK_RATE;
    if (interp_clock->count > 0 && tick < interp_clock->newest - (Tick)stall_ticks) {
        return;
    }
    if (interp_clock->count > 0 && now == interp_clock->observed_at) {
        /* Read together after a slow frame: only the newest says anything about the link. */
        int last = (interp_clock->next + INTERP_CLOCK_SAMPLES - 1) % INTERP_CLOCK_SAMPLES;
        interp_clock->leads[last] = fmax(interp_clock->leads[last], lead);
    } else {
        bool stalled = (now - interp_clock->observed_at) * TICK_RATE > stall_ticks ||
                       lead - interp_clock->target_lead > longest_delay + stall_ticks;
        if (stalled) {
            interp_clock->count = interp_clock->next = 0;
        }
        interp_clock->leads[interp_clock->next] = lead;
        interp_clock->next = (interp_clock->next + 1) % INTERP_CLOCK_SAMPLES;
        interp_clock->count += interp_clock->count < INTERP_CLOCK_SAMPLES;
    }
    interp_clock->newest =
        !interp_clock->is_running || tick > interp_clock->newest ? tick : interp_clock->newest;
    interp_clock->observed_at = now;
    aim(interp_clock);
}

TickTime interp_clock_time(InterpClock *interp_clock, Seconds now)
{
    const TickTime target = now * TICK_RATE + interp_clock->target_lead;
    const double elapsed = fmax(now - interp_clock->shown_at, 0) * TICK_RATE;
    const double behind = target - (interp_clock->time + elapsed);
    TickTime time = target;
    if (interp_clock->is_running && behind < stall_ticks) {
        /* Small errors are eased out too slowly to see; a large lead, at half speed. */
        double correction = behind * fmin(elapsed * 0.04, 1);
        time =
            interp_clock->time + elapsed + fmin(fmax(correction, -0.5 * elapsed), 0.15 * elapsed);
    }
    time = fmin(time, (double)interp_clock->newest + INTERP_CLOCK_MAX_EXTRAPOLATION);
    interp_clock->time = interp_clock->is_running ? fmax(interp_clock->time, time) : time;
    interp_clock->is_running = true;
    interp_clock->shown_at = now;
    return interp_clock->time;
}

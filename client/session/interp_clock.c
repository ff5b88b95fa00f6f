#include "session/interp_clock.h"

#include <math.h>
#include <string.h>

/* In ticks. A sheep's next update is up to two away, and one or two of those may be lost. */
static const double least_delay = 6;
static const double delay_past_latest = 5;
static const double longest_delay = 24;

/* A change in the link's delay of this many ticks, or a gap this long, is a stall, not jitter. */
static const double stall_ticks = 15;

static void aim(Playback *playback)
{
    double sorted[PLAYBACK_SAMPLES] = {0};
    for (int i = 0; i < playback->count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > playback->leads[i]; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = playback->leads[i];
    }
    double usual = sorted[playback->count / 2];
    double latest = sorted[playback->count / 20];
    playback->target_lead =
        fmax(fmin(usual - least_delay, latest - delay_past_latest), usual - longest_delay);
}

void playback_observe(Playback *playback, Tick tick, Seconds now)
{
    const double lead = (double)tick - now * TICK_RATE;
    if (playback->count > 0 && tick < playback->newest - (Tick)stall_ticks) {
        return;
    }
    if (playback->count > 0 && now == playback->observed_at) {
        /* Read together after a slow frame: only the newest says anything about the link. */
        int last = (playback->next + PLAYBACK_SAMPLES - 1) % PLAYBACK_SAMPLES;
        playback->leads[last] = fmax(playback->leads[last], lead);
    } else {
        bool stalled = (now - playback->observed_at) * TICK_RATE > stall_ticks ||
                       lead - playback->target_lead > longest_delay + stall_ticks;
        if (stalled) {
            playback->count = playback->next = 0;
        }
        playback->leads[playback->next] = lead;
        playback->next = (playback->next + 1) % PLAYBACK_SAMPLES;
        playback->count += playback->count < PLAYBACK_SAMPLES;
    }
    playback->newest = !playback->is_running || tick > playback->newest ? tick : playback->newest;
    playback->observed_at = now;
    aim(playback);
}

TickTime playback_time(Playback *playback, Seconds now)
{
    const TickTime target = now * TICK_RATE + playback->target_lead;
    const double elapsed = fmax(now - playback->shown_at, 0) * TICK_RATE;
    const double behind = target - (playback->time + elapsed);
    TickTime time = target;
    if (playback->is_running && behind < stall_ticks) {
        /* Small errors are eased out too slowly to see; a large lead, at half speed. */
        double correction = behind * fmin(elapsed * 0.04, 1);
        time = playback->time + elapsed + fmin(fmax(correction, -0.5 * elapsed), 0.15 * elapsed);
    }
    time = fmin(time, (double)playback->newest + PLAYBACK_MOST_EXTRAPOLATION);
    playback->time = playback->is_running ? fmax(playback->time, time) : time;
    playback->is_running = true;
    playback->shown_at = now;
    return playback->time;
}

#include "soak/timeline.h"

#include <stdlib.h>
#include <unistd.h>

static int64_t resident_kib(void)
{
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    const char *second = file && fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
    if (file) {
        fclose(file);
    }
    return second ? strtoll(second, NULL, 10) * (sysconf(_SC_PAGESIZE) / 1024) : 0;
}

/* Keeps the first sample and every second one after it. */
static void halve(Timeline *timeline)
{
    TimelineSample *samples = timeline->samples;
    int kept = 1;
    for (int i = 2; i < timeline->count; i += 2) {
        samples[i].slowest_tick = fmax(samples[i].slowest_tick, samples[i - 1].slowest_tick);
        samples[kept++] = samples[i];
    }
    timeline->count = kept;
    timeline->interval *= 2;
}

static void add_sample(Timeline *timeline, Soak *soak, Seconds at)
{
    const SoakShared *shared = &soak->shared;
    TimelineSample sample = {
        .at = at,
        .ticks = soak->tick_ms.count,
        .tick_time = soak->tick_time,
        .game_time = shared->game_time,
        .watched_time = shared->watched_time,
        .frames = shared->frames,
        .starved_frames = shared->starved_frames,
        .slowest_tick = soak->slowest_tick,
        .resident_kib = resident_kib(),
    };
    soak->slowest_tick = 0;
    for (const SoakClient *it = soak->players; it < soak->players + soak->def.clients; it++) {
        sample.bytes += soak_client_bytes_down(it);
        sample.players += it->session && it->is_playing;
        sample.player_time += it->time_present + (it->session ? soak->now - it->session_start : 0);
    }
    timeline->samples[timeline->count++] = sample;
}

void timeline_start(Timeline *timeline, Soak *soak, Seconds duration)
{
    /* This touches every page, or the samples would count as memory growth. */
    memset(timeline, 0, sizeof *timeline);
    timeline->interval = fmin(duration / 8, 1);
    add_sample(timeline, soak, 0);
}

void timeline_update(Timeline *timeline, Soak *soak, Seconds at)
{
    if (at - timeline->samples[timeline->count - 1].at >= timeline->interval) {
        add_sample(timeline, soak, at);
        if (timeline->count == TIMELINE_MAX_SAMPLES - 1) {
            halve(timeline);
        }
    }
}

void timeline_finish(Timeline *timeline, Soak *soak, Seconds at)
{
    /* A rate over a very short span is noise, so that span joins the one before it. */
    const TimelineSample *last = &timeline->samples[timeline->count - 1];
    if (timeline->count > 1 && at - last->at < timeline->interval / 2) {
        soak->slowest_tick = fmax(soak->slowest_tick, last->slowest_tick);
        timeline->count--;
    }
    add_sample(timeline, soak, at);
}

int64_t timeline_resident_kib(const Timeline *timeline, double fraction)
{
    const TimelineSample *last = &timeline->samples[timeline->count - 1];
    const TimelineSample *sample = timeline->samples;
    while (sample < last && sample->at < fraction * last->at) {
        sample++;
    }
    return sample->resident_kib;
}

#include "soak/report.h"

#include <inttypes.h>

#include "base/json.h"

static void add_player(Report *report, const SoakClient *player)
{
    /* Average over at least 1 s, the period that --rate limits. */
    double kbit = (double)soak_client_bytes_down(player) * 8 / 1000 / fmax(player->time_present, 1);
    report->kbit_mean += kbit / report->clients;
    report->kbit_max = fmax(report->kbit_max, kbit);
    report->joined += player->has_joined;
    report->encrypted += player->has_joined && !player->was_plain;
    report->dropped += player->was_dropped;
    report->snapshots += player->snapshots;
    report->mismatches += player->mismatches;

    if (report->passed && player->mismatches > 0) {
        report->passed =
            FAIL(&report->failure, "%s decoded a state that the server did not send", player->name);
    } else if (report->passed && player->has_failed) {
        report->passed = FAIL(&report->failure, "%s: %s", player->name, player->failure.text);
    }
}

Report report_make(const Soak *soak)
{
    const SoakShared *shared = &soak->shared;
    const double frames = fmax((double)shared->frames, 1);
    Report report = {
        .passed = true,
        .clients = soak->def.clients,
        .joins = shared->joins,
        .resumes = shared->resumes,
        .jumps = shared->jumps,
        .kbit_peak = shared->peak_kbit,
        .sheep_tracked_min = shared->min_tracked < INT32_MAX ? shared->min_tracked : 0,
        .sheep_as_density = shared->density_sheep,
        .sheep = soak->sheep,
        .home = soak->home_best,
        .rounds = soak->rounds_finished,
        .sheep_tracked_mean = (double)shared->tracked_sheep / frames,
        .starved_percent = 100 * (double)shared->starved_frames / frames,
        .join_seconds_max = histogram_percentile(&shared->join_seconds, 100),
        .has_own_server = soak->host != NULL,
        .error_cm_p99 = histogram_percentile(&shared->errors_cm, 99),
        .error_cm_max = histogram_percentile(&shared->errors_cm, 100),
        .tick_ms_p50 = histogram_percentile(&soak->tick_ms, 50),
        .tick_ms_p99 = histogram_percentile(&soak->tick_ms, 99),
    };
    for (int i = 0; i < report.clients; i++) {
        add_player(&report, &soak->players[i]);
    }
    return report;
}

static void print_advice(const Report *report, FILE *out)
{
    if (report->has_own_server && report->tick_ms_p99 > 1000 * TICK_SECONDS) {
        fputs("Advice: ticks take longer than their 33 ms, so the game runs slow. Use fewer sheep "
              "or players.\n",
              out);
    }
    if (report->starved_percent > 1) {
        fputs("Advice: players would see stutter. Look for loss on the link, or an overloaded "
              "server.\n",
              out);
    }
    if (report->resumes > 0) {
        fputs("Advice: some connections broke for seconds and were resumed. Look for outages or a "
              "stalling server.\n",
              out);
    }
    if (report->snapshots > 0 && report->home == 0 &&
        report->sheep_tracked_mean < 0.9 * fmin(report->sheep, 1000)) {
        fputs("Advice: players are sent fewer than the nearest 1,000 sheep. Raise the server's "
              "--rate, if the link has room.\n",
              out);
    }
}

void report_print(const Report *report, FILE *out)
{
    fprintf(out, "%s after %.0f s\n", report->passed ? "PASSED" : "FAILED", report->duration);
    fprintf(
        out,
        "  players    %d of %d joined, %d dropped; %d joins, the slowest in %.2f s; %d resumed\n",
        report->joined, report->clients, report->dropped, report->joins, report->join_seconds_max,
        report->resumes);
    fprintf(out, "  sheep      %d of %d home in the best round; rounds finished: %d\n",
            report->home, report->sheep, report->rounds);
    fprintf(out, "  snapshots  %" PRId64 " decoded, %" PRId64 " mismatched; %.0f sheep tracked\n",
            report->snapshots, report->mismatches, report->sheep_tracked_mean);
    fprintf(out, "  link       %.1f kbit/s a client, %.1f at most, %.1f in the busiest second\n",
            report->kbit_mean, report->kbit_max, report->kbit_peak);
    fprintf(out, "  encrypted  %d of %d players\n", report->encrypted, report->joined);
    fprintf(out, "  motion     %.2f%% of frames starved; jumps: %d\n", report->starved_percent,
            report->jumps);
    if (report->has_own_server) {
        fprintf(out, "  server     tick %.2f ms, %.2f ms at p99; memory grew by %" PRId64 " KiB\n",
                report->tick_ms_p50, report->tick_ms_p99, report->memory_growth_kib);
        fprintf(out, "  accuracy   sheep shown within %.1f cm of the server's, at p99\n",
                report->error_cm_p99);
    }
    print_advice(report, out);
}

void report_print_json(const Report *report)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "passed", report->passed);
    if (!report->passed) {
        cJSON_AddStringToObject(json, "reason", report->failure.text);
    }
    json_add_float(json, "seconds", report->duration);
    json_add_int(json, "clients", report->clients);
    json_add_int(json, "joined", report->joined);
    json_add_int(json, "encrypted", report->encrypted);
    json_add_int(json, "dropped", report->dropped);
    json_add_int(json, "mismatches", report->mismatches);
    json_add_int(json, "snapshots", report->snapshots);
    json_add_int(json, "sheep", report->sheep);
    json_add_int(json, "home", report->home);
    json_add_int(json, "rounds", report->rounds);
    json_add_int(json, "joins", report->joins);
    json_add_int(json, "resumes", report->resumes);
    json_add_float(json, "join_seconds_max", report->join_seconds_max);
    json_add_float(json, "kbit_per_client_mean", report->kbit_mean);
    json_add_float(json, "kbit_per_client_max", report->kbit_max);
    json_add_float(json, "kbit_busiest_second", report->kbit_peak);
    json_add_float(json, "sheep_tracked_mean", report->sheep_tracked_mean);
    json_add_int(json, "sheep_tracked_min", report->sheep_tracked_min);
    json_add_int(json, "sheep_as_density", report->sheep_as_density);
    json_add_int(json, "jumps", report->jumps);
    json_add_float(json, "starved_percent", report->starved_percent);
    if (report->has_own_server) {
        json_add_float(json, "error_cm_p99", report->error_cm_p99);
        json_add_float(json, "error_cm_max", report->error_cm_max);
        json_add_float(json, "tick_ms_p50", report->tick_ms_p50);
        json_add_float(json, "tick_ms_p99", report->tick_ms_p99);
        json_add_int(json, "memory_growth_kib", report->memory_growth_kib);
    }
    json_print(json);
}

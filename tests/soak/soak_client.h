/* One headless player: a real session, driven by the bot herder, that measures what it is shown.
 * With churn it leaves now and then, and joins again as a newcomer. */
#pragma once

#include "base/histogram.h"
#include "recording/trace_csv.h"
#include "soak/bot_driver.h"
#include "soak/ground_truth.h"
#include "soak/udp_proxy.h"

/* What all the players of a soak share, and add their measurements to. */
typedef struct SoakShared {
    const char *server, *password;
    Seconds churn;   /* the mean stay; 0 for ever */
    Seconds timeout; /* for the server's first answer */
    bool is_ending;  /* nobody comes or goes any more */
    BotNavData nav;
    const GroundTruth *truth; /* NULL with someone else's server */

    int64_t frames, starved_frames, tracked_sheep;
    Histogram errors_cm, join_seconds;
    int joins, resumes;
    int jumps;         /* of a playback clock */
    int min_tracked;   /* by any player, once its picture had filled in */
    int density_sheep; /* about how many the last to leave had on its density map */
    double peak_kbit;  /* to one player in one second */
} SoakShared;

typedef struct SoakClient {
    char name[PLAYER_NAME_SIZE];
    Transport *transport; /* owned, as is the relay */
    UdpProxy *proxy;      /* NULL on a perfect or an in-memory link */
    TraceCsv *trace;      /* NULL for all but the first */
    Random random;

    Session *session; /* NULL between stays */
    BotAi ai;
    WorldView view;
    TickTimer screen;
    bool is_playing;
    Seconds arrived_at, changes_at; /* when this stay began, and when it or the pause will end */
    Tick shown_tick;
    Seconds playing_since, second_began;
    int64_t second_base; /* the bytes that it had been sent by then */

    bool has_joined;
    bool has_failed;  /* for good, with the reason in `failure` */
    bool was_dropped; /* it failed after getting in */
    Error failure;
    int64_t snapshots, mismatches; /* of the stays that are over */
    Seconds time_present;
} SoakClient;

void soak_client_update(SoakClient *player, SoakShared *shared, Seconds now);

/* False while it is joining, or has lost the server. */
bool soak_client_is_settled(const SoakClient *player, Seconds now);

/* Ends the last stay and judges it. Keep calling soak_client_update while goodbyes are pending. */
void soak_client_finish(SoakClient *player, SoakShared *shared, Seconds now);

void soak_client_free(SoakClient *player);

/* With headers, as the server sent it where that can be seen, and else as it arrived. */
int64_t soak_client_bytes_down(const SoakClient *player);

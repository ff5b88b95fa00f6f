#include "host/status_responder.h"

#include "base/text.h"
#include "host/client_table.h"
#include "host/control.h"
#include "protocol/status.h"

static bool may_answer(Beacon *beacon, Address from, Seconds now)
{
    if (address_is_loopback(from)) {
        return allowance_take(&beacon->loopback, now, 50, 50);
    }
    const uint32_t bucket = (from.host * 2654435761U >> 16) % BEACON_BUCKETS;
    return allowance_take(&beacon->by_address[bucket], now, 4, 12) &&
           allowance_take(&beacon->strangers, now, 200, 200);
}

bool beacon_answer(Host *host, Address from, Bytes question, Wire *answer, Seconds now)
{
    Wire reader = wire_reader(question);
    uint32_t nonce = 0;
    if (!status_code_question(&reader, &nonce) || !may_answer(&host->beacon, from, now)) {
        return false;
    }
    while (host->beacon.instance == 0) {
        password_random(&host->beacon.instance, sizeof host->beacon.instance);
    }
    ServerStatus status = {
        .protocol = PROTOCOL_VERSION,
        .instance = host->beacon.instance,
        .has_password = host->lock.is_set,
        .players = control_player_count(host),
        .max_players = host->settings.max_players,
        .bots = game_bot_count(host->game),
        .sheep = host->game->flock_def.capacity,
        .home = game_sheep_home(host->game),
        .version = MUSTER_VERSION,
    };
    text_copy_plain(status.name, sizeof status.name, host->name);
    text_copy_plain(status.scenario, sizeof status.scenario, host->game->scenario.name);
    return status_code_answer(answer, &nonce, &status);
}

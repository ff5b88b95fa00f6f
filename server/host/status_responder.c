#include "host/status_responder.h"

#include "base/utf8.h"
#include "host/client_table.h"
#include "host/control.h"
#include "protocol/status.h"

static bool may_answer(StatusResponder *responder, Address from, Seconds now)
{
    if (address_is_loopback(from)) {
        return token_bucket_take(&responder->loopback, now, 50, 50);
    }
    const uint32_t bucket = (from.host * 2654435761U >> 16) % STATUS_RESPONDER_BUCKETS;
    return token_bucket_take(&responder->by_address[bucket], now, 4, 12) &&
           token_bucket_take(&responder->strangers, now, 200, 200);
}

bool status_responder_answer(Host *host, Address from, Bytes question, Wire *answer, Seconds now)
{
    Wire reader = wire_reader(question);
    uint32_t nonce = 0;
    if (!status_code_request(&reader, &nonce) || !may_answer(&host->responder, from, now)) {
        return false;
    }
    while (host->responder.instance == 0) {
        auth_random(&host->responder.instance, sizeof host->responder.instance);
    }
    ServerStatus status = {
        .protocol = PROTOCOL_VERSION,
        .instance = host->responder.instance,
        .has_password = host->auth_guard.is_set,
        .players = host_player_count(host),
        .max_players = host->settings.max_players,
        .bots = game_bot_count(host->game),
        .sheep = host->game->flock->def.capacity,
        .home = game_sheep_home(host->game),
        .version = MUSTER_VERSION,
    };
    utf8_copy_plain(status.name, sizeof status.name, host->name);
    utf8_copy_plain(status.scenario, sizeof status.scenario, host->game->scenario.name);
    return status_code_response(answer, &nonce, &status);
}

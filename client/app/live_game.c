#include "app/live_game.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/text.h"
#include "udp/udp_transport.h"

enum { FAREWELL_STEPS = 30, FIRST_SNAPSHOTS = 6 };

static const Seconds farewell_step = 0.01;
static const Seconds own_patience = 60; /* it is there, however busy */

static void dial(Visit *visit, Seconds now)
{
    visit->transport = udp_client(visit->server_address, &visit->ending);
    if (!visit->transport) {
        visit->status = EXIT_FAILED;
        return;
    }
    const ConnectionDef def = {visit->transport, visit->address,
                               visit->name,      visit->password,
                               visit->spectates, visit_is_own(visit) ? own_patience : 0};
    visit->session = session_create(&def, now);
}

Visit *visit_start(const VisitDef *def, Seconds now)
{
    Visit *visit = NEW(Visit, 1);
    visit->address = memory_copy_text(def->address ? def->address : "your own server");
    visit->name = memory_copy_text(def->name);
    visit->password = memory_copy_text(def->password);
    visit->spectates = def->spectates;
    visit->started_at = now;
    if (def->address) {
        visit->status =
            address_parse(def->address, DEFAULT_PORT, &visit->server_address, &visit->ending);
        return visit;
    }
    char farm[2 * PLAYER_NAME_SIZE];
    char name[PLAYER_NAME_SIZE];
    snprintf(farm, sizeof farm, "%s's farm", *def->name ? def->name : "Somebody");
    text_copy_plain(name, sizeof name, farm);
    const OwnServerDef own = {def->world, def->port, name, visit->password};
    visit->status =
        own_server_start(&visit->server, &own, &visit->ending) ? EXIT_DONE : EXIT_FAILED;
    return visit;
}

void visit_end(Visit *visit)
{
    if (!visit) {
        return;
    }
    Seconds now = visit->now;
    if (visit->session) {
        session_leave(visit->session, now);
        for (int i = 0; i < FAREWELL_STEPS && visit->transport->goodbyes_pending > 0; i++) {
            udp_wait(visit->transport, farewell_step);
            session_receive(visit->session, now += farewell_step);
        }
    }
    session_destroy(visit->session);
    transport_destroy(visit->transport);
    child_free(&visit->server);
    view_free(&visit->view);
    free(visit->address);
    free(visit->name);
    free(visit->password);
    free(visit);
}

void visit_receive(Visit *visit, Seconds now)
{
    visit->now = now;
    if (visit->status == EXIT_DONE && visit_is_own(visit)) {
        child_pump(&visit->server, 0);
        if (visit->server.status != CHILD_RUNNING) {
            visit->status = own_server_explain(&visit->server, &visit->ending);
        } else if (!visit->session && own_server_address(&visit->server, &visit->server_address)) {
            dial(visit, now);
        }
    }
    /* Not until the clock has been read again, so that a slow look-up uses up no patience. */
    if (visit->status == EXIT_DONE && !visit_is_own(visit) && !visit->session &&
        now > visit->started_at) {
        dial(visit, now);
    }
    if (visit->status == EXIT_DONE && visit->session) {
        session_receive(visit->session, now);
        if (visit->session->connection.state == CONNECTION_ENDED) {
            visit->status = EXIT_FAILED;
            visit->ending = visit->session->connection.ending;
        }
    }
}

void visit_send(Visit *visit, Levers *levers, Intent intent, Seconds now)
{
    while (visit->session && session_input_is_due(visit->session, now)) {
        intent.controls = levers_take(levers);
        session_send_input(visit->session, &intent, now);
    }
}

bool visit_look(Visit *visit, Controls controls, Seconds now)
{
    Session *session = visit->session;
    TickTime time = 0;
    if (!session || !session_time(session, now, &time) || !session->news.has_round) {
        return false;
    }
    /* A snapshot holds half of the sheep, so the very first picture would be half empty. */
    if (session->snapshots >= FIRST_SNAPSHOTS && session_view(session, time, &visit->view)) {
        visit->viewed_settings = session->news.settings;
    }
    const int own = session_own_id(session);
    if (own >= 0) {
        visit->view.has_excavator[own] = true;
        visit->view.excavators[own] = session_own(session, controls, now);
    }
    return visit->viewed_settings == session->news.settings;
}

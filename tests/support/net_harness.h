/* A real host and real sessions in one process, on a virtual clock: a minute of play takes a moment
 * and does not depend on how busy the machine is. Whatever goes wrong fails the test.
 *
 *     Rig *rig = rig_create(&(RigDef){.world.scenario = "crowd"});
 *     RigPlayer *ann = rig_seat(rig, &(RigPlayerDef){.name = "Ann", .faults.latency = 0.1});
 *     ann->intent.controls.drive = CONTROL_FULL;
 *     rig_run(rig, 2);
 */
#pragma once

#include "host/host.h"
#include "session/session.h"
#include "soak/udp_proxy.h"
#include "support/testing.h"

enum { RIG_MOST_ENDS = 300 };

#define RIG_STEP (TICK_SECONDS / 2)

/* Zero means the default, in the settings too. */
typedef struct RigDef {
    WorldOptions world;
    const char *scenario_text; /* instead of world.scenario */
    HostSettings settings;
    Tick first_tick;
    bool uses_sockets; /* ENet on loopback, through a relay each, instead of the net in memory */
} RigDef;

/* One client's way to the host. Change the faults at any time. */
typedef struct RigLink {
    LinkFaults faults;
    Transport *transport;
    Relay *relay; /* only with sockets */
} RigLink;

typedef struct RigPlayerDef {
    const char *name, *password;
    bool spectates;
    LinkFaults faults;
    uint32_t host; /* its address, on the net in memory; loopback by default */
} RigPlayerDef;

typedef struct RigPlayer {
    RigLink link;
    Session *session;
    Intent intent;     /* sent every tick */
    bool is_suspended; /* its process is stopped */
    bool has_view;
    View view; /* as of the last step */
} RigPlayer;

/* A connection with no session behind it, which says whatever a test tells it to. */
typedef struct RigPuppet {
    RigLink link;
    Peer peer;
    bool has_ended;
    uint32_t goodbye;
    int counts[UINT8_MAX + 1]; /* of the messages that it has heard, by kind */
    Challenge challenge;
    Welcome welcome;
    uint8_t setting; /* the serial */
} RigPuppet;

typedef struct Rig {
    Game *game;
    Transport *transport;
    Host *host;
    Address address; /* only with sockets */
    Seconds now;
    bool is_suspended; /* the server's process is stopped */

    Metronome metronome;
    RigPlayer *players[RIG_MOST_ENDS];
    RigPuppet *puppets[RIG_MOST_ENDS];
    int player_count, puppet_count;
} Rig;

/* Also hides log lines below errors. The rig owns its players and puppets. */
Rig *rig_create(const RigDef *def);
void rig_destroy(Rig *rig);

/* Runs the host and every client once, RIG_STEP later. */
void rig_step(Rig *rig);
void rig_run(Rig *rig, Seconds duration);

/* Starts to join. */
RigPlayer *rig_join(Rig *rig, const RigPlayerDef *def);

/* Joins, and runs until it has a picture. */
RigPlayer *rig_seat(Rig *rig, const RigPlayerDef *def);

/* Runs until the player is live or has given up, and returns how long that took. */
Seconds rig_settle(Rig *rig, const RigPlayer *player);

/* The server's side of the player's excavator. */
Machine *rig_machine(const Rig *rig, const RigPlayer *player);

/* Connects from that address, or from loopback for 0, and says nothing. */
RigPuppet *rig_puppet(Rig *rig, uint32_t host);
void rig_puppet_send(const Rig *rig, RigPuppet *puppet, Delivery delivery, const Message *message);

/* Sends a Hello, with a token or NULL, and runs for long enough to hear a prompt answer. */
void rig_puppet_greet(Rig *rig, RigPuppet *puppet, const uint8_t *token);

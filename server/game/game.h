/* The whole world, a tick at a time: excavators, then the flock, then the round. It knows nothing
 * of the network, the clock or the log, and the same options and controls give the same result.
 * Games share nothing but their workers, so each may be on a thread of its own. */
#pragma once

#include "game/bots.h"
#include "game/scoring.h"
#include "game/spawn.h"
#include "world/game_rules.h"

typedef struct Round {
    int number; /* from 0 */
    Outcome outcome;
    Tick start, end; /* the end is set once there is an outcome */
    Tick next;       /* when the next round starts; the room sets it once there is an outcome */
    int home[TRIBE_COUNT];
    Winner winner;          /* set with the outcome, in versus */
    PlayState play_state;   /* set it freely; `start` moves on while the clock stands */
    int most_drivers;       /* at once, in play */
    bool has_altered_rules; /* at some time, sheep moved by other rules than the scenario's */
} Round;

/* Read it freely. Set only the controls and the pointer of a player's excavator. */
typedef struct Game {
    Scenario scenario;
    Map map;
    Walls *walls;
    Routes *routes;
    Flock *flock; /* holds the rules in force, which carry over to the next round */
    EntityTable entities;
    Round round;
    Tick tick; /* runs on across rounds */
    int sheep[TRIBE_COUNT];

    Bots *bots;
    Skill skill;                       /* of every bot; it may be changed between ticks */
    int waiting_bots, waiting_fillers; /* there is no room for them in the table */
    SheepCredit *credits;
    FlockCentres centres;
    int prepared_round;  /* for which the sheep were placed */
    bool has_sampled;    /* in some tick, sheep were too packed for exact sums */
    bool is_overcrowded; /* some excavator started on top of something */
    bool has_warned_of_sampling, has_warned_of_crowding;
    int waiting_when_warned;
} Game;

/* Starts the first round, with the options' bots, skill, threads and vector width. It takes the
 * scenario over, even on failure, which gives NULL. `workers` must outlive the game; with NULL, the
 * calling thread does all the work. */
Game *game_create(Scenario *scenario, const WorldOptions *options, Workers *workers, Error *error);

/* scenario_load, then game_create. */
Game *game_load(const WorldOptions *options, Day today, Workers *workers, Error *error);

void game_destroy(Game *game);

/* Makes it as game_create would with this seed and no bots. A failure changes nothing. */
bool game_restart(Game *game, int64_t seed, Error *error);

/* Returns the new excavator's id, or -1 if the game is full. A player takes a bot's place, if need
 * be. A bot with no place waits, and comes in when there is one. */
int game_join(Game *game, DriverKind driver);
void game_leave(Game *game, int id);

/* A finished round keeps moving, without scoring, until game_next_round. */
void game_step(Game *game);
void game_next_round(Game *game);

/* Sets each player's controls to what a bot would do in its place. Call it once a tick. */
void game_drive_for_players(Game *game);

/* Gives each thing that has gone wrong in play once, for the caller to show. Ask after a step. */
bool game_take_warning(Game *game, Error *warning);

/* Places a new game's sheep for that round. It is optional, and saves game_continue_from that work,
 * which can take seconds. */
void game_prepare_round(Game *game, int number);

/* Starts a round that carries on from `old`: its ticks, its count of rounds, and its players and
 * bots, under the same ids and with the same skill. The game must be new, and its own bots are
 * dropped. Bots give way to its parked excavators. */
void game_continue_from(Game *game, const Game *old);

/* These exclude filler bots. The count is of those on the field, and the rest wait. */
int game_bot_count(const Game *game);
void game_set_bot_count(Game *game, int count);

int game_sheep_home(const Game *game);

/* Why the round cannot end, whatever anyone does, such as "it has no sheep and no time limit".
 * NULL if it may end. */
const char *game_why_endless(const Game *game);

/* An excavator or a sheep. state_hash covers these bytes, so the layout is fixed. */
typedef struct Body {
    int32_t is_sheep, id, tribe;
    Vec2 position, velocity;
} Body;

typedef void BodyVisitor(void *context, const Body *body);

/* Visits the excavators, then the sheep that are not home, each in order of id. */
void game_visit_bodies(const Game *game, BodyVisitor *visit, void *context);

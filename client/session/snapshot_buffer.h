/* The client's copy of the world: the last two seconds of decoded frames, and the density map. */
#pragma once

#include "protocol/density.h"
#include "protocol/message.h"
#include "protocol/snapshot.h"

/* Zero it to start. */
typedef struct Replica {
    Frame frames[FRAME_HISTORY]; /* by tick */
    Frame scratch;
    bool has_frames;
    Tick newest;
    uint16_t round;   /* of the newest frame */
    Tick round_start; /* as far as is known */
    bool has_ack[2];
    Tick acks[2]; /* the newest even and odd frames, for the server to use as baselines */

    bool is_whole; /* every sheep is tracked, and the density is not kept up */
    DensityCell density[DENSITY_MAX_SIDE][DENSITY_MAX_SIDE]; /* by row, then column */
} Replica;

typedef enum Decoded {
    DECODED_NEWEST,
    DECODED_LATE,     /* stored, but a newer one came first */
    DECODED_NOTHING,  /* a repeat, or too old to use */
    DECODED_MISMATCH, /* not what the server meant */
} Decoded;

/* Also leaves it as new. */
void replica_free(Replica *replica);

/* `own` is the client's excavator, which a snapshot carries apart from the frame. */
Decoded replica_take_snapshot(Replica *replica, const Snapshot *snapshot, const Map *map, int own,
                              Tick *tick);

/* Dates the newest round by the news, in case its first frames were lost. */
void replica_take_round(Replica *replica, const RoundNews *news);

void replica_take_density(Replica *replica, const DensityRow *row, const Map *map);

/* NULL if that tick was lost, or is too old. */
const Frame *replica_frame(const Replica *replica, Tick tick);

/* Plays a recording: like a session, it gives a game state and a view at any moment. */
#pragma once

#include "recording/reader.h"
#include "session/game_state.h"
#include "session/interpolation.h"

/* Read the first group freely. */
typedef struct Replay {
    GameState game_state; /* chat is stamped with its time in the recording */
    WorldView view;       /* with every sheep, however many */
    Seconds length;       /* without pauses and other gaps */

    RecordingReader *recording;
    int level_generation; /* as last seen */
    int64_t target;       /* the reader is at the first tick at or after this position */
    Excavator previous[EXCAVATOR_MAX];
    bool has_previous[EXCAVATOR_MAX];
} Replay;

/* NULL if it cannot be opened, or holds nothing to show. It starts at its first moment.
 * recording_reader_check tells whether a part of it is damaged. */
Replay *replay_open(const char *path, Error *error);

/* As replay_open. Takes ownership of the reader, even on failure. */
Replay *replay_create(RecordingReader *reader, Error *error);

void replay_close(Replay *replay);

/* Fills in when each round but the first starts, to a second, and returns how many there are. It
 * leaves the replay at its first moment. */
int replay_find_rounds(Replay *replay, Seconds *starts, int capacity);

/* Moves to `at`, from 0 to the length, in either direction. A jump costs at most a second's
 * decoding. False, with the view as it was, if nothing from there on can be read. */
bool replay_show(Replay *replay, Seconds at);

/* Shows a recording as a session shows a game: news, and a view at any moment.
 *
 *     if (replay_show(replay, at)) draw(&replay->news, &replay->view);
 */
#pragma once

#include "recording/reader.h"
#include "session/game_state.h"
#include "session/interpolation.h"

/* Read the first group freely. */
typedef struct Replay {
    GameState game_state; /* chat is stamped with its time in the recording; `level_generation`
                             rises at a new map */
    WorldView view;       /* with every sheep, however many */
    Seconds length;

    RecordingReader *recording;
    int level_generation; /* as last seen */
    Tick reached_for;     /* the recording stands at the first tick from this one on */
    Excavator earlier[EXCAVATOR_MAX];
    bool has_earlier[EXCAVATOR_MAX];
} Replay;

/* NULL if it cannot be opened, or holds nothing to show. It starts at its first moment.
 * recording_reader_check tells whether a part of it is damaged. */
Replay *replay_open(const char *path, Error *error);

/* As replay_open. It takes the recording over, even on failure. */
Replay *replay_create(RecordingReader *recording, Error *error);

void replay_close(Replay *replay);

/* Moves to `at`, from 0 to the length, in either direction. A jump costs at most a second's
 * decoding. False, with the view as it was, if nothing from there on can be read. */
bool replay_show(Replay *replay, Seconds at);

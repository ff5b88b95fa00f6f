/* Packs a frame as its difference from a baseline that the client already has, or from none.
 * Each sheep is predicted to carry on as it was moving, and only the surprise is sent. */
#pragma once

#include "protocol/snapshot.h"
#include "protocol/wire.h"

/* Also works out each sheep's motion, as the decoder will. False if it does not fit the buffer;
 * `baseline` may be NULL. */
bool snapshot_delta_encode(Snapshot *snapshot, const Snapshot *baseline, Wire buffer, Bytes *coded);

/* The frame must have been started with its tick. False if the bytes break a limit; other damage
 * shows in the checksum. */
bool snapshot_delta_decode(Snapshot *snapshot, const Snapshot *baseline, Bytes coded);

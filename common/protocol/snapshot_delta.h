/* Delta compression of a snapshot against an acknowledged baseline, or against none. Each sheep is
 * predicted to keep its velocity, and only the residual is sent. */
#pragma once

#include "protocol/snapshot.h"
#include "protocol/wire.h"

/* Also sets each sheep's motion, as the decoder will. False if it does not fit the buffer.
 * `baseline` may be NULL. */
bool snapshot_delta_encode(Snapshot *snapshot, const Snapshot *baseline, Wire buffer, Bytes *coded);

/* Call snapshot_start first. False if a value is out of range; other damage shows in the
 * checksum. */
bool snapshot_delta_decode(Snapshot *snapshot, const Snapshot *baseline, Bytes coded);

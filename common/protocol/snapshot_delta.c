#include "protocol/snapshot_delta.h"

#include "base/memory.h"
#include "protocol/range_coder.h"

enum { MAX_MOTION = 16000, TURN_BITS = 10 };

/* Sheep of like speed have like residuals, so each pace has its own probabilities. */
typedef enum Pace { PACE_UNKNOWN, PACE_STILL, PACE_SLOW, PACE_FAST, PACE_COUNT } Pace;

typedef struct Codec {
    RangeCoder coder;
    int age;
    bool failed;
    NumberProbability count, pose_id, pose_xy, cab, boom;
    BitProbability honking, kept, as_predicted[PACE_COUNT];
    NumberProbability across[PACE_COUNT], along[PACE_COUNT][3];
    NumberProbability added_id, added_xy;
} Codec;

static int bounded(Codec *codec, int value, int low, int high)
{
    codec->failed |= value < low || value > high;
    return clamp_int(value, low, high);
}

static int on_field(Codec *codec, int value, int grid)
{
    return bounded(codec, value, -MAP_MAX_SIZE * grid / 2, MAP_MAX_SIZE * grid / 2);
}

static int code_coordinate(Codec *codec, NumberProbability *probability, int value, int previous,
                           int grid)
{
    const int delta = range_coder_signed(&codec->coder, probability, value - previous);
    return on_field(codec, previous + delta, grid);
}

/* Relative to the previous excavator. */
static void code_pose(Codec *codec, SnapshotExcavator *pose, const SnapshotExcavator *previous)
{
    RangeCoder *coder = &codec->coder;
    int skipped = range_coder_number(coder, &codec->pose_id, pose->id - previous->id - 1);
    pose->id = bounded(codec, previous->id + 1 + skipped, 0, EXCAVATOR_MAX - 1);
    pose->x = code_coordinate(codec, &codec->pose_xy, pose->x, previous->x, EXCAVATOR_GRID);
    pose->y = code_coordinate(codec, &codec->pose_xy, pose->y, previous->y, EXCAVATOR_GRID);
    pose->heading = (int32_t)range_coder_raw_bits(coder, (uint32_t)pose->heading, TURN_BITS);
    pose->cab = bounded(codec, range_coder_number(coder, &codec->cab, pose->cab), 0,
                        SNAPSHOT_TURN_STEPS - 1);
    pose->boom =
        bounded(codec, range_coder_number(coder, &codec->boom, pose->boom), 0, SNAPSHOT_BOOM_STEPS);
    pose->honking = range_coder_bit(coder, &codec->honking, pose->honking);
}

static void code_poses(Codec *codec, Snapshot *snapshot)
{
    int count =
        bounded(codec, range_coder_number(&codec->coder, &codec->count, snapshot->excavator_count),
                0, EXCAVATOR_MAX);
    RESERVE(snapshot->excavators, snapshot->excavator_capacity, count);
    const SnapshotExcavator origin = {.id = -1};
    int i = 0;
    for (; i < count && !codec->failed; i++) {
        if (i >= snapshot->excavator_count) {
            snapshot->excavators[i] = (SnapshotExcavator){0};
        }
        code_pose(codec, &snapshot->excavators[i], i > 0 ? &snapshot->excavators[i - 1] : &origin);
    }
    snapshot->excavator_count = i;
}

/* Rounds halves away from zero. */
static int divide(int value, int divisor)
{
    return (value + (value < 0 ? -divisor : divisor) / 2) / divisor;
}

static Pace pace_of(const SnapshotSheep *sheep)
{
    if (sheep->motion_x == MOTION_UNKNOWN) {
        return PACE_UNKNOWN;
    }
    int motion = abs(sheep->motion_x) + abs(sheep->motion_y);
    if (motion == 0) {
        return PACE_STILL;
    }
    return motion < MOTION_SCALE ? PACE_SLOW : PACE_FAST;
}

static int16_t motion_between(int from, int to, int age)
{
    return (int16_t)clamp_int(divide((to - from) * MOTION_SCALE, age), -MAX_MOTION, MAX_MOTION);
}

/* The travel along the main axis that keeps the speed, given `aside` across it. */
static int along_at_same_speed(int along, int across, int aside)
{
    const int64_t square =
        (int64_t)along * along + (int64_t)across * across - (int64_t)aside * aside;
    const int length = square > 0 ? (int)sqrt((double)square) : 0;
    return along < 0 ? -length : length;
}

/* A sheep turns more readily than it changes speed, so its travel across its main axis is coded
 * first, and predicts its travel along it. */
static void code_known_sheep(Codec *codec, SnapshotSheep *sheep, const SnapshotSheep *before)
{
    RangeCoder *coder = &codec->coder;
    const Pace pace = pace_of(before);
    const int drift[] = {pace == PACE_UNKNOWN ? 0 : before->motion_x * codec->age,
                         before->motion_y * codec->age};
    const int along = abs(drift[1]) > abs(drift[0]);
    int predicted[] = {divide(drift[0], MOTION_SCALE), divide(drift[1], MOTION_SCALE)};
    int travel[] = {sheep->x - before->x, sheep->y - before->y};

    if (range_coder_bit(coder, &codec->as_predicted[pace],
                        travel[0] == predicted[0] && travel[1] == predicted[1])) {
        travel[0] = predicted[0];
        travel[1] = predicted[1];
    } else {
        int residual =
            range_coder_signed(coder, &codec->across[pace], travel[!along] - predicted[!along]);
        int size = (residual != 0) + (abs(residual) > codec->age);
        travel[!along] = predicted[!along] + residual;
        if (pace == PACE_FAST && residual != 0) {
            predicted[along] = divide(
                along_at_same_speed(drift[along], drift[!along], travel[!along] * MOTION_SCALE),
                MOTION_SCALE);
        }
        travel[along] = predicted[along] + range_coder_signed(coder, &codec->along[pace][size],
                                                              travel[along] - predicted[along]);
    }
    sheep->id = before->id;
    sheep->x = on_field(codec, before->x + travel[0], SHEEP_GRID);
    sheep->y = on_field(codec, before->y + travel[1], SHEEP_GRID);
    sheep->motion_x = motion_between(before->x, sheep->x, codec->age);
    sheep->motion_y = motion_between(before->y, sheep->y, codec->age);
}

/* A sheep that the baseline lacks, relative to the previous such sheep. */
static void code_added_sheep(Codec *codec, SnapshotSheep *sheep, SnapshotSheep *previous)
{
    RangeCoder *coder = &codec->coder;
    int skipped = range_coder_number(coder, &codec->added_id, (sheep->id - previous->id) / 2 - 1);
    sheep->id = bounded(codec, previous->id + 2 * (skipped + 1), 0, MAP_MAX_SHEEP - 1);
    sheep->x = code_coordinate(codec, &codec->added_xy, sheep->x, previous->x, SHEEP_GRID);
    sheep->y = code_coordinate(codec, &codec->added_xy, sheep->y, previous->y, SHEEP_GRID);
    sheep->motion_x = MOTION_UNKNOWN;
    sheep->motion_y = 0;
    *previous = *sheep;
}

static SnapshotSheep first_reference(const Snapshot *snapshot)
{
    return (SnapshotSheep){.id = (int32_t)(snapshot->tick & 1) - 2};
}

bool snapshot_delta_encode(Snapshot *snapshot, const Snapshot *baseline, Wire buffer, Bytes *coded)
{
    Codec codec = {.coder = range_coder_start(buffer),
                   .age = baseline ? (int)(snapshot->tick - baseline->tick) : 0};
    code_poses(&codec, snapshot);

    SnapshotSheep *added[SNAPSHOT_MAX_SHEEP];
    int added_count = 0;
    int next = 0;
    for (int i = 0; baseline && i < baseline->sheep_count; i++) {
        const SnapshotSheep *before = &baseline->sheep[i];
        while (next < snapshot->sheep_count && snapshot->sheep[next].id < before->id) {
            added[added_count++] = &snapshot->sheep[next++];
        }
        if (range_coder_bit(&codec.coder, &codec.kept,
                            next < snapshot->sheep_count &&
                                snapshot->sheep[next].id == before->id)) {
            code_known_sheep(&codec, &snapshot->sheep[next++], before);
        }
    }
    while (next < snapshot->sheep_count) {
        added[added_count++] = &snapshot->sheep[next++];
    }

    SnapshotSheep previous = first_reference(snapshot);
    range_coder_number(&codec.coder, &codec.count, added_count);
    for (int i = 0; i < added_count; i++) {
        code_added_sheep(&codec, added[i], &previous);
    }
    *coded = range_coder_finish(&codec.coder);
    return !codec.coder.wire.failed;
}

bool snapshot_delta_decode(Snapshot *snapshot, const Snapshot *baseline, Bytes coded)
{
    Codec codec = {.coder = range_coder_start(wire_reader(coded)),
                   .age = baseline ? (int)(snapshot->tick - baseline->tick) : 0};
    code_poses(&codec, snapshot);

    SnapshotSheep known[SNAPSHOT_MAX_SHEEP];
    int known_count = 0;
    for (int i = 0; baseline && i < baseline->sheep_count && !codec.failed; i++) {
        if (range_coder_bit(&codec.coder, &codec.kept, false)) {
            known[known_count] = (SnapshotSheep){0};
            code_known_sheep(&codec, &known[known_count++], &baseline->sheep[i]);
        }
    }

    int added = bounded(&codec, range_coder_number(&codec.coder, &codec.count, 0), 0,
                        SNAPSHOT_MAX_SHEEP - known_count);
    snapshot_reserve_sheep(snapshot, known_count + added);
    SnapshotSheep previous = first_reference(snapshot);
    int next = 0;
    for (int i = 0; i < added && !codec.failed; i++) {
        SnapshotSheep new_sheep = {0};
        code_added_sheep(&codec, &new_sheep, &previous);
        while (next < known_count && known[next].id <= new_sheep.id) {
            codec.failed |= known[next].id == new_sheep.id;
            snapshot->sheep[snapshot->sheep_count++] = known[next++];
        }
        snapshot->sheep[snapshot->sheep_count++] = new_sheep;
    }
    while (next < known_count) {
        snapshot->sheep[snapshot->sheep_count++] = known[next++];
    }
    return !codec.failed;
}

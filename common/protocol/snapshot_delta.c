#include "protocol/snapshot_delta.h"

#include "base/memory.h"
#include "protocol/range_coder.h"

enum { MAX_MOTION = 16000, TURN_BITS = 10 };

/* Sheep that moved alike last time surprise alike, so each pace has odds of its own. */
typedef enum Pace { PACE_UNKNOWN, PACE_STILL, PACE_SLOW, PACE_FAST, PACE_COUNT } Pace;

typedef struct Codec {
    RangeCoder coder;
    int age;
    bool broken;
    NumberProbability count, pose_id, pose_place, cab, boom;
    BitProbability honking, kept, as_predicted[PACE_COUNT];
    NumberProbability across[PACE_COUNT], along[PACE_COUNT][3];
    NumberProbability newcomer_id, newcomer_place;
} Codec;

static int within(Codec *codec, int value, int low, int high)
{
    codec->broken |= value < low || value > high;
    return clamp_int(value, low, high);
}

static int on_field(Codec *codec, int value, int grid)
{
    return within(codec, value, -MAP_MAX_SIZE * grid / 2, MAP_MAX_SIZE * grid / 2);
}

/* Each against the one before it. */
static void code_pose(Codec *codec, SnapshotExcavator *pose, const SnapshotExcavator *previous)
{
    RangeCoder *coder = &codec->coder;
    int skipped = range_coder_number(coder, &codec->pose_id, pose->id - previous->id - 1);
    pose->id = within(codec, previous->id + 1 + skipped, 0, EXCAVATOR_MAX - 1);
    pose->x = on_field(
        codec, previous->x + range_coder_signed(coder, &codec->pose_place, pose->x - previous->x),
        EXCAVATOR_GRID);
    pose->y = on_field(
        codec, previous->y + range_coder_signed(coder, &codec->pose_place, pose->y - previous->y),
        EXCAVATOR_GRID);
    pose->heading = (int32_t)range_coder_raw_bits(coder, (uint32_t)pose->heading, TURN_BITS);
    pose->cab = within(codec, range_coder_number(coder, &codec->cab, pose->cab), 0,
                       SNAPSHOT_TURN_STEPS - 1);
    pose->boom =
        within(codec, range_coder_number(coder, &codec->boom, pose->boom), 0, SNAPSHOT_BOOM_STEPS);
    pose->honking = range_coder_bit(coder, &codec->honking, pose->honking);
}

static void code_poses(Codec *codec, Snapshot *snapshot)
{
    int count =
        within(codec, range_coder_number(&codec->coder, &codec->count, snapshot->excavator_count),
               0, EXCAVATOR_MAX);
    RESERVE(snapshot->excavators, snapshot->excavator_capacity, count);
    const SnapshotExcavator origin = {.id = -1};
    int i = 0;
    for (; i < count && !codec->broken; i++) {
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

/* Where a sheep that kept its speed would be along one axis, having gone `aside` on the other. */
static int along_at_same_speed(int along, int across, int aside)
{
    const int64_t square =
        (int64_t)along * along + (int64_t)across * across - (int64_t)aside * aside;
    const int length = square > 0 ? (int)sqrt((double)square) : 0;
    return along < 0 ? -length : length;
}

/* A sheep turns more readily than it changes speed. So its travel across its main axis goes first,
 * and tells what to expect along it. */
static void code_known_sheep(Codec *codec, SnapshotSheep *sheep, const SnapshotSheep *before)
{
    RangeCoder *coder = &codec->coder;
    const Pace pace = pace_of(before);
    const int drift[] = {pace == PACE_UNKNOWN ? 0 : before->motion_x * codec->age,
                         before->motion_y * codec->age};
    const int along = abs(drift[1]) > abs(drift[0]);
    int guess[] = {divide(drift[0], MOTION_SCALE), divide(drift[1], MOTION_SCALE)};
    int travel[] = {sheep->x - before->x, sheep->y - before->y};

    if (range_coder_bit(coder, &codec->as_predicted[pace],
                        travel[0] == guess[0] && travel[1] == guess[1])) {
        travel[0] = guess[0];
        travel[1] = guess[1];
    } else {
        int surprise =
            range_coder_signed(coder, &codec->across[pace], travel[!along] - guess[!along]);
        int size = (surprise != 0) + (abs(surprise) > codec->age);
        travel[!along] = guess[!along] + surprise;
        if (pace == PACE_FAST && surprise != 0) {
            guess[along] = divide(
                along_at_same_speed(drift[along], drift[!along], travel[!along] * MOTION_SCALE),
                MOTION_SCALE);
        }
        travel[along] = guess[along] + range_coder_signed(coder, &codec->along[pace][size],
                                                          travel[along] - guess[along]);
    }
    sheep->id = before->id;
    sheep->x = on_field(codec, before->x + travel[0], SHEEP_GRID);
    sheep->y = on_field(codec, before->y + travel[1], SHEEP_GRID);
    sheep->motion_x = motion_between(before->x, sheep->x, codec->age);
    sheep->motion_y = motion_between(before->y, sheep->y, codec->age);
}

/* Each against the newcomer before it. */
static void code_newcomer(Codec *codec, SnapshotSheep *sheep, SnapshotSheep *previous)
{
    RangeCoder *coder = &codec->coder;
    int skipped =
        range_coder_number(coder, &codec->newcomer_id, (sheep->id - previous->id) / 2 - 1);
    sheep->id = within(codec, previous->id + 2 * (skipped + 1), 0, MAP_MAX_SHEEP - 1);
    sheep->x = on_field(
        codec,
        previous->x + range_coder_signed(coder, &codec->newcomer_place, sheep->x - previous->x),
        SHEEP_GRID);
    sheep->y = on_field(
        codec,
        previous->y + range_coder_signed(coder, &codec->newcomer_place, sheep->y - previous->y),
        SHEEP_GRID);
    sheep->motion_x = MOTION_UNKNOWN;
    sheep->motion_y = 0;
    *previous = *sheep;
}

static SnapshotSheep before_first_newcomer(const Snapshot *snapshot)
{
    return (SnapshotSheep){.id = (int32_t)(snapshot->tick & 1) - 2};
}

bool snapshot_delta_encode(Snapshot *snapshot, const Snapshot *baseline, Wire buffer, Bytes *coded)
{
    Codec codec = {.coder = range_coder_start(buffer),
                   .age = baseline ? (int)(snapshot->tick - baseline->tick) : 0};
    code_poses(&codec, snapshot);

    SnapshotSheep *newcomers[SNAPSHOT_MAX_SHEEP];
    int newcomer_count = 0;
    int next = 0;
    for (int i = 0; baseline && i < baseline->sheep_count; i++) {
        const SnapshotSheep *before = &baseline->sheep[i];
        while (next < snapshot->sheep_count && snapshot->sheep[next].id < before->id) {
            newcomers[newcomer_count++] = &snapshot->sheep[next++];
        }
        if (range_coder_bit(&codec.coder, &codec.kept,
                            next < snapshot->sheep_count &&
                                snapshot->sheep[next].id == before->id)) {
            code_known_sheep(&codec, &snapshot->sheep[next++], before);
        }
    }
    while (next < snapshot->sheep_count) {
        newcomers[newcomer_count++] = &snapshot->sheep[next++];
    }

    SnapshotSheep previous = before_first_newcomer(snapshot);
    range_coder_number(&codec.coder, &codec.count, newcomer_count);
    for (int i = 0; i < newcomer_count; i++) {
        code_newcomer(&codec, newcomers[i], &previous);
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
    for (int i = 0; baseline && i < baseline->sheep_count && !codec.broken; i++) {
        if (range_coder_bit(&codec.coder, &codec.kept, false)) {
            known[known_count] = (SnapshotSheep){0};
            code_known_sheep(&codec, &known[known_count++], &baseline->sheep[i]);
        }
    }

    int newcomers = within(&codec, range_coder_number(&codec.coder, &codec.count, 0), 0,
                           SNAPSHOT_MAX_SHEEP - known_count);
    snapshot_reserve_sheep(snapshot, known_count + newcomers);
    SnapshotSheep previous = before_first_newcomer(snapshot);
    int next = 0;
    for (int i = 0; i < newcomers && !codec.broken; i++) {
        SnapshotSheep newcomer = {0};
        code_newcomer(&codec, &newcomer, &previous);
        while (next < known_count && known[next].id <= newcomer.id) {
            codec.broken |= known[next].id == newcomer.id;
            snapshot->sheep[snapshot->sheep_count++] = known[next++];
        }
        snapshot->sheep[snapshot->sheep_count++] = newcomer;
    }
    while (next < known_count) {
        snapshot->sheep[snapshot->sheep_count++] = known[next++];
    }
    return !codec.broken;
}

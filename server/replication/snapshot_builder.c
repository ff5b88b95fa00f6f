#include "replication/snapshot_builder.h"

#include "base/memory.h"
#include "net/transport.h"
#include "protocol/snapshot_delta.h"

enum {
    CHOOSE_TICKS = 6,
    HOLD_TICKS = 2 * TICK_RATE,
    FILL_TICKS = 2 * TICK_RATE,
    NEWCOMER_BITS = 30,
    POSE_BYTES = 7,
    SMALL_PACKET = 200, /* under this, the own machine goes less often, to leave room for sheep */
    NEAR_POSES = 12,    /* these go as often as a sheep does */
    NEAR_POSE_TICKS = 2,
    FAR_POSE_TICKS = 5,
};

/* Shares of the budget. Under the first it takes on more sheep, and over the second it lets a few
 * go. The room between them is what keeps the farthest sheep from coming and going. */
static const float comfortable_share = 0.86F;
static const float tight_share = 0.97F;
static const float near_pose_range = 50;

void feed_free(Feed *feed)
{
    for (int i = 0; i < COUNT_OF(feed->frames); i++) {
        frame_free(&feed->frames[i]);
    }
    interest_free(&feed->interest);
    *feed = (Feed){0};
}

void feed_acknowledge(Feed *feed, const Input *input, Tick now)
{
    for (int parity = 0; parity < 2; parity++) {
        Tick tick = now - (uint16_t)((uint16_t)now - input->ack[parity]);
        if (!input->has_ack[parity]) {
            feed->has_ack[parity] = false;
        } else if ((tick & 1) == parity && (!feed->has_ack[parity] || tick > feed->acks[parity])) {
            feed->has_ack[parity] = true;
            feed->acks[parity] = tick;
        }
    }
}

static bool may_be_baseline(const Feed *feed, const Frame *frame, const Game *game)
{
    int parity = (int)(frame->tick & 1);
    return frame->is_valid && frame->round == (uint16_t)game->round.number &&
           game->tick - frame->tick < FRAME_HISTORY &&
           (!feed->has_ack[parity] || frame->tick >= feed->acks[parity]);
}

/* Takes the first spare frame, so that a quick link only ever touches a few. */
static Frame *find_frames(Feed *feed, const Game *game, const Frame **baseline)
{
    const int parity = (int)(game->tick & 1);
    Frame *spare = &feed->frames[FRAME_HISTORY];
    *baseline = NULL;
    for (int i = FRAME_HISTORY; i >= 0; i--) {
        Frame *frame = &feed->frames[i];
        frame->is_valid = may_be_baseline(feed, frame, game);
        if (!frame->is_valid) {
            spare = frame;
        } else if (feed->has_ack[parity] && frame->tick == feed->acks[parity]) {
            *baseline = frame;
        }
    }
    return spare;
}

/* Machines take at most about a third of a packet, however many there are. */
static void add_poses(Frame *frame, const FeedOrder *order)
{
    const Fleet *fleet = &order->game->fleet;
    const int room = max_int((int)order->steady_size / 3 / POSE_BYTES, 2);
    float distances[EXCAVATOR_MAX];
    int count = 0;
    for (int id = 0; id < fleet->end; id++) {
        bool shown = id != order->machine && fleet->machines[id].driver != DRIVER_ABSENT;
        distances[id] =
            shown ? vec2_distance(fleet->machines[id].excavator.position, order->focus) : INFINITY;
        count += shown;
    }

    const int most_near = min_int(NEAR_POSES, room);
    float range = count <= most_near ? 2 * MAP_MAX_SIZE : near_pose_range;
    for (int near = count; near > most_near;) {
        range = range > 1 ? range * 0.8F : 0;
        near = 0;
        for (int id = 0; id < fleet->end; id++) {
            near += distances[id] < range;
        }
    }
    const int far_ticks = clamp_int(count / (room - most_near / NEAR_POSE_TICKS) + 1,
                                    FAR_POSE_TICKS, FRAME_HISTORY / 2);
    for (int id = 0; id < fleet->end; id++) {
        const int period = distances[id] < range ? NEAR_POSE_TICKS : far_ticks;
        if (!isinf(distances[id]) && (frame->tick + id) % period == 0) {
            frame_add_pose(frame, id, &fleet->machines[id].excavator);
        }
    }
}

static void add_sheep(Frame *frame, const Feed *feed, Flock *flock)
{
    const int32_t *slots = flock_slots(flock);
    const int parity = (int)(frame->tick & 1);
    /* Picked out first, with no branch: whether a sheep is this tick's is a coin toss. */
    int32_t ids[FRAME_MAX_SHEEP + 1];
    int count = 0;
    for (int i = 0; i < feed->interest.count && count < FRAME_MAX_SHEEP; i++) {
        Ranked sheep = feed->interest.sheep[i];
        ids[count] = sheep.id;
        count += ((sheep.id & 1) == parity) & (sheep.rank < feed->tracked);
    }
    frame->sheep_count = 0;
    for (int i = 0; i < count; i++) {
        if (slots[ids[i]] >= 0) {
            frame_add_sheep(frame, ids[i], sheep_position(&flock->sheep, slots[ids[i]]));
        }
    }
}

/* How many more sheep fit while packets are this size. Each is sent every other tick. */
static int room_for_more(const FeedOrder *order, float size)
{
    return max_int((int)((float)order->steady_size * comfortable_share - size), 0) * 8 * 2 /
           NEWCOMER_BITS;
}

static void choose_sheep(Feed *feed, const FeedOrder *order)
{
    const Game *game = order->game;
    bool is_new_round = !feed->has_started || feed->round != game->round.number;
    if (is_new_round || (game->tick + order->phase) % CHOOSE_TICKS == 0) {
        interest_choose(&feed->interest, game->flock, order->focus, order->most_tracked,
                        is_new_round ? 0 : feed->tracked);
        /* Only now, as later on the last in the ranking would be those that had just come in. */
        if (game->tick >= feed->filled_at &&
            feed->mean_size > (float)order->steady_size * tight_share) {
            feed->tracked = feed->tracked * 31 / 32;
            feed->grow_at = game->tick + HOLD_TICKS;
        }
    }
    if (is_new_round) {
        feed->has_started = true;
        feed->round = game->round.number;
        feed->tracked = room_for_more(order, 0);
        feed->grow_at = 0;
        feed->filled_at = game->tick + FILL_TICKS;
    }
    feed->tracked = min_int(feed->tracked, feed->interest.count);
}

static bool write_messages(const FeedOrder *order, Frame *frame, const Frame *baseline,
                           bool is_whole, Wire *packet)
{
    const Game *game = order->game;
    uint8_t buffer[TRANSPORT_MAX_PACKET];
    Message message = {MESSAGE_SNAPSHOT, .snapshot = order->header};
    Snapshot *snapshot = &message.snapshot;
    snapshot->tick = (uint32_t)game->tick;
    snapshot->round = frame->round;
    snapshot->baseline_age = baseline ? (uint8_t)(frame->tick - baseline->tick) : 0;
    snapshot->checksum = frame_checksum(frame);
    snapshot->is_whole = is_whole;
    snapshot->has_own =
        order->machine >= 0 && game->tick % (order->steady_size < SMALL_PACKET ? 3 : 2) == 0;
    if (snapshot->has_own) {
        snapshot->own = game->fleet.machines[order->machine].excavator;
    }
    if (!frame_encode(frame, baseline, wire_writer(buffer, sizeof buffer), &snapshot->frame) ||
        !message_write(packet, &message)) {
        return false;
    }
    if (is_whole) {
        return true;
    }
    int row = 0;
    Bytes cells = census_row(order->census, game->flock, game->tick, &row);
    Message density = {MESSAGE_DENSITY, .density = {frame->round, (uint8_t)row, cells}};
    /* The sheep that are tracked matter more than one row, which will come round again. */
    message_write(packet, &density);
    return true;
}

/* A fresh picture is filled in as fast as it can be. After that, one small packet means nothing. */
static void grow_to_budget(Feed *feed, const FeedOrder *order, float size)
{
    const Tick tick = order->game->tick;
    feed->mean_size =
        tick < feed->filled_at ? size : feed->mean_size + (size - feed->mean_size) / 8;
    if (tick >= feed->grow_at) {
        feed->tracked += room_for_more(order, max_float(size, feed->mean_size));
    }
}

bool feed_write(Feed *feed, const FeedOrder *order, Wire *packet)
{
    const Game *game = order->game;
    choose_sheep(feed, order);
    const Frame *baseline = NULL;
    Frame *frame = find_frames(feed, game, &baseline);
    frame_start(frame, game->tick, (uint16_t)game->round.number);
    add_poses(frame, order);

    for (int cuts = 1;; cuts++) {
        add_sheep(frame, feed, game->flock);
        if (write_messages(order, frame, baseline, feed->tracked >= game->flock->count, packet)) {
            break;
        }
        if (feed->tracked == 0) {
            return false;
        }
        feed->tracked = feed->tracked * max_int(24 - cuts, 12) / 24;
        feed->grow_at = baseline ? game->tick + HOLD_TICKS : 0;
    }
    frame->is_valid = true;
    if (!baseline) {
        feed->filled_at = game->tick + FILL_TICKS;
    }
    grow_to_budget(feed, order, (float)packet->at);
    return true;
}

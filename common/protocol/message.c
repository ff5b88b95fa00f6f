#include "protocol/message.h"

#include <string.h>

#include "base/memory.h"

static const uint32_t magic = 'M' | 'S' << 8 | 'T' << 16 | (uint32_t)'R' << 24;

/* Up to eight flags in a byte, the first in bit 0. Other bits are ignored. */
static void code_flags(Wire *wire, bool *const *flags, int count)
{
    uint8_t bits = 0;
    for (int i = 0; i < count; i++) {
        bits |= (uint8_t)(*flags[i] << i);
    }
    wire_u8(wire, &bits);
    for (int i = 0; i < count; i++) {
        *flags[i] = bits >> i & 1;
    }
}

#define CODE_FLAGS(wire, ...) \
    code_flags((wire), (bool *[]){__VA_ARGS__}, COUNT_OF(((bool *[]){__VA_ARGS__})))

static void code_hello(Wire *wire, Hello *hello)
{
    uint32_t word = magic;
    wire_u32(wire, &word);
    wire_u16(wire, &hello->version);
    wire->failed |= word != magic;
    if (hello->version == PROTOCOL_VERSION) {
        CODE_FLAGS(wire, &hello->spectates, &hello->has_room_fields, &hello->lists_rooms);
        wire_text(wire, hello->name, sizeof hello->name);
        wire_raw(wire, hello->token, sizeof hello->token);
    }
    if (hello->version == PROTOCOL_VERSION && hello->has_room_fields) {
        wire_text(wire, hello->room.text, sizeof hello->room.text);
        wire_raw(wire, hello->identity.bytes, sizeof hello->identity.bytes);
    }
}

static void code_input(Wire *wire, InputMessage *input)
{
    CODE_FLAGS(wire, &input->has_ack[0], &input->has_ack[1], &input->has_pointer,
               &input->has_focus);
    wire_u8(wire, &input->level_serial);
    wire_u16(wire, &input->ack[0]);
    wire_u16(wire, &input->ack[1]);
    wire_u16(wire, &input->received);
    wire_u16(wire, &input->sequence);
    wire_varint(wire, &input->control_count, INPUT_MAX_CONTROLS);
    for (Controls *it = input->controls; it < input->controls + input->control_count; it++) {
        wire_raw(wire, &it->drive, 1);
        wire_raw(wire, &it->steer, 1);
        wire_raw(wire, &it->swing, 1);
        wire_raw(wire, &it->lift, 1);
        CODE_FLAGS(wire, &it->horn);
    }
    if (input->has_pointer) {
        wire_vec2(wire, &input->pointer, MAP_MAX_SIZE);
    }
    if (input->has_focus) {
        wire_vec2(wire, &input->focus, MAP_MAX_SIZE);
    }
}

static void code_welcome(Wire *wire, Welcome *welcome)
{
    CODE_FLAGS(wire, &welcome->drives);
    wire_u8(wire, &welcome->excavator);
    wire_raw(wire, welcome->token, sizeof welcome->token);
    wire_text(wire, welcome->server_name, sizeof welcome->server_name);
    if (wire_is_reading(wire) ? wire_left(wire) > 0 : welcome->id != 0) {
        welcome->id = wire_enum(wire, welcome->id, ROSTER_MAX + 1, 0);
    }
    if (welcome->id != 0) {
        wire_text(wire, welcome->room.text, sizeof welcome->room.text);
    }
}

static void code_room(Wire *wire, RoomState *room)
{
    wire_varint(wire, &room->owner, ROSTER_MAX);
    wire_varint(wire, &room->bots, EXCAVATOR_MAX);
    wire_text(wire, room->code.text, sizeof room->code.text);
    CODE_FLAGS(wire, &room->is_locked, &room->is_public);
    wire_varint(wire, &room->seats, ROSTER_MAX);
    wire_varint(wire, &room->max_bots, EXCAVATOR_MAX);
    wire_varint(wire, &room->max_sheep, MAP_MAX_SHEEP);
}

static void code_listing(Wire *wire, RoomListing *listing)
{
    wire_text(wire, listing->code.text, sizeof listing->code.text);
    wire_varint(wire, &listing->drivers, ROSTER_MAX);
    wire_varint(wire, &listing->seats, ROSTER_MAX);
    CODE_FLAGS(wire, &listing->is_playing);
    wire_text(wire, listing->owner, sizeof listing->owner);
    wire_text(wire, listing->title, sizeof listing->title);
}

static void code_times_row(Wire *wire, TimesRow *row)
{
    wire_varint(wire, &row->request, INT32_MAX);
    wire_varint(wire, &row->place, INT32_MAX);
    wire_varint(wire, &row->ticks, INT32_MAX);
    CODE_FLAGS(wire, &row->is_own);
    wire_text(wire, row->crew, sizeof row->crew);
}

static void code_command_kind(Wire *wire, RoomCommandKind *kind)
{
    *kind = (RoomCommandKind)wire_enum(wire, (int)*kind, ROOM_COMMAND_COUNT, ROOM_COMMAND_UNKNOWN);
}

static void code_roster_entry(Wire *wire, RosterEntry *entry)
{
    int excavator = entry->excavator + 1;
    wire_varint(wire, &entry->id, ROSTER_MAX);
    CODE_FLAGS(wire, &entry->is_present, &entry->is_away);
    wire_varint(wire, &excavator, EXCAVATOR_MAX);
    wire_text(wire, entry->name, sizeof entry->name);
    entry->excavator = excavator - 1;
    wire->failed |= entry->id == 0;
}

static void code_chunk(Wire *wire, LevelInfoChunk *part)
{
    wire_u8(wire, &part->serial);
    wire_varint(wire, &part->total, INT32_MAX);
    wire_varint(wire, &part->offset, part->total);
    wire_bytes(wire, &part->bytes);
    wire->failed |= part->serial == 0 || part->bytes.size > (size_t)(part->total - part->offset);
}

static void code_rules(Wire *wire, RuleRanges *rules)
{
    CODE_FLAGS(wire, &rules->follows_pointer, &rules->has_bucket, &rules->has_weights,
               &rules->has_noise);
    wire_float(wire, &rules->view, 0, 360);
    for (int i = 0; i < RULE_COUNT; i++) {
        wire_float(wire, &rules->radii[i], 0, 1e6F);
    }
    for (int i = 0; i < RULE_COUNT && rules->has_weights; i++) {
        wire_float(wire, &rules->weights[i], -1e4F, 1e4F);
    }
    if (rules->has_noise) {
        wire_float(wire, &rules->noise, 0, 360);
    }
}

/* Whether a field that a later release added is there to read, or is to be written. */
static bool has_more(const Wire *wire, bool is_needed)
{
    return wire_is_reading(wire) ? wire_left(wire) > 0 : is_needed;
}

static void code_round(Wire *wire, RoundState *round)
{
    wire_u16(wire, &round->number);
    round->outcome =
        (Outcome)wire_enum(wire, (int)round->outcome, OUTCOME_TIME_UP + 1, OUTCOME_TIME_UP);
    wire_u32(wire, &round->start);
    wire_u32(wire, &round->end);
    wire_u32(wire, &round->next);
    for (int tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        wire_varint(wire, &round->home[tribe], MAP_MAX_SHEEP);
    }
    const bool has_play_state = round->play_state != PLAY_ON || round->most_drivers > 0;
    if (has_more(wire, round->winner != WINNER_NONE || has_play_state)) {
        round->winner = (Winner)wire_enum(wire, (int)round->winner, WINNER_DRAW + 1, WINNER_NONE);
    }
    if (has_more(wire, has_play_state)) {
        round->play_state =
            (PlayState)wire_enum(wire, (int)round->play_state, PLAY_PAUSED + 1, PLAY_ON);
    }
    if (has_more(wire, round->most_drivers > 0)) {
        wire_varint(wire, &round->most_drivers, EXCAVATOR_MAX);
        CODE_FLAGS(wire, &round->has_altered_rules, &round->has_set_options);
    }
}

static void code_player(Wire *wire, PlayerInfo *player)
{
    wire_u8(wire, &player->excavator);
    player->driver =
        (DriverKind)wire_enum(wire, (int)player->driver, DRIVER_AWAY + 1, DRIVER_PARKED);
    player->tribe = (Tribe)wire_enum(wire, (int)player->tribe, TRIBE_COUNT, TRIBE_NONE);
    wire_text(wire, player->name, sizeof player->name);
    if (has_more(wire, player->bucket != BUCKET_EMPTY)) {
        player->bucket =
            (BucketState)wire_enum(wire, (int)player->bucket, BUCKET_STATE_COUNT, BUCKET_EMPTY);
    }
    if (player->bucket != BUCKET_EMPTY) {
        wire_varint(wire, &player->sheep, MAP_MAX_SHEEP);
    }
}

static void code_excavator(Wire *wire, Excavator *excavator)
{
    const float fastest_track = 2 * EXCAVATOR_FASTEST_TOP_SPEED;
    wire_vec2(wire, &excavator->position, MAP_MAX_SIZE);
    wire_float(wire, &excavator->heading, -2 * PI, 2 * PI);
    wire_float(wire, &excavator->left_track, -fastest_track, fastest_track);
    wire_float(wire, &excavator->right_track, -fastest_track, fastest_track);
    wire_float(wire, &excavator->cab, -2 * PI, 2 * PI);
    wire_float(wire, &excavator->boom, 0, 1);
    wire_varint(wire, &excavator->horn, HORN_CYCLE_TICKS);
}

static void code_snapshot(Wire *wire, SnapshotMessage *snapshot)
{
    CODE_FLAGS(wire, &snapshot->has_own, &snapshot->has_sequence, &snapshot->is_complete);
    wire_u32(wire, &snapshot->tick);
    wire_u16(wire, &snapshot->round);
    wire_u8(wire, &snapshot->level_serial);
    wire_u8(wire, &snapshot->baseline_age);
    wire_u16(wire, &snapshot->checksum);
    if (snapshot->has_own) {
        wire_u16(wire, &snapshot->sequence);
        code_excavator(wire, &snapshot->own);
    }
    wire_bytes(wire, &snapshot->delta);
}

/* False for an unknown kind. */
static bool code_body(Wire *wire, Message *message)
{
    switch (message->kind) {
    case MESSAGE_HELLO:
        code_hello(wire, &message->hello);
        return true;
    case MESSAGE_PROOF:
        wire_raw(wire, message->proof, sizeof message->proof);
        return true;
    case MESSAGE_SAY:
        wire_text(wire, message->chat.text, sizeof message->chat.text);
        return true;
    case MESSAGE_INPUT:
        code_input(wire, &message->input);
        return true;
    case MESSAGE_COMMAND:
        code_command_kind(wire, &message->command.kind);
        wire_varint(wire, &message->command.number, INT32_MAX);
        wire_text(wire, message->command.text, sizeof message->command.text);
        return true;
    case MESSAGE_CHALLENGE:
        wire_raw(wire, message->challenge.salt, sizeof message->challenge.salt);
        wire_raw(wire, message->challenge.nonce, sizeof message->challenge.nonce);
        return true;
    case MESSAGE_WELCOME:
        code_welcome(wire, &message->welcome);
        return true;
    case MESSAGE_LEVEL_INFO_CHUNK:
        code_chunk(wire, &message->level_chunk);
        return true;
    case MESSAGE_RULES:
        code_rules(wire, &message->rules);
        return true;
    case MESSAGE_ROUND:
        code_round(wire, &message->round);
        return true;
    case MESSAGE_PLAYER:
        code_player(wire, &message->player);
        return true;
    case MESSAGE_SCORE:
        wire_u8(wire, &message->score.excavator);
        wire_varint(wire, &message->score.score, MAP_MAX_SHEEP);
        return true;
    case MESSAGE_CHAT:
        wire_text(wire, message->chat.name, sizeof message->chat.name);
        wire_text(wire, message->chat.text, sizeof message->chat.text);
        return true;
    case MESSAGE_SNAPSHOT:
        code_snapshot(wire, &message->snapshot);
        return true;
    case MESSAGE_DENSITY:
        wire_u16(wire, &message->density.round);
        wire_u8(wire, &message->density.row);
        wire_bytes(wire, &message->density.cells);
        return true;
    case MESSAGE_ROOM:
        code_room(wire, &message->room);
        return true;
    case MESSAGE_ROOM_LISTING:
        code_listing(wire, &message->listing);
        return true;
    case MESSAGE_TIMES_ROW:
        code_times_row(wire, &message->times_row);
        return true;
    case MESSAGE_ROSTER_ENTRY:
        code_roster_entry(wire, &message->roster_entry);
        return true;
    case MESSAGE_COMMAND_REPLY:
        code_command_kind(wire, &message->reply.kind);
        CODE_FLAGS(wire, &message->reply.is_done);
        wire_text(wire, message->reply.text, sizeof message->reply.text);
        return true;
    }
    return false;
}

bool message_rules_equal(const RuleRanges *a, const RuleRanges *b)
{
    bool equal = a->view == b->view && a->follows_pointer == b->follows_pointer &&
                 a->has_bucket == b->has_bucket && a->has_weights == b->has_weights &&
                 a->has_noise == b->has_noise && a->noise == b->noise;
    for (int i = 0; i < RULE_COUNT; i++) {
        equal &= a->radii[i] == b->radii[i] && a->weights[i] == b->weights[i];
    }
    return equal;
}

bool message_write(Wire *packet, const Message *message)
{
    if (wire_left(packet) < MESSAGE_HEADER_SIZE) {
        return false;
    }
    Message copy = *message;
    Wire body = wire_writer(packet->out + packet->at + MESSAGE_HEADER_SIZE,
                            wire_left(packet) - MESSAGE_HEADER_SIZE);
    code_body(&body, &copy);
    if (body.failed) {
        return false;
    }
    wire_u8(packet, &(uint8_t){(uint8_t)message->kind});
    wire_u16(packet, &(uint16_t){(uint16_t)body.at});
    packet->at += body.at;
    return true;
}

bool message_read(Wire *packet, Message *message)
{
    while (!packet->failed && wire_left(packet) > 0) {
        uint8_t kind = 0;
        Bytes bytes = {0};
        wire_u8(packet, &kind);
        wire_bytes(packet, &bytes);
        memset(message, 0, sizeof *message);
        message->kind = (MessageKind)kind;
        Wire body = wire_reader(bytes);
        if (!packet->failed && code_body(&body, message)) {
            packet->failed = body.failed;
            return !body.failed;
        }
    }
    return false;
}

#include "app/match.h"

#include "app/rule_editor.h"
#include "base/memory.h"
#include "base/text.h"

static const InputState no_input;

Match *match_create(const MatchDef *def, Seconds now)
{
    Match *match = NEW(Match, 1);
    match->view = match_view_create(def->camera_mode);
    match->is_from_command_line = def->is_from_command_line;
    if (!def->replay) {
        match->live = live_game_start(&def->live, now);
        match->local_world = def->live.address ? NULL : def->live.world;
    } else if ((match->replay = replay_open(def->replay, &match->error))) {
        match->replay_controls.length = match->replay->length;
        match->replay_controls.mark_count =
            replay_find_rounds(match->replay, match->replay_controls.marks, REPLAY_MAX_MARKS);
    } else {
        match->status = EXIT_USAGE;
    }
    return match;
}

void match_destroy(Match *match)
{
    if (match) {
        match_view_destroy(match->view);
        live_game_end(match->live);
        replay_close(match->replay);
        free(match);
    }
}

bool match_poll(Match *match, Seconds now)
{
    if (match->live) {
        live_game_receive(match->live, now);
        match->status = match->live->status;
        match->error = match->live->error;
    }
    return match->status == EXIT_DONE;
}

bool match_is_connecting(const Match *match)
{
    const LiveGame *live = match->live;
    return live &&
           !(live->session && (live_game_is_own(live) || live->session->connection.was_answered));
}

static bool has_control(const Match *match)
{
    const Controls now = match->sampler.now;
    return now.drive || now.steer || now.swing || now.lift || now.horn;
}

/* Playing alone, the menu pauses the game, and a round against the clock waits for the first
 * control. */
static void control_solo_round(Match *match, bool is_in_menu)
{
    const GameState *state = &match->live->session->game_state;
    const bool is_timed =
        state->level_info.mode != MODE_FREE && state->level_info.listing.group != GROUP_LAB;
    RoomCommand command = {0};
    const PlayState play_state = state->round.play_state;
    const bool is_joined = match->live->session->connection.state == CONNECTION_JOINED;
    if (is_joined && is_in_menu && play_state == PLAY_ON) {
        command.kind = ROOM_COMMAND_PAUSE;
    } else if (is_joined && !is_in_menu && play_state != PLAY_ON &&
               (play_state == PLAY_PAUSED || has_control(match) || !is_timed)) {
        command.kind = ROOM_COMMAND_START;
    }
    if (command.kind != ROOM_COMMAND_UNKNOWN && command.kind != match->pending_command) {
        session_command(match->live->session, &command);
    }
    match->pending_command = command.kind;
}

static void update_live(Match *match, const Bindings *bindings, const InputState *input,
                        const Canvas *canvas, Seconds now, float dt)
{
    LiveGame *live = match->live;
    ChatBox *chat = &match->view->hud.chat;
    const bool is_in_menu = !input;
    if (input && chat->is_open) {
        if (chat_box_type(chat, input)) {
            session_say(live->session, text_trim(chat->draft));
        }
        input = NULL;
    }
    input = input ? input : &no_input;
    control_sampler_update(&match->sampler, bindings, input);
    live_game_send(live, &match->sampler, match->player_input, now);
    if (match->has_started && live->local) {
        control_solo_round(match, is_in_menu);
    }
    match->is_showing = live_game_update_view(live, match->sampler.now, now);
    if (match->is_showing) {
        const MatchFrame frame = {
            &live->session->game_state, &live->view, live->session, now, dt, false};
        InputState without_mouse;
        if (rule_editor_update(live, &match->view->hud, canvas, input)) {
            without_mouse = input_state_without_mouse(input);
            input = &without_mouse;
        }
        match_view_update(match->view, &frame, bindings, input, canvas->pixels, dt);
        match->player_input = match_view_input(match->view, input);
    }
}

static void update_replay(Match *match, const Bindings *bindings, const InputState *input,
                          const Canvas *canvas, float dt)
{
    ReplayControls *controls = &match->replay_controls;
    Replay *replay = match->replay;
    const float elapsed = replay_controls_advance(controls, input ? dt : 0);
    input = input ? input : &no_input;
    replay_controls_input(controls, canvas, bindings, input);
    replay_show(replay, controls->at);
    const MatchFrame frame = {&replay->game_state, &replay->view, NULL,
                              controls->at,        elapsed,       controls->has_jumped};
    match_view_update(match->view, &frame, bindings, controls->is_grabbed ? &no_input : input,
                      canvas->pixels, dt);
    match->is_showing = true;
}

void match_describe(const Match *match, char *text, size_t size)
{
    if (match->replay) {
        snprintf(text, size, "The replay is paused");
    } else if (live_game_is_own(match->live)) {
        snprintf(text, size, "The game is paused");
    } else {
        snprintf(text, size, "%s: playing at %.200s",
                 match->live->session->connection.is_plain ? "Not encrypted" : "Encrypted",
                 match->live->address);
    }
}

static void show_first_message(Match *match)
{
    Hud *hud = &match->view->hud;
    if (match->live && !live_game_is_own(match->live) &&
        match->live->session->connection.is_plain) {
        hud_show_message(hud, "This link is not encrypted", 10);
    } else if (match->replay && !recording_reader_check(match->replay->recording, &(Error){0})) {
        hud_show_message(hud, "Part of this recording is damaged, and is skipped", 8);
    }
}

MatchEvent match_update(Match *match, const Bindings *bindings, const InputState *input,
                        const Canvas *canvas, Seconds now, float dt)
{
    const bool is_alive = match_poll(match, now);
    if (match->live) {
        update_live(match, bindings, input, canvas, now, dt);
    } else if (match->replay) {
        update_replay(match, bindings, input, canvas, dt);
    }
    MatchView *view = match->view;
    view->context.refusal = match->live ? match->tracker.refusal : NULL;
    view->scene.reduces_motion = view->reduces_motion;
    if (match->is_showing) {
        ghost_race_update(&match->ghost_race, &view->scene, &view->context, match->local_world);
    }
    if (match->is_showing && !match->has_started && is_alive) {
        match->has_started = true;
        show_first_message(match);
        return MATCH_STARTED;
    }
    if (match->is_showing &&
        best_time_tracker_update(&match->tracker, view->scene.game_state, view->context.own,
                                 has_control(match), &match->result)) {
        best_time_tracker_describe_changes(&match->result, &view->scene.game_state->level_info,
                                           match->local_world);
        return MATCH_ROUND_ENDED;
    }
    return is_alive ? MATCH_NO_EVENT : MATCH_FAILED;
}

void match_play_sounds(Match *match, AudioDevice *audio, float dt)
{
    MatchView *view = match->view;
    if (match->is_showing && !match->replay_controls.is_paused &&
        view->scene.game_state->round.play_state != PLAY_PAUSED) {
        game_sounds_update(&view->sounds, audio, &view->scene, view->context.focus,
                           view->camera.ahead, dt);
    } else {
        game_sounds_stop(audio);
    }
}

void match_draw_overlay(Match *match, Canvas *canvas, const Preferences *preferences,
                        const InputState *input)
{
    if (!match->is_showing) {
        theme_spinner(canvas, vec2_scale(canvas->size, 0.5F), 24, match->live->now);
        return;
    }
    match->view->context.is_on_touch = input->is_on_touch;
    /* Nobody can follow a hint while the host holds the round. */
    Preferences shown = *preferences;
    shown.shows_hints &= match->view->scene.game_state->round.play_state == PLAY_ON ||
                         (match->live && match->live->local);
    hud_draw(canvas, &match->view->hud, &match->view->context, &shown, input);
    if (match->replay) {
        replay_controls_draw(canvas, &match->replay_controls);
    }
}

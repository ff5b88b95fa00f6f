#include "app/app.h"

#include <time.h>

#include "app/frontend.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "session/round_stats.h"

static const Seconds save_period = 1;
static const InputState no_input;

void app_fail(App *app, ExitStatus status, const Error *error)
{
    app->is_done = true;
    app->status = status;
    app->failure = *error;
}

App *app_create(const ClientOptions *options, Seconds now)
{
    App *app = NEW(App, 1);
    const char *password = options->password ? options->password : getenv(PASSWORD_VARIABLE);
    app->options = options;
    app->password = memory_copy_text(password ? password : "");
    app->best_times = best_times_file();
    menu_init(&app->menu, &app->profile.preferences);
    Error error;
    if (!profile_load(&app->profile, options, &error)) {
        log_warning("%s", error.text);
        error_format(&app->menu.notice, "Your settings were damaged: %s", error.text);
    }
    if (!mesh_library_load(&app->meshes, options->models, &error)) {
        app_fail(app, EXIT_BAD_CALL, &error);
    } else {
        doings_start(app, now);
    }
    return app;
}

static void save_preferences(App *app)
{
    Error error;
    if (!profile_save(&app->profile, &error)) {
        log_warning("the settings were not saved: %s", error.text);
    }
}

void app_destroy(App *app)
{
    save_preferences(app);
    doings_end_match(app);
    server_query_destroy(app->search);
    audio_device_destroy(app->audio_device);
    title_scene_destroy(app->title_scene);
    if (app->renderer) {
        canvas_renderer_free(&app->canvas_renderer);
        renderer_destroy(app->renderer);
    }
    window_close(&app->window);
    canvas_free(&app->canvas);
    mesh_library_free(&app->meshes);
    free(app->password);
    free(app);
}

bool app_is_starting(App *app, Seconds now)
{
    if (app->match.live_game) {
        live_game_receive(app->match.live_game, now);
        doings_watch(app);
    }
    const LiveGame *live_game = app->match.live_game;
    return live_game && !(live_game->session && (live_game_is_own(live_game) ||
                                                 live_game->session->connection.was_answered));
}

void app_open_window(App *app)
{
    const Preferences *preferences = &app->profile.preferences;
    const WindowDef def = {preferences->width, preferences->height, preferences->is_fullscreen,
                           .is_unpaced = app->options->frames > 0};
    Error error;
    if (!window_open(&app->window, &def, &error) ||
        !(app->renderer = renderer_create(&app->meshes, &error)) ||
        !canvas_renderer_init(&app->canvas_renderer, &error)) {
        app_fail(app, EXIT_FAILED, &error);
    }
    app->title_scene = title_scene_create();
}

static bool is_chatting(const App *app)
{
    return app->match.match_view && app->match.match_view->hud.chat.is_open;
}

static bool is_typing(const App *app)
{
    return app->menu.depth > 0 ? app->menu.widgets.is_typing : is_chatting(app);
}

static void take_shortcuts(App *app)
{
    Preferences *preferences = &app->profile.preferences;
    const InputState *input = &app->window.input;
    preferences->is_fullscreen ^=
        bindings_pressed(&preferences->bindings, input, ACTION_FULLSCREEN);
    if (bindings_pressed(&preferences->bindings, input, ACTION_MUTE)) {
        preferences->is_muted = !preferences->is_muted;
        if (app->match.match_view) {
            hud_show_message(&app->match.match_view->hud,
                             preferences->is_muted ? "Sound off" : "Sound on", 2);
        }
    }
}

static void follow_preferences(App *app, Seconds now)
{
    Preferences *preferences = &app->profile.preferences;
    Window *window = &app->window;
    if (!is_typing(app) && !app->menu.awaited) {
        take_shortcuts(app);
    }
    window_set_fullscreen(window, preferences->is_fullscreen);
    preferences->width = clamp_int(window->width, WINDOW_MIN_SIDE, WINDOW_MAX_SIDE);
    preferences->height = clamp_int(window->height, WINDOW_MIN_SIDE, WINDOW_MAX_SIDE);
    if (!preferences->is_muted && !app->has_tried_speaker) {
        app->has_tried_speaker = true;
        app->audio_device = audio_device_open();
    }
    audio_device_set_volume(app->audio_device,
                            preferences->is_muted ? 0 : (float)preferences->volume / 100);
    if (now - app->saved_at > save_period) {
        app->saved_at = now;
        save_preferences(app);
    }
}

/* The chat and the menu come before the game. Returns what is left for it. */
static const InputState *share_out_devices(App *app)
{
    const InputState *input = &app->window.input;
    if (app->menu.depth > 0 || !app->window.is_visible) {
        return &no_input;
    }
    if (is_chatting(app)) {
        ChatBox *chat = &app->match.match_view->hud.chat;
        if (chat_box_type(chat, input)) {
            session_say(app->match.live_game->session, text_trim(chat->draft));
        }
        return &no_input;
    }
    return input;
}

static void show_live_game(App *app, const InputState *input, Seconds now, float dt)
{
    Match *match = &app->match;
    LiveGame *live_game = match->live_game;
    const Bindings *bindings = &app->profile.preferences.bindings;
    live_game_receive(live_game, now);
    control_sampler_update(&match->sampler, bindings, input);
    live_game_send(live_game, &match->sampler, match->player_input, now);
    match->is_showing = live_game_update_view(live_game, match->sampler.now, now);
    if (match->is_showing) {
        const MatchFrame frame = {
            &live_game->session->game_state, &live_game->view, live_game->session, now, dt, false};
        match_view_update(match->match_view, &frame, bindings, input, app->canvas.pixels, dt);
        match->player_input = match_view_input(match->match_view, input);
    }
}

static void show_replay(App *app, const InputState *input, float dt)
{
    Match *match = &app->match;
    ReplayControls *replay_controls = &match->replay_controls;
    const Bindings *bindings = &app->profile.preferences.bindings;
    const float elapsed = replay_controls_advance(replay_controls, app->menu.depth > 0 ? 0 : dt);
    replay_controls_input(replay_controls, &app->canvas, bindings, input);
    replay_show(match->replay, replay_controls->at);
    const MatchFrame frame = {
        &match->replay->game_state, &match->replay->view, NULL, replay_controls->at, elapsed,
        replay_controls->has_jumped};
    match_view_update(match->match_view, &frame, bindings,
                      replay_controls->is_grabbed ? &no_input : input, app->canvas.pixels, dt);
    match->is_showing = true;
}

static void note_result(App *app)
{
    MatchView *match_view = app->match.match_view;
    const GameState *game_state = match_view->scene.game_state;
    BestTime best;
    if (!record_tracker_update(&app->match.record_tracker, game_state, match_view->context.own >= 0,
                               &best)) {
        return;
    }
    const bool is_won = round_stats_is_won(game_state, hud_context_tribe(&match_view->context));
    audio_device_play(app->audio_device,
                      (SoundParams){is_won ? SOUND_WON : SOUND_LOST, 0.6F, .pitch = 1});

    const time_t today = time(NULL);
    strftime(best.date, sizeof best.date, "%Y-%m-%d", localtime_r(&today, &(struct tm){0}));
    memcpy(best.name, app->profile.preferences.name, sizeof best.name);
    if (app->match.live_game && live_game_is_own(app->match.live_game)) {
        record_tracker_describe_changes(&best, &app->world.sets);
    }
    Error error;
    match_view->hud.podium = (Podium){0};
    if (app->match.live_game && game_state->level_info.mode == MODE_TOGETHER &&
        !best_times_enter(&app->best_times, &best, &match_view->hud.podium, &error)) {
        log_warning("%s", error.text);
    }
}

static void run_match(App *app, const InputState *input, Seconds now, float dt)
{
    Match *match = &app->match;
    if (match->live_game) {
        show_live_game(app, input, now, dt);
    } else if (match->replay) {
        show_replay(app, input, dt);
    }
    if (match->is_showing) {
        note_result(app);
    }
    if (match->is_showing && !match->replay_controls.is_paused) {
        MatchView *match_view = match->match_view;
        game_sounds_update(&match_view->sounds, app->audio_device, &match_view->scene,
                           match_view->context.focus, match_view->camera.ahead, dt);
    } else {
        game_sounds_stop(app->audio_device);
    }
    doings_watch(app);
}

static void draw_world(App *app, float dt)
{
    const Preferences *preferences = &app->profile.preferences;
    const float details[] = {[DETAIL_LOW] = 0.6F, [DETAIL_NORMAL] = 1, [DETAIL_HIGH] = 2};
    const Quality quality = {preferences->smoothing == SMOOTHING_AUTO
                                 ? !renderer_is_software()
                                 : preferences->smoothing == SMOOTHING_ON,
                             details[preferences->detail]};
    MatchView *match_view = app->match.match_view;
    if (!app->match.is_showing) {
        title_scene_update(app->title_scene, dt);
        const Camera camera = title_scene_camera(app->title_scene, app->canvas.pixels);
        renderer_draw(app->renderer, &app->title_scene->scene, &camera, quality);
        return;
    }
    app->sheep_drawn =
        renderer_draw(app->renderer, &match_view->scene, &match_view->camera, quality);
    if (app->menu.depth == 0) {
        hud_draw(&app->canvas, &match_view->hud, &match_view->context, preferences,
                 app->window.input.is_on_pad);
    }
    if (app->menu.depth == 0 && app->match.replay) {
        replay_controls_draw(&app->canvas, &app->match.replay_controls);
    }
}

static void run_menu(App *app, const InputState *game_input, float dt)
{
    Menu *menu = &app->menu;
    if (menu->depth > 0) {
        doings_take_up(app, menu_run(menu, &app->canvas, &app->window.input, dt));
        if (menu->widgets.was_worked) {
            audio_device_play(app->audio_device, (SoundParams){SOUND_CLICK, 0.5F, .pitch = 1});
        }
    } else if (input_state_pressed(game_input, KEY_ESCAPE) ||
               input_state_pressed(game_input, PAD_START)) {
        if (app->match.match_view->hud.shows_keys) {
            app->match.match_view->hud.shows_keys = false;
        } else {
            menu_open(menu, PAGE_IN_GAME);
        }
    }
    if (menu->depth == 0 && app->match.live_game && !app->match.is_showing) {
        theme_spinner(&app->canvas, vec2_scale(app->canvas.size, 0.5F), 24,
                      app->match.live_game->now);
    }
}

void app_frame(App *app, Seconds now, float dt)
{
    Window *window = &app->window;
    app->is_done |= !window_poll(window, is_typing(app), now);
    follow_preferences(app, now);
    doings_carry_out(app, now);
    if (app->menu.is_searching) {
        app->menu.is_searching = server_query_poll(app->search, now);
    }
    /* A window with no area still has a game to keep up with. */
    canvas_begin(&app->canvas,
                 (Vec2){max_float(window->pixels.x, 1), max_float(window->pixels.y, 1)});
    const InputState *input = share_out_devices(app);
    run_match(app, input, now, dt);
    if (window->is_visible) {
        draw_world(app, dt);
        run_menu(app, input, dt);
        canvas_renderer_draw(&app->canvas_renderer, &app->canvas);
    }
}

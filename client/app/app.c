#include "app/app.h"

#include "app/frontend.h"
#include "app/lobby.h"
#include "base/log.h"
#include "base/memory.h"
#include "menu/pages.h"
#include "os/clock.h"
#include "render/screenshot.h"
#include "session/round_stats.h"

typedef struct Audio {
    AudioDevice *device; /* NULL if there is none */
    bool was_opened;     /* not until sound is first wanted */
} Audio;

struct App {
    const ClientOptions *options;
    AppExit exit;
    Profile profile;
    Graphics graphics;
    Audio audio;
    Frontend frontend;
    Match *match;   /* NULL in the menus */
    Day started_on; /* the match */
};

static void fail(App *app, ExitStatus status, const Error *error)
{
    app->exit = (AppExit){true, status, *error};
}

void app_end_match(App *app)
{
    const Match *match = app->match;
    Error damage;
    if (match && match->replay && match->has_started && match->is_from_command_line &&
        !recording_reader_check(match->replay->recording, &damage)) {
        app->exit.status = error_report(PROGRAM, &damage, EXIT_USAGE);
    }
    game_sounds_stop(app->audio.device);
    match_destroy(app->match);
    app->match = NULL;
    app->frontend.view.host = NULL;
    app->frontend.view.game = NULL;
    app->frontend.phase = PHASE_UNSEEN;
}

static void start_match(App *app, MatchDef def, Seconds now)
{
    app_end_match(app);
    def.camera_mode = app->options->camera_mode;
    def.live.name = app->profile.preferences.name;
    def.live.page_url = app->options->page_url;
    def.live.spectates |= app->options->spectates;
    def.live.waits_for_start = !def.live.spectates && app->options->frames == 0;
    def.live.records = !app->options->is_in_browser && app->options->frames == 0;
    app->match = match_create(&def, now);
    app->started_on = clock_today();
}

App *app_create(const ClientOptions *options, Seconds now)
{
    App *app = NEW(App, 1);
    app->options = options;
    frontend_init(&app->frontend, &app->profile.preferences, options);
    Error error;
    if (!profile_load(&app->profile, &options->overrides, &error)) {
        log_warning("%s", error.text);
        error_format(&app->profile.failure, "Your settings were damaged: %s", error.text);
    }
    if (!mesh_library_load(&app->graphics.meshes, options->models, &error)) {
        fail(app, EXIT_USAGE, &error);
    } else if (options->replay || options->connect || options->plays_at_once) {
        start_match(app,
                    (MatchDef){options->replay, app->frontend.game, .is_from_command_line = true},
                    now);
    }
    return app;
}

void app_destroy(App *app)
{
    profile_save(&app->profile);
    app_end_match(app);
    frontend_free(&app->frontend);
    audio_device_destroy(app->audio.device);
    graphics_free(&app->graphics);
    platform_close_window();
    free(app);
}

/* A script learns of the failure by the exit status, and a player on the screen. A browser's page
 * shows it beside the form that joins again, unless the player is choosing among the rooms. */
static void on_match_failed(App *app)
{
    const Match *match = app->match;
    const ExitStatus status = match->is_from_command_line ? match->status : EXIT_DONE;
    const bool has_question = match->live && match->live->trust.issue != TRUST_NO_ISSUE;
    const bool is_refusal = !match->has_started && !has_question;
    const bool is_among_rooms = (match->live && live_game_has_listed(match->live)) ||
                                (is_refusal && !page_asks_for_password(&match->error) &&
                                 menu_has(&app->frontend.menu, page_rooms));
    if (!is_among_rooms &&
        ((app->options->is_in_browser && !app->frontend.played_from) ||
         (match->is_from_command_line && (is_refusal || app->options->frames > 0)))) {
        fail(app, status, &match->error);
        if (has_question) {
            server_trust_advise(&match->live->trust, &app->exit.failure);
        }
    } else {
        frontend_show_failure(&app->frontend, match);
    }
    if (!is_refusal && !app->exit.is_done) {
        app->exit.status = error_report(PROGRAM, &match->error, status);
    }
    app_end_match(app);
}

static void on_match_started(App *app)
{
    const Match *match = app->match;
    MenuView *view = &app->frontend.view;
    menu_close(&app->frontend.menu);
    match_describe(match, view->status, sizeof view->status);
    app->frontend.game.consent.replaces_key = false; /* the accepted key is now the known one */
    view->can_restart = match->live && match->live->local;
    if (match->live) {
        view->recording = match->live->recording;
        app->frontend.game.room = match->live->session->connection.welcome.room; /* not "new" */
    }
    if (match->live && !match->local_world && app->options->frames == 0) {
        preferences_add_recent(&app->profile.preferences, match->live->address);
    }
}

static void on_round_ended(App *app)
{
    MatchView *view = app->match->view;
    const GameState *state = view->scene.game_state;
    const bool is_won = round_stats_is_won(state, hud_context_tribe(&view->context));
    audio_device_play(app->audio.device,
                      (SoundParams){is_won ? SOUND_WON : SOUND_LOST, 0.6F, .pitch = 1});
    const BestTime time =
        best_times_mark_other_day(app->match->result, app->started_on, clock_today());
    view->hud.podium = app->match->live && state->level_info.mode == MODE_TOGETHER
                           ? profile_record_time(&app->profile, time)
                           : (Podium){.medal = MEDAL_NONE};
    ghost_race_finish(&app->match->ghost_race, &app->match->result);
    app->frontend.view.daily.day = 0; /* so that it is read again */
    Menu *menu = &app->frontend.menu;
    if (app->match->live && app->match->live->local && view->context.own >= 0 &&
        app->options->frames == 0) {
        menu_close(menu); /* it may have been opened as the last sheep went in */
        page_results_open(menu, (RoundResults){&view->context, &view->hud.podium, is_won});
        profile_save(&app->profile); /* a page may be reloaded at once */
    }
}

bool app_is_connecting(App *app, Seconds now)
{
    if (app->match && !match_poll(app->match, now)) {
        on_match_failed(app);
    }
    return app->match && match_is_connecting(app->match);
}

void app_open_window(App *app)
{
    const Preferences *preferences = &app->profile.preferences;
    const WindowDef def = {preferences->width, preferences->height, preferences->is_fullscreen,
                           .disables_vsync = app->options->frames > 0};
    Error error;
    if (!platform_open_window(&def, &error) || !graphics_start(&app->graphics, &error)) {
        fail(app, EXIT_FAILED, &error);
    }
    button_set_labeller(platform_key_label);
    font_set_fallback(platform_draw_glyph);
}

void app_lose_graphics(App *app)
{
    graphics_stop(&app->graphics);
}

static bool is_typing(const App *app)
{
    const Menu *menu = &app->frontend.menu;
    return menu->depth > 0 ? menu->widgets.is_typing && !menu->is_new
                           : app->match->view->hud.chat.is_open;
}

bool app_shows_hud(const App *app)
{
    return app->frontend.menu.depth == 0;
}

bool app_shows_lobby(const App *app)
{
    return menu_is_at(&app->frontend.menu, page_lobby);
}

TextField app_text_field(App *app)
{
    if (!is_typing(app)) {
        return (TextField){0};
    }
    if (!app_shows_hud(app)) {
        return app->frontend.menu.widgets.edited;
    }
    ChatBox *chat = &app->match->view->hud.chat;
    return (TextField){"Chat", "", chat->draft, sizeof chat->draft, false};
}

static void handle_shortcuts(App *app, const InputState *input)
{
    Preferences *preferences = &app->profile.preferences;
    preferences->is_fullscreen ^=
        bindings_pressed(&preferences->bindings, input, ACTION_FULLSCREEN);
    if (bindings_pressed(&preferences->bindings, input, ACTION_MUTE)) {
        preferences->is_muted = !preferences->is_muted;
        if (app->match) {
            hud_show_message(&app->match->view->hud,
                             preferences->is_muted ? "Sound off" : "Sound on", 2);
        }
    }
}

static void apply_preferences(Preferences *preferences, const WindowState *window, Audio *audio)
{
    platform_set_fullscreen(preferences->is_fullscreen);
    preferences->system_reduces_motion = window->reduces_motion;
    preferences->width = clamp_int(window->width, WINDOW_MIN_SIDE, WINDOW_MAX_SIDE);
    preferences->height = clamp_int(window->height, WINDOW_MIN_SIDE, WINDOW_MAX_SIDE);
    if (!preferences->is_muted && !audio->was_opened && !window->awaits_gesture) {
        *audio = (Audio){audio_device_open(), true};
    }
    const bool is_silent = preferences->is_muted || !window->is_visible;
    audio_device_set_volume(audio->device, is_silent ? 0 : (float)preferences->volume / 100);
}

/* Shows it where the player is looking, and clears it. The waiting page is gone too soon. */
static void show_failure(App *app, Error *failure)
{
    Menu *menu = &app->frontend.menu;
    if (!*failure->text || menu_is_at(menu, page_waiting)) {
        return;
    }
    if (menu->depth > 0 || !app->match) {
        menu->notice = *failure;
    } else {
        hud_show_message(&app->match->view->hud, page_sentence(failure).text, 8);
    }
    *failure = (Error){0};
}

static void handle_menu_request(App *app, Seconds now)
{
    const MenuRequest request = frontend_take_request(&app->frontend, now);
    Session *session = app->match && app->match->live ? app->match->live->session : NULL;
    if (request.action == MENU_QUIT) {
        app_quit(app);
    } else if (request.action == MENU_LEAVE) {
        app_end_match(app);
        frontend_leave_match(&app->frontend);
    } else if (request.action == MENU_SAY && session) {
        session_say(session, request.text);
    } else if (request.action == MENU_MUTE && session) {
        game_state_toggle_mute(&session->game_state, request.text);
    } else if (request.action == MENU_COMMAND && session) {
        lobby_send_command(&app->frontend, session, &request.command);
    } else if (request.action >= MENU_PLAY) {
        app->exit.status = EXIT_DONE;
        start_match(app,
                    (MatchDef){request.action == MENU_REPLAY ? request.text : NULL,
                               app->frontend.game, .camera_mode = -1},
                    now);
    }
}

static void update_match(App *app, const InputState *input, Seconds now, float dt)
{
    Preferences *preferences = &app->profile.preferences;
    MatchView *view = app->match->view;
    view->hud.hints.learnt = preferences->shows_hints ? preferences->learnt : NULL;
    view->choice = (ViewChoice)preferences->camera;
    view->reduces_motion = preferences_reduces_motion(preferences);
    app->match->ghost_race.is_shown = preferences->shows_ghost;
    app->match->sampler.pointing = match_view_pointing(view, (Steering)preferences->steering);
    const MatchEvent event =
        match_update(app->match, &preferences->bindings, input, &app->graphics.canvas, now, dt);
    match_play_sounds(app->match, app->audio.device, dt);
    if (event == MATCH_STARTED) {
        on_match_started(app);
    } else if (event == MATCH_ROUND_ENDED) {
        on_round_ended(app);
    } else if (event == MATCH_FAILED && !app->exit.is_done) { /* Ctrl-C ends a local server too */
        on_match_failed(app);
    }
    if (event != MATCH_FAILED && app->match->has_started) {
        lobby_update(&app->frontend, app->match);
    }
}

static void draw_world(App *app, float dt)
{
    Graphics *graphics = &app->graphics;
    const Preferences *preferences = &app->profile.preferences;
    if (app->match && app->match->is_showing) {
        const MatchView *view = app->match->view;
        graphics->sheep_drawn =
            graphics_draw_scene(graphics, &view->scene, &view->camera, preferences);
        return;
    }
    TitleScene *title = app->frontend.title_scene;
    title_scene_update(title, preferences_reduces_motion(preferences) ? 0 : dt);
    const Camera camera = title_scene_camera(title, graphics->canvas.pixels);
    graphics_draw_scene(graphics, &title->scene, &camera, preferences);
}

static void run_menu(App *app, const InputState *input, float dt)
{
    const Match *match = app->match;
    if (match && match->is_showing && !app_shows_lobby(app)) {
        hud_draw_chat(&app->graphics.canvas, &match->view->hud, &match->view->context);
    }
    if (app->frontend.view.daily.day != app->frontend.listed_on) {
        app->frontend.view.daily =
            best_times_daily(&app->profile.best_times_file, app->frontend.listed_on);
    }
    frontend_run_menu(&app->frontend, &app->graphics.canvas, input, dt);
    if (app->frontend.menu.widgets.was_used) {
        audio_device_play(app->audio.device, (SoundParams){SOUND_CLICK, 0.5F, .pitch = 1});
    }
}

/* Escape closes the key help, returns to the editor, or opens the menu. */
static void run_hud(App *app, const InputState *input, bool was_typing)
{
    Hud *hud = &app->match->view->hud;
    Menu *menu = &app->frontend.menu;
    const bool is_escape = !was_typing && (input_state_pressed(input, KEY_ESCAPE) ||
                                           input_state_pressed(input, PAD_START));
    const bool leaves = is_escape && !hud->shows_keys;
    const bool is_trying = app->frontend.played_from == page_editor;
    if (leaves && !is_trying) {
        const InputState rest = input_state_at_rest(input);
        menu_open(menu, lobby_is_the_menu(&app->frontend.view) ? page_lobby : page_in_game);
        widgets_expect(&menu->widgets);
        run_menu(app, &rest, 0);
        return;
    }
    hud->shows_keys &= !is_escape;
    match_draw_overlay(app->match, &app->graphics.canvas, &app->profile.preferences, input);
    if (is_trying && (editor_return_button(&app->graphics.canvas, input) || leaves)) {
        frontend_request(&app->frontend, (MenuRequest){.action = MENU_LEAVE});
    }
}

bool app_frame(App *app, Seconds now, float dt)
{
    const WindowState *window = platform_window();
    Menu *menu = &app->frontend.menu;
    Canvas *canvas = &app->graphics.canvas;
    const bool was_typing = is_typing(app);
    if (!platform_poll_input(was_typing, now)) {
        frontend_request(&app->frontend, (MenuRequest){.action = MENU_QUIT});
    }
    if (!was_typing && !page_keys_is_listening(menu)) {
        handle_shortcuts(app, &window->input);
    }
    apply_preferences(&app->profile.preferences, window, &app->audio);
    profile_autosave(&app->profile, now);
    handle_menu_request(app, now);

    /* A hidden window still keeps up with its game. */
    static const InputState no_input;
    canvas->min_scale = window->min_ui_scale;
    canvas->zoom = preferences_text_scale(&app->profile.preferences);
    canvas_begin(canvas, (Vec2){max_float(window->pixels.x, 1), max_float(window->pixels.y, 1)});
    if (app->match && menu->depth > 0) {
        update_match(app, NULL, now, dt);
    } else if (app->match) {
        InputState input = frontend_match_input(
            &app->frontend, window->is_visible ? &window->input : &no_input, dt);
        hud_take_keys(&app->match->view->hud, &input);
        update_match(app, &input, now, dt);
    }
    if (!window->is_visible || app->exit.failure.text[0]) {
        return false;
    }
    if (app->match && app->match->live) {
        show_failure(app, &app->match->live->trust.failure);
        show_failure(app, &app->match->ghost_race.failure);
    }
    show_failure(app, &app->profile.failure); /* last, as it matters most */
    if (!menu_has(menu, page_editor) || menu_is_at(menu, page_waiting)) { /* which covers it all */
        draw_world(app, dt);
    }
    if (menu->depth > 0) {
        run_menu(app, &window->input, dt);
    } else if (app->match) {
        run_hud(app, &window->input, was_typing);
    }
    canvas_renderer_draw(&app->graphics.canvas_renderer, canvas);
    return app->match && app->match->is_showing;
}

void app_save_screenshot(App *app, const char *path)
{
    const WindowState *window = platform_window();
    Error error = {.text = "the window is hidden, so there is no screenshot to save"};
    if (!window->is_visible ||
        !screenshot_save(path, (int)window->pixels.x, (int)window->pixels.y, &error)) {
        fail(app, EXIT_FAILED, &error);
    }
}

void app_open_farm(App *app, const char *source, bool is_foreign)
{
    app_end_match(app);
    frontend_open_farm(&app->frontend, source, is_foreign);
}

const char *app_farm_source(const App *app)
{
    return frontend_farm_source(&app->frontend);
}

const Match *app_match(const App *app)
{
    return app->match;
}

Profile *app_profile(App *app)
{
    return &app->profile;
}

void app_quit(App *app)
{
    app->exit.is_done = true;
}

const AppExit *app_exit(const App *app)
{
    return &app->exit;
}

const Graphics *app_graphics(const App *app)
{
    return &app->graphics;
}

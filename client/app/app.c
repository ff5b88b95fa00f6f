#include "app/app.h"

#include <time.h>

#include "app/frontend.h"
#include "base/log.h"
#include "base/text.h"
#include "session/round_stats.h"

static const Seconds save_period = 1;
static const Devices idle_devices;

void app_fail(App *app, ExitStatus status, const Error *error)
{
    app->is_done = true;
    app->status = status;
    app->failure = *error;
}

App *app_create(const Launch *launch, Seconds now)
{
    App *app = NEW(App, 1);
    const char *password = launch->password ? launch->password : getenv(PASSWORD_VARIABLE);
    app->launch = launch;
    app->password = memory_copy_text(password ? password : "");
    app->best_times = best_times_store();
    menu_init(&app->menu, &app->keeper.preferences);
    Error error;
    if (!keeper_load(&app->keeper, launch, &error)) {
        log_warning("%s", error.text);
        error_format(&app->menu.notice, "Your settings were damaged: %s", error.text);
    }
    if (!pieces_load(&app->pieces, launch->models, &error)) {
        app_fail(app, EXIT_BAD_CALL, &error);
    } else {
        doings_start(app, now);
    }
    return app;
}

static void save_preferences(App *app)
{
    Error error;
    if (!keeper_save(&app->keeper, &error)) {
        log_warning("the settings were not saved: %s", error.text);
    }
}

void app_destroy(App *app)
{
    save_preferences(app);
    doings_end_match(app);
    query_destroy(app->search);
    speaker_destroy(app->speaker);
    diorama_destroy(app->diorama);
    if (app->renderer) {
        easel_free(&app->easel);
        renderer_destroy(app->renderer);
    }
    window_close(&app->window);
    canvas_free(&app->canvas);
    pieces_free(&app->pieces);
    free(app->password);
    free(app);
}

bool app_is_starting(App *app, Seconds now)
{
    if (app->match.visit) {
        visit_receive(app->match.visit, now);
        doings_watch(app);
    }
    const Visit *visit = app->match.visit;
    return visit &&
           !(visit->session && (visit_is_own(visit) || visit->session->connection.was_answered));
}

void app_open_window(App *app)
{
    const Preferences *preferences = &app->keeper.preferences;
    const WindowDef def = {preferences->width, preferences->height, preferences->is_fullscreen,
                           .is_unpaced = app->launch->frames > 0};
    Error error;
    if (!window_open(&app->window, &def, &error) ||
        !(app->renderer = renderer_create(&app->pieces, &error)) ||
        !easel_init(&app->easel, &error)) {
        app_fail(app, EXIT_FAILED, &error);
    }
    app->diorama = diorama_create();
}

static bool is_chatting(const App *app)
{
    return app->match.stage && app->match.stage->hud.chat.is_open;
}

static bool is_typing(const App *app)
{
    return app->menu.depth > 0 ? app->menu.widgets.is_typing : is_chatting(app);
}

static void take_shortcuts(App *app)
{
    Preferences *preferences = &app->keeper.preferences;
    const Devices *devices = &app->window.devices;
    preferences->is_fullscreen ^=
        bindings_pressed(&preferences->bindings, devices, ACTION_FULLSCREEN);
    if (bindings_pressed(&preferences->bindings, devices, ACTION_MUTE)) {
        preferences->is_muted = !preferences->is_muted;
        if (app->match.stage) {
            hud_tell(&app->match.stage->hud, preferences->is_muted ? "Sound off" : "Sound on", 2);
        }
    }
}

static void follow_preferences(App *app, Seconds now)
{
    Preferences *preferences = &app->keeper.preferences;
    Window *window = &app->window;
    if (!is_typing(app) && !app->menu.awaited) {
        take_shortcuts(app);
    }
    window_set_fullscreen(window, preferences->is_fullscreen);
    preferences->width = clamp_int(window->width, WINDOW_LEAST_SIDE, WINDOW_MOST_SIDE);
    preferences->height = clamp_int(window->height, WINDOW_LEAST_SIDE, WINDOW_MOST_SIDE);
    if (!preferences->is_muted && !app->has_tried_speaker) {
        app->has_tried_speaker = true;
        app->speaker = speaker_open();
    }
    speaker_set_volume(app->speaker, preferences->is_muted ? 0 : (float)preferences->volume / 100);
    if (now - app->saved_at > save_period) {
        app->saved_at = now;
        save_preferences(app);
    }
}

/* The chat and the menu come before the game. Returns what is left for it. */
static const Devices *share_out_devices(App *app)
{
    const Devices *devices = &app->window.devices;
    if (app->menu.depth > 0 || !app->window.is_visible) {
        return &idle_devices;
    }
    if (is_chatting(app)) {
        ChatBox *chat = &app->match.stage->hud.chat;
        if (chat_box_type(chat, devices)) {
            session_say(app->match.visit->session, text_trim(chat->draft));
        }
        return &idle_devices;
    }
    return devices;
}

static void show_visit(App *app, const Devices *devices, Seconds now, float dt)
{
    Match *match = &app->match;
    Visit *visit = match->visit;
    const Bindings *bindings = &app->keeper.preferences.bindings;
    visit_receive(visit, now);
    levers_update(&match->levers, bindings, devices);
    visit_send(visit, &match->levers, match->intent, now);
    match->is_showing = visit_look(visit, match->levers.now, now);
    if (match->is_showing) {
        const Showing showing = {
            &visit->session->news, &visit->view, visit->session, now, dt, false};
        stage_update(match->stage, &showing, bindings, devices, app->canvas.pixels, dt);
        match->intent = stage_intent(match->stage, devices);
    }
}

static void show_replay(App *app, const Devices *devices, float dt)
{
    Match *match = &app->match;
    Timeline *timeline = &match->timeline;
    const Bindings *bindings = &app->keeper.preferences.bindings;
    const float elapsed = timeline_advance(timeline, app->menu.depth > 0 ? 0 : dt);
    timeline_control(timeline, &app->canvas, bindings, devices);
    replay_show(match->replay, timeline->at);
    const Showing showing = {
        &match->replay->news, &match->replay->view, NULL, timeline->at, elapsed,
        timeline->has_jumped};
    stage_update(match->stage, &showing, bindings, timeline->is_grabbed ? &idle_devices : devices,
                 app->canvas.pixels, dt);
    match->is_showing = true;
}

static void note_result(App *app)
{
    Stage *stage = app->match.stage;
    const News *news = stage->scene.news;
    BestTime best;
    if (!tally_watch(&app->match.tally, news, stage->sight.own >= 0, &best)) {
        return;
    }
    const bool is_won = standing_is_won(news, sight_tribe(&stage->sight));
    speaker_play(app->speaker, (Voice){is_won ? SOUND_WON : SOUND_LOST, 0.6F, .pitch = 1});

    const time_t today = time(NULL);
    strftime(best.date, sizeof best.date, "%Y-%m-%d", localtime_r(&today, &(struct tm){0}));
    memcpy(best.name, app->keeper.preferences.name, sizeof best.name);
    if (app->match.visit && visit_is_own(app->match.visit)) {
        tally_describe_changes(&best, &app->world.sets);
    }
    Error error;
    stage->hud.podium = (Podium){0};
    if (app->match.visit && news->setting.mode == MODE_TOGETHER &&
        !best_times_enter(&app->best_times, &best, &stage->hud.podium, &error)) {
        log_warning("%s", error.text);
    }
}

static void run_match(App *app, const Devices *devices, Seconds now, float dt)
{
    Match *match = &app->match;
    if (match->visit) {
        show_visit(app, devices, now, dt);
    } else if (match->replay) {
        show_replay(app, devices, dt);
    }
    if (match->is_showing) {
        note_result(app);
    }
    if (match->is_showing && !match->timeline.is_paused) {
        Stage *stage = match->stage;
        soundscape_update(&stage->sounds, app->speaker, &stage->scene, stage->sight.focus,
                          stage->lens.ahead, dt);
    } else {
        soundscape_hush(app->speaker);
    }
    doings_watch(app);
}

static void draw_world(App *app, float dt)
{
    const Preferences *preferences = &app->keeper.preferences;
    const float details[] = {[DETAIL_LOW] = 0.6F, [DETAIL_NORMAL] = 1, [DETAIL_HIGH] = 2};
    const Quality quality = {preferences->smoothing == SMOOTHING_AUTO
                                 ? !renderer_is_software()
                                 : preferences->smoothing == SMOOTHING_ON,
                             details[preferences->detail]};
    Stage *stage = app->match.stage;
    if (!app->match.is_showing) {
        diorama_update(app->diorama, dt);
        const Lens lens = diorama_lens(app->diorama, app->canvas.pixels);
        renderer_draw(app->renderer, &app->diorama->scene, &lens, quality);
        return;
    }
    app->sheep_drawn = renderer_draw(app->renderer, &stage->scene, &stage->lens, quality);
    if (app->menu.depth == 0) {
        hud_draw(&app->canvas, &stage->hud, &stage->sight, preferences,
                 app->window.devices.is_on_pad);
    }
    if (app->menu.depth == 0 && app->match.replay) {
        timeline_draw(&app->canvas, &app->match.timeline);
    }
}

static void run_menu(App *app, const Devices *game_devices, float dt)
{
    Menu *menu = &app->menu;
    if (menu->depth > 0) {
        doings_take_up(app, menu_run(menu, &app->canvas, &app->window.devices, dt));
        if (menu->widgets.was_worked) {
            speaker_play(app->speaker, (Voice){SOUND_CLICK, 0.5F, .pitch = 1});
        }
    } else if (devices_pressed(game_devices, GLFW_KEY_ESCAPE) ||
               devices_pressed(game_devices, PAD(START))) {
        if (app->match.stage->hud.shows_keys) {
            app->match.stage->hud.shows_keys = false;
        } else {
            menu_open(menu, PAGE_IN_GAME);
        }
    }
    if (menu->depth == 0 && app->match.visit && !app->match.is_showing) {
        theme_spinner(&app->canvas, vec2_scale(app->canvas.size, 0.5F), 24, app->match.visit->now);
    }
}

void app_frame(App *app, Seconds now, float dt)
{
    Window *window = &app->window;
    app->is_done |= !window_poll(window, is_typing(app), now);
    follow_preferences(app, now);
    doings_carry_out(app, now);
    if (app->menu.is_searching) {
        app->menu.is_searching = query_poll(app->search, now);
    }
    /* A window with no area still has a game to keep up with. */
    canvas_begin(&app->canvas,
                 (Vec2){max_float(window->pixels.x, 1), max_float(window->pixels.y, 1)});
    const Devices *devices = share_out_devices(app);
    run_match(app, devices, now, dt);
    if (window->is_visible) {
        draw_world(app, dt);
        run_menu(app, devices, dt);
        easel_show(&app->easel, &app->canvas);
    }
}

/* The page's main loop. The browser calls it for each frame, and a hidden tab, which gets no
 * frames, is kept in its game by the server's packets and a timer. */
#include "web/page.h"

#include <emscripten/html5.h>

#include "app/app.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "menu/menu.h"
#include "os/clock.h"
#include "web/browser.h"
#include "web/events.h"
#include "web/websocket.h"
#include "web/window.h"

enum { MAX_PRESS_FRAMES = 3 };

static const Seconds max_frame_time = 0.25; /* so that nothing jumps after a stall */
static const Seconds covered_after = 2;     /* with no frame; not every hidden page is told so */
static const double timer_period_ms = 100;

/* What joins a server again as the same player. It holds no password. */
typedef struct Seat {
    char name[PLAYER_NAME_SIZE];
    bool spectates;
    uint8_t token[TOKEN_SIZE];
    PasswordKey password_key;
} Seat;

static struct {
    App *app; /* NULL while the form is showing */
    ClientOptions options;
    char *server, *url;
    RoomCode room; /* in the address bar */
    char name[PLAYER_NAME_SIZE], password[PASSWORD_FIELD_SIZE];
    Seconds now, framed_at;     /* on the game's clock */
    Seconds clock, animated_at; /* on the real one */
    const char *edited;         /* the text that is being typed */
    char *farm;                 /* as last told to browser_note_farm */
    int64_t chat_count;
    bool is_in_step; /* if it stays so, an exception has left the game's state half changed */
} page;

/* A game on the page's own host waits for a page that is stalled or hidden. */
static void advance_clock(void)
{
    const Match *match = page.app ? app_match(page.app) : NULL;
    const Seconds clock = clock_now();
    const Seconds limit = window.is_hidden ? 0 : max_frame_time;
    page.now += match && match->local_world ? fmin(clock - page.clock, limit) : clock - page.clock;
    page.clock = clock;
}

static void show_text_field(TextField field)
{
    const bool is_on_touch = window.state.input.is_on_touch;
    page.edited = field.text;
    window.has_composer = field.text && !is_on_touch;
    browser_edit_text(field.label, field.text, field.size, is_on_touch);
}

static void show_form(const char *name, Error failure)
{
    const ErrorCode code = failure.code;
    const char *heading = code == ERROR_KICKED    ? "You were kicked"
                          : code == ERROR_BANNED  ? "You are banned"
                          : code == ERROR_NO_ROOM ? "That room is not open"
                          : code == ERROR_NO_SEAT ? "The room is full"
                                                  : NULL;
    if (code == ERROR_NO_ROOM) {
        browser_show_room("");
    }
    /* The usual texts of these two give advice for the desktop. */
    if (code == ERROR_NO_ANSWER) {
        error_format(&failure, "no server answered at %s", page.server);
    } else if (code == ERROR_NEEDS_PASSWORD) {
        error_format(&failure, "the server needs a password");
    }
    browser_show_form(name, heading, failure.text,
                      code == ERROR_NEEDS_PASSWORD || code == ERROR_WRONG_PASSWORD);
}

static void page_stop(void)
{
    if (!page.app) {
        return;
    }
    const Error failure = app_exit(page.app)->failure;
    const Preferences preferences = app_profile(page.app)->preferences;
    app_destroy(page.app);
    page.app = NULL;
    browser_write_seat(NULL, 0);
    events_ignore();
    show_text_field((TextField){0});
    show_form(preferences.name, failure);
}

/* NULL unless the player is on the page's server, or is joining it. */
static Connection *server_connection(void)
{
    const Match *match = page.app ? app_match(page.app) : NULL;
    const bool is_remote =
        match && match->live && match->live->session && !match->local_world && !match->live->list;
    return is_remote ? &match->live->session->connection : NULL;
}

/* The address bar follows the player, so that a reload returns to the room. After a failure it
 * stays, for the form to join again. */
static void show_room(void)
{
    const Connection *connection = server_connection();
    const bool is_known = connection ? connection->welcomes > 0
                                     : !app_match(page.app) && !*app_exit(page.app)->failure.text;
    const RoomCode room = connection ? connection->welcome.room : (RoomCode){""};
    if (is_known && strcmp(room.text, page.room.text) != 0) {
        page.room = room;
        browser_show_room(room.text);
    }
}

static bool stop_if_done(void)
{
    show_room();
    if (app_exit(page.app)->is_done) {
        page_stop();
    }
    return !page.app;
}

static void announce_chat(const Match *match)
{
    const Session *session = match && match->live ? match->live->session : NULL;
    const int64_t count = session ? session->game_state.chat_count : 0;
    const int64_t oldest = count - GAME_STATE_CHAT_LINES;
    for (int64_t i = page.chat_count > oldest ? page.chat_count : oldest; i < count; i++) {
        const Chat *chat = &session->game_state.chat[i % GAME_STATE_CHAT_LINES].chat;
        browser_announce_chat(chat->name, chat->text);
    }
    page.chat_count = count;
}

static void run_frame(void)
{
    advance_clock();
    app_frame(page.app, page.now, (float)fmin(page.now - page.framed_at, max_frame_time));
    page.framed_at = page.now;
    if (stop_if_done()) {
        return;
    }
    const bool is_playing = app_shows_hud(page.app);
    window.touch.has_controls = is_playing;
    browser_show_state(window.has_lost_context ? "lost"
                       : is_playing            ? "playing"
                                               : "menu",
                       app_shows_lobby(page.app));
    announce_chat(app_match(page.app));
    const char *farm = app_farm_source(page.app);
    if (!page.farm || strcmp(farm, page.farm) != 0) {
        free(page.farm);
        browser_note_farm(page.farm = memory_copy_text(farm));
    }
    const TextField field = app_text_field(page.app);
    if (field.text != page.edited ||
        (field.text && window.has_composer == window.state.input.is_on_touch)) {
        show_text_field(field);
    }
}

static bool is_hidden(void)
{
    EmscriptenVisibilityChangeEvent visibility = {0};
    emscripten_get_visibility_status(&visibility);
    return visibility.hidden;
}

/* Between frames, so that joining does not take a frame a step. */
static void read_network(void)
{
    advance_clock();
    app_is_connecting(page.app, page.now);
    stop_if_done();
}

static void step(void (*work)(void), bool is_hidden)
{
    if (page.app && !page.is_in_step) {
        window.is_hidden = is_hidden;
        page.is_in_step = true;
        work();
        page.is_in_step = false;
    }
}

static EM_BOOL on_animation_frame(double time, void *unused)
{
    (void)time, (void)unused;
    step(run_frame, is_hidden());
    page.animated_at = clock_now();
    return true;
}

static void keep_up(void)
{
    const bool gets_no_frames = is_hidden() || clock_now() - page.animated_at > covered_after;
    step(gets_no_frames ? run_frame : read_network, gets_no_frames);
}

static void on_timer(void *unused)
{
    (void)unused;
    if (page.is_in_step) {
        browser_show_crash();
    }
    keep_up();
}

/* A browser allows a copy only while it handles the press, so the menu acts on that at once. */
static void on_menu_press(void)
{
    for (int i = 0; i < MAX_PRESS_FRAMES && page.app && !app_shows_hud(page.app) &&
                    window.state.input.queued > 0;
         i++) {
        step(run_frame, false);
    }
}

static void on_tap(void)
{
    step(run_frame, false);
    on_menu_press();
    if (page.app) {
        platform_set_fullscreen(app_profile(page.app)->preferences.is_fullscreen);
    }
    if (page.edited) {
        show_text_field(app_text_field(page.app));
    }
}

/* Returning true to a loss asks the browser to restore the context. */
static EM_BOOL on_context(int type, const void *reserved, void *unused)
{
    (void)reserved, (void)unused;
    window.has_lost_context = type == EMSCRIPTEN_EVENT_WEBGLCONTEXTLOST;
    if (page.app && window.has_lost_context) {
        app_lose_graphics(page.app);
    } else if (page.app) {
        app_open_window(page.app);
        stop_if_done();
    }
    return true;
}

void page_init(const char *server, const char *url, bool has_touch_screen)
{
    log_set_level(LOG_WARNING);
    page.server = memory_copy_text(server);
    page.url = memory_copy_text(url);
    page.clock = clock_now();
    window.state.input.is_on_touch = has_touch_screen;
    websocket_set_server(url, keep_up);
    emscripten_set_webglcontextlost_callback(CANVAS_ELEMENT, NULL, false, on_context);
    emscripten_set_webglcontextrestored_callback(CANVAS_ELEMENT, NULL, false, on_context);
    emscripten_request_animation_frame_loop(on_animation_frame, NULL);
    emscripten_set_interval(on_timer, timer_period_ms, NULL);
}

const char *page_saved_name(void)
{
    static Profile profile;
    profile_load(&profile, &(ProfileOverrides){0}, &(Error){0});
    return profile.preferences.name;
}

void page_save(bool is_hidden)
{
    if (!page.app) {
        return;
    }
    Profile *profile = app_profile(page.app);
    profile_save(profile);
    const Connection *connection = is_hidden ? server_connection() : NULL;
    Seat seat = {0};
    if (connection) {
        seat = (Seat){.spectates = connection->welcomes > 0 ? !connection->welcome.drives
                                                            : connection->def.spectates,
                      .password_key = connection->password_key};
        memcpy(seat.name, profile->preferences.name, sizeof seat.name);
        memcpy(seat.token, connection->welcome.token, TOKEN_SIZE);
    }
    browser_write_seat(&seat, connection ? sizeof seat : 0);
}

/* The WebSocket opens later, so the first Hello has the token. */
static void take_seat(const Seat *seat)
{
    app_is_connecting(page.app, page.now);
    Connection *connection = server_connection();
    if (connection) {
        memcpy(connection->welcome.token, seat->token, TOKEN_SIZE);
        connection->password_key = seat->password_key;
    }
}

void page_start(PageStart start, const char *name, const char *password, const char *room,
                bool is_from_form)
{
    page_stop();
    page.room = (RoomCode){""};
    Error error;
    if (*room && !room_code_parse(room, &page.room, &error) && start >= START_JOIN) {
        error.code = ERROR_NO_ROOM;
        show_form(name, error);
        return;
    }
    Seat seat = {.spectates = start == START_WATCH};
    if (start == START_RESUME) {
        browser_read_seat(&seat, sizeof seat);
    }
    utf8_copy_plain(page.name, sizeof page.name, *seat.name ? seat.name : name);
    snprintf(page.password, sizeof page.password, "%s", password);
    page.options = (ClientOptions){
        .world = world_options_default(),
        .plays_at_once = start == START_ALONE,
        .connect = start >= START_JOIN ? page.server : NULL,
        .password = start >= START_JOIN ? page.password : NULL,
        .room = page.room,
        .page_url = page.url,
        .spectates = seat.spectates,
        .lists_rooms = start == START_ROOMS,
        .is_in_browser = true,
        .has_page_server = *page.server,
        .overrides.name = *page.name ? page.name : NULL,
        .camera_mode = -1,
    };
    advance_clock();
    page.app = app_create(&page.options, page.now);
    page.options.spectates = false; /* for the games that the menu starts */
    page.animated_at = clock_now();
    Profile *profile = app_profile(page.app);
    profile->preferences.is_fullscreen = window.is_fullscreen;
    profile->overrides.name = is_from_form ? NULL : profile->overrides.name;
    window.state.awaits_gesture &= !is_from_form;
    if (start == START_RESUME) {
        take_seat(&seat);
    }
    events_listen(on_tap, on_menu_press);
    if (!stop_if_done() && !window.has_lost_context) {
        app_open_window(page.app);
        stop_if_done();
    }
}

void page_open_farm(const char *source, bool is_foreign)
{
    if (page.app) {
        app_open_farm(page.app, source, is_foreign);
    }
}

void page_set_text(const char *text)
{
    const TextField field = page.app ? app_text_field(page.app) : (TextField){0};
    if (field.text) {
        utf8_copy_plain(field.text, field.size, text);
    }
}

void page_end_text(bool is_accepted)
{
    if (page.edited) {
        const Button chat_key = is_accepted ? KEY_ENTER : KEY_ESCAPE;
        const Button key = app_shows_hud(page.app) ? chat_key : KEY_TAB;
        input_state_push(&window.state.input, (InputEvent){INPUT_PRESS, .button = key});
        input_state_push(&window.state.input, (InputEvent){INPUT_RELEASE, .button = key});
    }
}

void page_note_fullscreen(bool is_fullscreen)
{
    window.is_fullscreen = is_fullscreen;
    if (page.app) {
        app_profile(page.app)->preferences.is_fullscreen = is_fullscreen;
    }
}

#include "support/app_harness.h"

#include "base/log.h"
#include "base/tick_timer.h"
#include "net/memory_transport.h"
#include "net/transport_switch.h"
#include "os/file.h"

enum { MAX_TEXTS = 1024, MAX_GUESTS = 8 };

struct HostedServer {
    Transport *memory, *hub;
    RoomRouter router;
    Room *room;
    TickTimer timer;
};

AppHarness harness;

static HostedServer far_server, own_server;
static Session *guests[MAX_GUESTS];
static int guest_count;
static int profile_number;
static struct {
    char text[sizeof(Error)];
    Vec2 pixel;
    float hidden_by; /* how far a list must scroll to show it */
} texts[MAX_TEXTS];
static int text_count;

/* The linker's --wrap gives these their names. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(menu_run) __real_menu_run, __wrap_menu_run;
__typeof__(text_draw) __real_text_draw, __wrap_text_draw;
__typeof__(text_draw_paragraph) __real_text_draw_paragraph, __wrap_text_draw_paragraph;
__typeof__(clock_today) __wrap_clock_today;
__typeof__(graphics_start) __wrap_graphics_start;
__typeof__(graphics_draw_scene) __wrap_graphics_draw_scene;
__typeof__(canvas_renderer_draw) __wrap_canvas_renderer_draw;

MenuRequest __wrap_menu_run(Menu *menu, Canvas *canvas, const InputState *input, float dt)
{
    harness.menu = menu;
    return __real_menu_run(menu, canvas, input, dt);
}

static void note_text(const Canvas *canvas, Vec2 at, const char *text)
{
    if (canvas->opacity > 0 && text_count < MAX_TEXTS) {
        snprintf(texts[text_count].text, sizeof texts->text, "%s", text);
        const float y = at.y * canvas->scale;
        texts[text_count].hidden_by =
            (y - clamp_float(y, canvas->clip_top + 2, canvas->clip_bottom - 2)) / canvas->scale;
        texts[text_count++].pixel = vec2_scale(at, canvas->scale);
    }
}

float __wrap_text_draw(Canvas *canvas, Vec2 at, TextStyle style, const char *text)
{
    note_text(canvas, at, text);
    return __real_text_draw(canvas, at, style, text);
}

void __wrap_text_draw_paragraph(Canvas *canvas, Vec2 at, TextStyle style, const char *text)
{
    note_text(canvas, at, text);
    __real_text_draw_paragraph(canvas, at, style, text);
}

Day __wrap_clock_today(void)
{
    return harness.today;
}

bool __wrap_graphics_start(Graphics *graphics, Error *error)
{
    (void)graphics, (void)error;
    return true;
}

int __wrap_graphics_draw_scene(Graphics *graphics, const Scene *scene, const Camera *camera,
                               const Preferences *preferences)
{
    (void)graphics, (void)scene, (void)camera, (void)preferences;
    return 0;
}

void __wrap_canvas_renderer_draw(const CanvasRenderer *renderer, Canvas *canvas)
{
    (void)renderer, (void)canvas;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static bool start_room(HostedServer *server, const WorldOptions *world,
                       const HostSettings *settings, Error *error)
{
    Game *game = game_load(world, harness.today, NULL, error);
    if (game) {
        *server = (HostedServer){.memory = memory_transport_server(0, TRANSPORT_MAX_PEERS)};
        server->hub = transport_switch_create(server->memory, NULL);
        server->room = room_create(game, server->hub, settings, NULL);
    }
    if (game && server == &far_server) {
        harness.far_rooms = server->router.table = room_table_create(server->hub, NULL);
        room_table_configure(harness.far_rooms, &harness.far_limits, settings, 0);
    }
    if (game && server == &far_server && harness.far_limits.max_rooms > 0) {
        host_set_router(server->room->host, room_router_handler(&server->router));
    }
    return game != NULL;
}

static void run_rooms(Seconds now)
{
    HostedServer *const servers[] = {&far_server, &own_server};
    for (int i = 0; i < COUNT_OF(servers); i++) {
        if (servers[i]->room) {
            room_receive(servers[i]->room, now);
        }
        RoomTable *table = servers[i]->router.table;
        if (table) {
            room_table_update(table, harness.today);
        }
        if (servers[i]->room && tick_timer_consume(&servers[i]->timer, now)) {
            room_tick(servers[i]->room, now);
            if (table) {
                room_table_step(table, now);
                room_table_send(table, now);
            }
        }
    }
    for (int i = 0; i < guest_count; i++) {
        session_receive(guests[i], now);
        while (session_input_is_due(guests[i], now)) {
            session_send_input(guests[i], &(PlayerInput){0}, now);
        }
    }
    harness.far_room = far_server.room;
    harness.own_room = own_server.room;
}

static Transport *dial(const HostedServer *server)
{
    static const LinkConditions perfect_link;
    static uint16_t port;
    return memory_transport_client(server->memory, address_from_ipv4(IPV4_LOOPBACK, ++port),
                                   &perfect_link);
}

ExitStatus platform_connect(const char *address, Transport **transport, Error *error)
{
    const WorldOptions world = world_options_default();
    if (!invite_parse(address, DEFAULT_PORT, &(Invite){0}, error) ||
        (!far_server.room && !start_room(&far_server, &world, &harness.far_settings, error))) {
        return EXIT_USAGE;
    }
    *transport = dial(&far_server);
    return EXIT_DONE;
}

void platform_wait(const Transport *transport, Seconds timeout)
{
    (void)transport;
    clock_sleep(timeout / 10);
    run_rooms(clock_now());
}

HostedServer *platform_start_server(const HostedServerDef *def, Error *error)
{
    HostSettings settings = host_default_settings();
    settings.waits_for_start = true;
    memcpy(settings.owner_token, def->owner_token, TOKEN_SIZE);
    return start_room(&own_server, def->world, &settings, error) ? &own_server : NULL;
}

void platform_stop_server(HostedServer *server)
{
    if (server) {
        room_table_destroy(server->router.table);
        room_destroy(server->room);
        transport_destroy(server->hub);
        transport_destroy(server->memory);
        *server = (HostedServer){0};
    }
}

ExitStatus platform_poll_server(HostedServer *server, Transport **transport, HostStatus *status,
                                Error *error)
{
    (void)error;
    *transport = *transport ? *transport : dial(server);
    status->lan.invite = (InviteText){"muster://192.0.2.1:24700"};
    return EXIT_DONE;
}

bool platform_search_lan(ServerList *list, Error *error)
{
    (void)error;
    *list = (ServerList){.is_searching = true};
    return true;
}

/* One more answers in each frame. */
void platform_poll_lan(ServerList *list, Seconds now)
{
    (void)now;
    list->items[list->count].address =
        address_from_ipv4(IPV4_LOOPBACK, (uint16_t)(1 + list->count));
    list->is_searching = ++list->count < 12;
}

bool platform_open_window(const WindowDef *def, Error *error)
{
    (void)error;
    harness.window.width = def->width;
    harness.window.height = def->height;
    return true;
}

void platform_close_window(void)
{
    harness.menu = NULL;
}

const WindowState *platform_window(void)
{
    return &harness.window;
}

bool platform_poll_input(bool is_typing, Seconds now)
{
    (void)now;
    InputState *input = &harness.window.input;
    input->sticks = (Sticks){0};
    touch_update(&harness.touch, input);
    input_state_advance(input, is_typing);
    const bool is_closing = harness.is_closing;
    harness.is_closing = false;
    return !is_closing;
}

void platform_set_fullscreen(bool is_fullscreen)
{
    (void)is_fullscreen;
}

bool platform_copy_text(const char *text)
{
    assert_true(utf8_is_plain(text));
    snprintf(harness.clipboard, sizeof harness.clipboard, "%s", text);
    return !harness.refuses_copy;
}

const char *platform_ask_for_farm(void)
{
    return harness.clipboard;
}

void platform_save_file(const char *name, const char *text)
{
    (void)name;
    snprintf(harness.clipboard, sizeof harness.clipboard, "%s", text);
}

void platform_make_qr_code(QrCode *code, const char *text)
{
    code->width = *text ? 21 : 0;
}

float platform_draw_glyph(uint32_t character, int pixels, uint8_t *square, int side)
{
    (void)character, (void)pixels;
    memset(square, 0, (size_t)side * (size_t)side);
    return 0;
}

const char *platform_key_label(Button key)
{
    (void)key;
    return NULL;
}

ScratchPath harness_path(const char *name)
{
    char path[200];
    snprintf(path, sizeof path, "%d/%s", profile_number, name);
    return scratch_path(path);
}

void harness_write(const char *name, const char *contents)
{
    Error error;
    const ScratchPath path = harness_path(name);
    CHECK(file_make_folders_for(path.text, &error) &&
              file_replace(path.text, contents, strlen(contents), &error),
          "%s", error.text);
}

void harness_add_short_farms(void)
{
    const char *const titles[] = {"Stroll", "Walk"};
    for (int i = 0; i < COUNT_OF(titles); i++) {
        char name[64];
        char text[512];
        snprintf(name, sizeof name, "data/muster/scenarios/%s.ini", titles[i]);
        snprintf(text, sizeof text,
                 "[scenario]\ntitle = %s\nmodel = heading\ngroup = farm\n[motion]\nspeed = 4\n"
                 "[flock one]\ncount = 1\nheading = 0\nposition = 0 0\nradius = 0.1\n"
                 "[house farm]\nposition = 7 0\nradius = 4\n[excavator far]\nposition = -9 0\n",
                 titles[i]);
        harness_write(name, text);
    }
}

Session *harness_add_guest(const char *name, RoomCode room)
{
    assert_true(guest_count < MAX_GUESTS);
    ConnectionDef def = {.server = "hill", .name = name, .room = room, .timeout = 60};
    assert_int_equal(platform_connect(def.server, &def.transport, &(Error){0}), EXIT_DONE);
    Session *guest = guests[guest_count++] = session_create(&def, clock_now());
    HARNESS_UNTIL(guest->game_state.has_round);
    return guest;
}

void harness_set_size(Vec2 pixels, bool is_phone)
{
    WindowState *window = &harness.window;
    window->pixels = pixels;
    window->min_ui_scale = is_phone ? 0.85F : 0;
    harness.touch.scale = canvas_scale_for(pixels, window->min_ui_scale);
    harness.touch.size = vec2_scale(pixels, 1 / harness.touch.scale);
}

void harness_frame(float dt)
{
    const Seconds now = clock_now();
    run_rooms(now);
    text_count = 0;
    app_frame(harness.app, now, dt);
    harness.touch.has_controls = app_shows_hud(harness.app);
}

void harness_wait(float seconds)
{
    while (harness.window.input.queued > 0) {
        harness_frame(0.02F);
    }
    for (int frames = (int)ceilf(seconds / 0.25F), i = 0; i < frames; i++) {
        harness_frame(seconds / (float)frames);
    }
}

bool harness_shows(const char *text)
{
    bool shows = false;
    for (int i = 0; i < text_count; i++) {
        shows |= strstr(texts[i].text, text) != NULL;
    }
    return shows;
}

void harness_tap(Button button)
{
    harness_wait(1.6F);
    tap(&harness.window.input, button);
    harness_wait(0.02F);
}

/* The last that was drawn, or -1. */
static int find_text(const char *text)
{
    int i = text_count - 1;
    while (i >= 0 && strcmp(texts[i].text, text) != 0) {
        i--;
    }
    return i;
}

void harness_scroll(float notches)
{
    const Widgets *widgets = &harness.menu->widgets;
    InputState *input = &harness.window.input;
    point_at(input, vec2_scale(box_middle(widgets->scroll.view), widgets->canvas->scale));
    input_state_push(input, (InputEvent){INPUT_WHEEL, .position = {0, notches}});
    harness_wait(0.02F);
}

void harness_click(const char *label)
{
    harness_wait(1.6F);
    int i = find_text(label);
    if (i >= 0 && texts[i].hidden_by != 0) {
        harness_scroll(-texts[i].hidden_by / 60 - copysignf(0.2F, texts[i].hidden_by));
        i = find_text(label);
    }
    CHECK(i >= 0, "'%s' is not on the screen", label);
    point_at(&harness.window.input, texts[i].pixel);
    harness_tap(MOUSE_LEFT);
}

void harness_reload(void)
{
    if (harness.app) {
        app_destroy(harness.app);
    }
    harness.window.input = (InputState){0};
    memset(harness.touch.fingers, 0, sizeof harness.touch.fingers);
    harness.app = app_create(&harness.options, clock_now());
    app_open_window(harness.app);
    harness_frame(0);
}

int harness_open(void **state)
{
    (void)state;
    profile_number++;
    setenv("XDG_CONFIG_HOME", harness_path("config").text, true);
    setenv("XDG_DATA_HOME", harness_path("data").text, true);
    log_set_level(LOG_ERROR);
    harness = (AppHarness){.options = {.world = world_options_default(), .camera_mode = -1},
                           .window = {.is_visible = true, .awaits_gesture = true},
                           .today = 20000,
                           .far_settings = host_default_settings()};
    harness_set_size((Vec2){800, 500}, false);
    harness_reload();
    return 0;
}

int harness_close(void **state)
{
    (void)state;
    app_destroy(harness.app);
    while (guest_count > 0) {
        Transport *transport = guests[--guest_count]->connection.def.transport;
        session_destroy(guests[guest_count]);
        transport_destroy(transport);
    }
    platform_stop_server(far_server.room ? &far_server : NULL);
    return 0;
}

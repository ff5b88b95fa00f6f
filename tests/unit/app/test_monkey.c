/* A seeded monkey works the whole app. Nothing crashes, and a setting changes only by a gesture
 * that began on its own control. MONKEY_SEEDS=N runs more seeds than usual. */
#include "base/random.h"
#include "base/text.h"
#include "editor/editor.h"
#include "support/app_harness.h"

enum { USUAL_SEEDS = 2, GESTURES = 700 };

typedef enum Setting {
    VOLUME,
    MUTE,
    FULL_SCREEN,
    SMOOTHING,
    DETAIL,
    HINTS,
    NAME, /* in the order of their page */
    KEYS,
    GAME,
    RECENT,
    SETTING_COUNT,
} Setting;

static InputState *const input = &harness.window.input;
static Random rng;
static bool may_change[SETTING_COUNT];
static int changes[SETTING_COUNT];
static Preferences known;

static int pick(int count)
{
    return random_below(&rng, count);
}

static Preferences *preferences(void)
{
    return &app_profile(harness.app)->preferences;
}

static const Widgets *widgets(void)
{
    return app_shows_hud(harness.app) ? NULL : &harness.menu->widgets;
}

/* The monkey's own account of which control holds which setting. */
static void allow_widget(int widget)
{
    if (widget < 0) {
        return;
    }
    const int from_end = widgets()->count - widget;
    if (harness_is_at(page_settings) && widget <= NAME) {
        may_change[widget] = true;
    }
    may_change[NAME] |= harness_is_at(page_join) && widget == 2;
    may_change[KEYS] |= harness_is_at(page_keys) && from_end == 2;
    may_change[GAME] |= menu_has(harness.menu, page_own_farm); /* which may delete it */
    may_change[GAME] |=
        (harness_is_at(page_setup) && widget != 1) ||
        (harness_is_at(page_host) && (from_end == 2 || widgets()->items[widget].is_field)) ||
        (harness_is_at(page_results) && widget < 2);
}

static int widget_at(Vec2 pixel)
{
    for (int i = 0; widgets() && i < widgets()->count; i++) {
        const Widget *widget = &widgets()->items[i];
        const Vec2 at = canvas_from_pixel(widgets()->canvas, pixel);
        if (box_contains(widget->box, at) &&
            (!widget->scrolls || box_contains(widgets()->scroll.view, at))) {
            return i;
        }
    }
    return -1;
}

static Vec2 point_in(Box box)
{
    const float x = random_unit(&rng);
    return (Vec2){vec2_lerp(box.low, box.high, x).x,
                  vec2_lerp(box.low, box.high, random_unit(&rng)).y};
}

/* Usually on a widget, but seldom on the last, which leaves the page. */
static Vec2 pick_pixel(void)
{
    if (!widgets() || pick(6) == 0) {
        return point_in((Box){{0, 0}, harness.window.pixels});
    }
    const int widget = pick(max_int(widgets()->count - pick(2), 1));
    return vec2_scale(point_in(widgets()->items[widget].box), widgets()->canvas->scale);
}

/* Frames may be slower than the hands. */
static void pause_briefly(void)
{
    if (pick(3) > 0) {
        harness_wait(0.04F);
    }
}

static void move_pointer(InputEventKind kind, Vec2 pixel)
{
    Touch *touch = &harness.touch;
    const Vec2 at = vec2_scale(pixel, 1 / touch->scale);
    if (!input->is_on_touch) {
        point_at(input, pixel);
        input_state_push(input, (InputEvent){kind, MOUSE_LEFT, .position = pixel});
    } else if (kind == INPUT_PRESS) {
        touch_press(touch, input, 1, at);
    } else {
        touch_move(touch, input, 1, at);
    }
    if (input->is_on_touch && kind == INPUT_RELEASE) {
        touch_release(touch, input, 1);
    }
    pause_briefly();
}

static void turn_screen(void)
{
    const Vec2 sizes[] = {{800, 500}, {844, 390}, {390, 844}, {1280, 720}, {320, 180}};
    int size = pick(COUNT_OF(sizes));
    size = (size + (sizes[size].x == harness.window.pixels.x)) % COUNT_OF(sizes);
    harness_set_size(sizes[size], size == 1 || size == 2);
    input->is_on_touch = size == 1 || size == 2;
}

static void click(int times)
{
    const Vec2 pixel = pick_pixel();
    allow_widget(widget_at(pixel));
    while (times-- > 0) {
        move_pointer(INPUT_PRESS, pixel);
        move_pointer(INPUT_RELEASE, pixel);
    }
}

static void swipe(void)
{
    const Vec2 from = pick_pixel();
    const Vec2 way = vec2_from_angle(2 * PI * random_unit(&rng));
    const Vec2 to = vec2_mul_add(from, 25 + 200 * random_unit(&rng), way);
    if (widget_at(from) == VOLUME && harness_is_at(page_settings) && fabsf(way.x) > fabsf(way.y)) {
        allow_widget(VOLUME);
    }
    move_pointer(INPUT_PRESS, from);
    move_pointer(INPUT_CURSOR, to);
    move_pointer(INPUT_RELEASE, to);
}

static void turn_under_a_finger(void)
{
    const Vec2 pixel = pick_pixel();
    move_pointer(INPUT_PRESS, pixel);
    harness_wait(0.02F);
    const bool was_on_touch = input->is_on_touch;
    turn_screen();
    input->is_on_touch = was_on_touch;
    harness_wait(random_unit(&rng) + 0.01F);
    move_pointer(INPUT_RELEASE, pixel);
}

static void allow_key(Button key)
{
    const Bindings *bindings = &preferences()->bindings;
    const InputState alone = {.stroke = key};
    may_change[MUTE] |= bindings_pressed(bindings, &alone, ACTION_MUTE);
    may_change[FULL_SCREEN] |= bindings_pressed(bindings, &alone, ACTION_FULLSCREEN);
    if (widgets()) {
        may_change[KEYS] |= page_keys_is_listening(harness.menu);
        allow_widget(widgets()->focus);
    }
}

static void press_key(void)
{
    static const Button keys[] = {KEY_ENTER,     KEY_ENTER, KEY_SPACE, KEY_ESCAPE, KEY_ESCAPE,
                                  KEY_TAB,       KEY_UP,    KEY_DOWN,  KEY_LEFT,   KEY_RIGHT,
                                  KEY_BACKSPACE, KEY_T,     PAD_A,     PAD_B,      PAD_DPAD_DOWN};
    const Button key = pick(4) ? keys[pick(COUNT_OF(keys))] : (Button)(1 + pick(KEY_OTHER));
    allow_key(key);
    const bool accepts = key == KEY_ENTER || key == PAD_A;
    for (int times = 1 + (accepts && pick(3) == 0); times > 0; times--) {
        tap(input, key);
        pause_briefly();
    }
}

static void type_text(void)
{
    static const char *const texts[] = {"hill",     "w",       "7",
                                        "Zoë 羊 🐑", "%s\"#; ", "muster://hill:1 x"};
    if (widgets() && widgets()->is_typing) {
        allow_widget(widgets()->focus);
    }
    for (int times = pick(8) ? 1 : 40; times > 0; times--) {
        type(input, texts[pick(COUNT_OF(texts))]);
    }
}

/* Drives in real time, with the horn hammered. A page that comes up meanwhile must stay up. */
static void drive(void)
{
    const Bindings *bindings = &preferences()->bindings;
    const Button forward = bindings_shown(bindings, ACTION_FORWARD, false);
    if (widgets() || app_text_field(harness.app).text) {
        return;
    }
    allow_key(forward);
    allow_key(KEY_SPACE);
    const Match *match = app_match(harness.app);
    const bool is_short =
        match->is_showing && map_sheep_count(&match->view->scene.game_state->level_info.map) == 1;
    press(input, forward);
    for (const Seconds end = clock_now() + (is_short && pick(3) == 0 ? 1.5 : 0.05);
         !widgets() && clock_now() < end;) {
        tap(input, KEY_SPACE);
        clock_sleep(0.02);
        harness_wait(0.02F);
    }
    Page *const opened = widgets() ? harness.menu->stack[harness.menu->depth - 1].page : NULL;
    for (int i = 0; opened && i < 20; i++) {
        const Vec2 pixel = pick_pixel();
        if (pick(2)) {
            tap(input, KEY_SPACE);
        } else {
            move_pointer(INPUT_PRESS, pixel);
            move_pointer(INPUT_RELEASE, pixel);
        }
        harness_wait(0.15F);
        assert_true(harness_is_at(opened));
    }
    release(input, forward);
}

/* A key moves up into an empty slot when it is saved. */
static bool are_bound_alike(const Bindings *a, const Bindings *b)
{
    bool are_alike = true;
    for (Action action = 0; action < ACTION_COUNT; action++) {
        char lists[2][128];
        bindings_format(a, action, lists[0], sizeof lists[0]);
        bindings_format(b, action, lists[1], sizeof lists[1]);
        are_alike &= !strcmp(lists[0], lists[1]);
    }
    return are_alike;
}

static void check_settings(const char *gesture)
{
    const Preferences *now = preferences();
    const Match *match = app_match(harness.app);
    may_change[GAME] |= harness_is_at(page_results); /* a win moves on to the next farm */
    may_change[RECENT] = match && match->has_started && !match->local_world;
    Preferences copy = *now;
    const bool has_changed[SETTING_COUNT] = {
        now->volume != known.volume,
        now->is_muted != known.is_muted,
        now->is_fullscreen != known.is_fullscreen,
        now->smoothing != known.smoothing,
        now->detail != known.detail,
        now->shows_hints != known.shows_hints,
        strcmp(text_trim(copy.name), text_trim(known.name)) != 0 /* as it is read back */,
        !are_bound_alike(&now->bindings, &known.bindings),
        strcmp(now->scenario, known.scenario) != 0 || now->sheep != known.sheep ||
            now->bots != known.bots || now->skill != known.skill,
        strcmp(now->recent[0], known.recent[0]) != 0,
    };
    for (Setting setting = 0; setting < SETTING_COUNT; setting++) {
        CHECK(may_change[setting] || !has_changed[setting], "%s changed setting %d", gesture,
              setting);
        changes[setting] += has_changed[setting];
    }
    memset(may_change, 0, sizeof may_change);
    known = *now;
}

static void click_once(void)
{
    click(1);
}

static void double_click(void)
{
    click(2);
}

static void close_window(void)
{
    harness.is_closing = true;
}

/* Sometimes it comes back as the page does, with less on offer. */
static void reload(void)
{
    harness.options.is_in_browser = harness.options.has_page_server = pick(4) == 0;
    harness_reload();
}

static void pass_midnight(void)
{
    harness.today++;
}

static void be_kicked(void)
{
    if (harness.far_room) {
        static PlayerStats players[HOST_MAX_PLAYERS];
        for (int i = host_players(harness.far_room->host, players, clock_now()); i-- > 0;) {
            host_kick(harness.far_room->host, players[i].id, clock_now());
        }
    }
}

#define GESTURE(run, weight) \
    {                        \
#run, run, weight    \
    }

static void run_gesture(void)
{
    static const struct {
        const char *name;
        void (*run)(void);
        int weight; /* of 100 */
    } gestures[] = {
        GESTURE(click_once, 27),  GESTURE(double_click, 16),       GESTURE(swipe, 8),
        GESTURE(press_key, 28),   GESTURE(type_text, 5),           GESTURE(drive, 5),
        GESTURE(turn_screen, 2),  GESTURE(turn_under_a_finger, 4), GESTURE(reload, 1),
        GESTURE(close_window, 1), GESTURE(pass_midnight, 1),       GESTURE(be_kicked, 2),
    };
    int i = 0;
    for (int left = pick(100); (left -= gestures[i].weight) >= 0;) {
        i++;
    }
    gestures[i].run();
    harness_wait(pick(4) ? 0.6F : 0.02F);
    check_settings(gestures[i].name);
    if (pick(8) == 0) {
        HARNESS_UNTIL(!harness_is_at(page_waiting) || app_exit(harness.app)->is_done);
        check_settings("waiting");
    }
    if (app_exit(harness.app)->is_done) {
        reload();
        check_settings("quitting");
    }
}

/* It is put in another's room, at the list of rooms, and in a room of its own. */
static void meet_rooms(void)
{
    Session *guest = harness_add_guest("Bob", (RoomCode){ROOM_CODE_NEW});
    session_command(guest, &(RoomCommand){ROOM_COMMAND_PUBLIC, .number = 1});
    for (int visit = 0; visit < 3; visit++) {
        harness.options =
            (ClientOptions){.world = world_options_default(), .invite = "hill", .camera_mode = -1};
        harness.options.room =
            visit == 0 ? guest->connection.welcome.room : (RoomCode){ROOM_CODE_NEW};
        harness.options.lists_rooms = visit == 1;
        harness_reload();
        HARNESS_UNTIL(harness_is_at(visit == 1 ? page_rooms : page_lobby));
        harness.options.invite = NULL;
        known = *preferences();
        for (int i = 0; i < GESTURES / 8; i++) {
            run_gesture();
        }
    }
}

TEST(a_setting_changes_only_by_its_own_control)
{
    const char *asked = getenv("MONKEY_SEEDS");
    const long seeds = asked ? strtol(asked, NULL, 10) : USUAL_SEEDS;
    for (long seed = 1; seed <= seeds; seed++) {
        print_message("seed %ld\n", seed);
        rng = (Random){(uint64_t)seed};
        harness_open(NULL);
        harness.far_limits = (RoomLimits){32, 32, .seats = 2, .max_sheep = 300};
        harness_add_short_farms();
        snprintf(preferences()->scenario, SCENARIO_PATH_SIZE, "%s",
                 harness_path("data/muster/scenarios/Stroll.ini").text);
        harness_reload();
        harness_click("Play");
        HARNESS_UNTIL(app_shows_hud(harness.app));
        HARNESS_UNTIL((drive(), harness_is_at(page_results)));
        known = *preferences();
        for (int i = 0; i < GESTURES; i++) {
            run_gesture();
        }
        meet_rooms();
        harness_close(NULL);
    }
    int changed = 0;
    for (Setting setting = 0; setting < SETTING_COUNT; setting++) {
        print_message("setting %d changed %d times\n", setting, changes[setting]);
        changed += changes[setting] > 0;
    }
    assert_true(changed > SETTING_COUNT / 2); /* or the monkey's presses are not getting through */
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_setting_changes_only_by_its_own_control)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

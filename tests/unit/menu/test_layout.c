/* Every page, full of long text, on phones and desktops and at each size of text. */
#include <stdarg.h>

#include "editor/editor.h"
#include "input/touch.h"
#include "support/menu_fixture.h"

enum { MAX_LINES = 1024 };

/* What players write may be cut short. Nothing else may. */
#define LONG_NAME "Wilhelmina Wolstenholme-Woolley of Westmorland and Wensley"
#define LONG_TEXT LONG_NAME " says that " LONG_NAME " has left the gate open"
#define LONG_LINK "muster://192.0.2.1:24700#Wilhelmina-0123456789abcdefghijklmnopqrstuv"

typedef struct Line {
    char text[64];
    Box box;
    Vec2 anchor;
    bool is_cut, scrolls;
} Line;

static Line lines[MAX_LINES];
static int line_count;
static int first_vertex; /* of the latest line; it falls when the page is drawn again */
static char where[128];
static SceneFixture *fixture;
static HostStatus host;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(text_draw) __real_text_draw, __wrap_text_draw;
__typeof__(text_draw_format) __wrap_text_draw_format;
__typeof__(text_draw_paragraph) __real_text_draw_paragraph, __wrap_text_draw_paragraph;

static void note(Vec2 at, TextStyle style, const char *text, Vec2 size, bool is_cut)
{
    line_count = canvas.count < first_vertex ? 0 : line_count;
    first_vertex = canvas.count;
    if (*text && canvas.opacity > 0 && colour_channel(style.colour, 3) > 0.7F) {
        assert_true(line_count < MAX_LINES);
        const float left = at.x - size.x * (float)style.align / 2;
        lines[line_count] =
            (Line){"", box_at(left, at.y - 0.4F * style.size, size.x, size.y), at,
                   is_cut && !strstr(text, "Wilhelmina"), menu.widgets.is_in_scroll};
        snprintf(lines[line_count++].text, sizeof lines->text, "%.60s", text);
    }
}

float __wrap_text_draw(Canvas *to, Vec2 at, TextStyle style, const char *text)
{
    const TextStyle unbounded = {.size = style.size, .is_bold = style.is_bold};
    const float width = __real_text_draw(to, at, style, text);
    note(at, style, text, (Vec2){width, 0.8F * style.size},
         text_draw_width(to, unbounded, text) > width + 1);
    return width;
}

float __wrap_text_draw_format(Canvas *to, Vec2 at, TextStyle style, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return __wrap_text_draw(to, at, style, text);
}

void __wrap_text_draw_paragraph(Canvas *to, Vec2 at, TextStyle style, const char *text)
{
    const float height = text_draw_paragraph_height(to, style, text) - 0.6F * style.size;
    note(at, style, text, (Vec2){text_draw_width(to, style, text), height}, false);
    __real_text_draw_paragraph(to, at, style, text);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static bool holds(Box outer, Box inner)
{
    return box_contains(box_grow(outer, 1), inner.low) &&
           box_contains(box_grow(outer, 1), inner.high);
}

/* Where it may be: anywhere that scrolling can show, or on the screen. */
static Box room_for(bool scrolls)
{
    const Scroll *scroll = &menu.widgets.scroll;
    return scrolls ? (Box){{scroll->view.low.x, menu.widgets.top},
                           {scroll->view.high.x, menu.widgets.top + scroll->height}}
                   : (Box){{0, 0}, canvas.size};
}

static void check_targets(void)
{
    const Widgets *widgets = &menu.widgets;
    CHECK(holds(room_for(false), widgets->scroll.view), "%s: the card is off the screen", where);
    for (int i = 0; i < widgets->count; i++) {
        const Widget *it = &widgets->items[i];
        const Vec2 size = vec2_scale(vec2_sub(it->box.high, it->box.low), canvas.scale);
        CHECK(canvas.min_scale == 0 || min_float(size.x, size.y) >= 44,
              "%s: target %d is %.1f by %.1f px", where, i, size.x, size.y);
        CHECK(holds(room_for(it->scrolls), it->box), "%s: target %d is out of reach", where, i);
        for (const Widget *other = widgets->items; other < it; other++) {
            CHECK(other->scrolls != it->scrolls || !box_overlaps(other->box, it->box),
                  "%s: target %d covers another", where, i);
        }
    }
}

static void check_text(void)
{
    const Widgets *widgets = &menu.widgets;
    for (const Line *line = lines; line < lines + line_count; line++) {
        CHECK(!line->is_cut, "%s: '%s' is cut short", where, line->text);
        CHECK(holds(room_for(line->scrolls), line->box), "%s: '%s' is out of sight", where,
              line->text);
        for (const Line *other = lines; other < line; other++) {
            CHECK(other->scrolls != line->scrolls || !box_overlaps(other->box, line->box),
                  "%s: '%s' covers '%s'", where, line->text, other->text);
        }
        for (const Widget *it = widgets->items; it < widgets->items + widgets->count; it++) {
            CHECK(it->scrolls != line->scrolls || !box_overlaps(it->box, line->box) ||
                      holds(it->box, line->box),
                  "%s: '%s' crosses the edge of a control", where, line->text);
        }
    }
}

static void swipe_up(float distance)
{
    const Vec2 from = vec2_scale(box_middle(menu.widgets.scroll.view), canvas.scale);
    Touch touch = {.size = pixels, .scale = 1};
    touch_press(&touch, &input, 1, from);
    touch_move(&touch, &input, 1, (Vec2){from.x, from.y - distance});
    touch_release(&touch, &input, 1);
    assert_int_equal(run_for(0.02), MENU_NONE);
}

/* From its top to its end, by a finger. */
static void check_page(void)
{
    const int depth = menu.depth;
    run_for(2);
    for (int swipes = 0;; swipes++) {
        check_targets();
        check_text();
        if (scroll_remaining(&menu.widgets.scroll) < 1) {
            break;
        }
        CHECK(swipes < 50, "%s: its end cannot be reached", where);
        swipe_up(0.6F * pixels.y);
        CHECK(menu.depth == depth, "%s: a swipe pressed something", where);
    }
}

static void fill_lists(void)
{
    static char names[30][REPLAY_NAME_SIZE];
    for (int i = 0; i < COUNT_OF(names); i++) {
        snprintf(names[i], sizeof *names, "2026-12-25 10.00.%02d roadworks", i);
    }
    view.replays = (ReplayList){names, .count = COUNT_OF(names)};
    view.servers.count = view.rooms.count = host.roster.count = 9;
    for (int i = 0; i < 9; i++) {
        view.servers.items[i].status = (ServerStatus){.name = LONG_NAME};
        view.rooms.items[i] = (RoomListing){.owner = LONG_NAME, .title = LONG_NAME};
        host.roster.entries[i] = (RosterEntry){(uint8_t)(i + 1), .name = LONG_NAME};
        scene_fixture_add_excavator(fixture, i, DRIVER_PLAYER, (Vec2){0, 0});
        memcpy(fixture->game_state.players[i].name, LONG_NAME, sizeof LONG_NAME);
        fixture->game_state.chat[i].chat = (Chat){.name = LONG_NAME, .text = LONG_TEXT};
    }
    fixture->game_state.chat_count = 9;
    preferences_add_recent(&preferences, "hill:24701");
}

static void fill_view(void)
{
    fixture = scene_fixture_create(5000);
    fill_lists();
    GameState *game = &fixture->game_state;
    game->room = (RoomState){.code = {"K7M3XW9"}, .owner = 1, .seats = 16, .max_sheep = 50000};
    game->round = (RoundState){.outcome = OUTCOME_ALL_HOME, .end = 9000, .most_drivers = 1};
    game->round.home[TRIBE_NONE] = 5000;
    game->level_info.listing = (Listing){.crew = 1, .medal_times = {60, 90, 120}};
    memcpy(game->level_info.name, "lesson", sizeof "lesson");
    memcpy(game->level_info.title, LONG_NAME, sizeof LONG_NAME);
    scene_fixture_update(fixture, 0);
    host.lan.invite = host.internet.invite = (InviteText){LONG_LINK};
    snprintf(host.lan.web.text, sizeof host.lan.web.text, "%s", LONG_LINK);
    host.qr_code.width = 29;
    view.host = &host;
    view.game = game;
    view.own_id = 1;
    view.can_serve_page = view.has_page_server = view.can_restart = true;
    view.recording = (XdgPath){"a.mrec"};
    memcpy(view.status, LONG_TEXT, sizeof LONG_TEXT);

    static HudContext context;
    static Podium podium = {.count = BEST_TIMES_KEPT, .medal = MEDAL_NONE};
    context = (HudContext){.scene = &fixture->scene, .refusal = ""};
    for (int i = 0; i < podium.count; i++) {
        podium.times[i] =
            (BestTime){.milliseconds = 754321, .name = LONG_NAME, .date = "2026-12-25"};
    }
    podium.entered = view.daily.best = podium.times[0];
    view.daily.streak = 365;
    static Editor editor;
    menu.editor = &editor;
    page_own_farm_open(&menu, "paddock");
    page_results_open(&menu, (RoundResults){&context, &podium, true});
    page_question_open(&menu, &(Question){"The server's key has changed", "Trust the new key",
                                          .text = {LONG_TEXT LONG_TEXT}});
    page_ended_open(&menu, &(Error){LONG_TEXT, ERROR_WRONG_PASSWORD}, true);
}

static void press_text(const char *text)
{
    run_for(2);
    const Line *line = lines;
    while (strncmp(line->text, text, strlen(text)) != 0) {
        CHECK(++line < lines + line_count, "%s: there is no '%s'", where, text);
    }
    int widget = 0;
    while (menu.widgets.items[widget].scrolls != line->scrolls ||
           !box_contains(menu.widgets.items[widget].box, line->anchor)) {
        assert_true(++widget < menu.widgets.count);
    }
    menu_focus(&menu, widget);
    TAP(KEY_LEFT_SHIFT, KEY_ENTER);
}

static void check_every_page(const char *screen)
{
#define PAGE(name, ...)                 \
    {                                   \
#name, page_##name, __VA_ARGS__ \
    }
    /* Some are reached by a press on another. */
    static const struct {
        const char *name;
        Page *page;
        const char *press;
    } pages[] = {
        PAGE(title, NULL),
        PAGE(game, NULL),
        PAGE(game, "Lab"),
        PAGE(game, "The paddock"),
        PAGE(host, NULL),
        PAGE(join, NULL),
        PAGE(replays, NULL),
        PAGE(settings, NULL),
        PAGE(keys, NULL),
        PAGE(waiting, NULL),
        PAGE(in_game, NULL),
        PAGE(rooms, NULL),
        PAGE(times, NULL),
        PAGE(lobby, NULL),
        PAGE(lobby, "Options"),
        PAGE(lobby, "driving"),
        PAGE(farm, NULL),
        PAGE(question, NULL),
        PAGE(ended, NULL),
        PAGE(results, NULL),
        PAGE(shared_results, NULL),
        PAGE(my_farms, NULL),
        PAGE(my_farms, "Copy a farm"),
        PAGE(my_farms, "New farm"),
        PAGE(farm_setup, NULL),
        PAGE(own_farm, NULL),
        PAGE(own_farm, "Rename"),
        PAGE(own_farm, "Delete"),
    };
    for (int i = 0; i < COUNT_OF(pages); i++) {
        snprintf(where, sizeof where, "%s %s %s", screen, pages[i].name,
                 pages[i].press ? pages[i].press : "");
        *MENU_STATE(&menu, page_game, int) = GROUP_FARM;
        menu_close(&menu);
        menu_open(&menu, pages[i].page);
        if (pages[i].press) {
            press_text(pages[i].press);
        }
        if (pages[i].page == page_join || pages[i].page == page_host) {
            error_format(&menu.notice, "%s", LONG_TEXT);
        }
        check_page();
    }
}

TEST(every_page_suits_every_screen)
{
    static const Vec2 screens[] = {{390, 844}, {844, 390},  {844, 300},  {360, 640},
                                   {667, 375}, {768, 1024}, {1280, 720}, {640, 360}};
    enum { BROWSERS = 6 };
    fill_view();
    for (int i = 0; i < 2 * COUNT_OF(screens); i++) {
        pixels = screens[i / 2];
        view.is_in_browser = input.is_on_touch = i / 2 < BROWSERS;
        view.is_hosting = !view.is_in_browser;
        canvas.min_scale = view.is_in_browser ? 0.85F : 0;
        preferences.text_size = i % 2 ? TEXT_SIZE_LARGEST : TEXT_SIZE_NORMAL;
        canvas.zoom = preferences_text_scale(&preferences);
        char screen[32];
        snprintf(screen, sizeof screen, "%.0fx%.0f%s", pixels.x, pixels.y, i % 2 ? "L" : "");
        check_every_page(screen);
        assert_near(canvas.scale, canvas_scale_for(pixels, canvas.min_scale) * canvas.zoom, 1e-6);
    }
    editor_free(menu.editor);
    scene_fixture_destroy(fixture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {CASE(every_page_suits_every_screen)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}

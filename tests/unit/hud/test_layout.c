/* Random matches on every kind of screen. What is drawn must keep off all else and off the play,
 * and its text must stay in its boxes. It is judged by the pixels drawn, not by the layout's boxes.
 */
#include "app/match_view.h"
#include "base/random.h"
#include "input/touch.h"
#include "support/scene_fixture.h"
#include "support/testing.h"

enum { MAX_ITEMS = 64, MAX_BOXES = 256, MATCHES = 24, FRAMES = 4 };

static const struct {
    Vec2 pixels;
    bool is_on_touch;
} screens[] = {{{390, 844}, true},  {{844, 390}, true},   {{844, 300}, true},
               {{768, 1024}, true}, {{390, 844}, false},  {{844, 300}, false},
               {{640, 360}, false}, {{1280, 720}, false}, {{1920, 1080}, false}};

static Canvas canvas;
static char where[100];

/* The first vertex of each item, and the first item that must keep off the play. */
static int starts[MAX_ITEMS + 1];
static int item_count, first_floating;
static Box boxes[MAX_BOXES]; /* in pixels, of the latest item */
static int box_count;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(hud_layout_place) __real_hud_layout_place, __wrap_hud_layout_place;
__typeof__(hud_layout_take_drawn) __real_hud_layout_take_drawn, __wrap_hud_layout_take_drawn;
__typeof__(hud_layout_take_play) __real_hud_layout_take_play, __wrap_hud_layout_take_play;
__typeof__(canvas_box) __real_canvas_box, __wrap_canvas_box;
__typeof__(canvas_glyph) __real_canvas_glyph, __wrap_canvas_glyph;

static void start_item(int first)
{
    assert_true(item_count < MAX_ITEMS);
    starts[item_count++] = first;
    box_count = 0;
}

bool __wrap_hud_layout_place(HudLayout *layout, Placement *placement, HudItem item)
{
    start_item(canvas.count);
    return __real_hud_layout_place(layout, placement, item);
}

void __wrap_hud_layout_take_drawn(HudLayout *layout, int first)
{
    start_item(first);
    __real_hud_layout_take_drawn(layout, first);
}

void __wrap_hud_layout_take_play(HudLayout *layout, const HudContext *ctx, const SheepGroup *mob)
{
    first_floating = item_count;
    __real_hud_layout_take_play(layout, ctx, mob);
}

void __wrap_canvas_box(Canvas *to, Box box, float rounding, Colour colour)
{
    boxes[box_count++ % MAX_BOXES] =
        (Box){vec2_scale(box.low, to->scale), vec2_scale(box.high, to->scale)};
    __real_canvas_box(to, box, rounding, colour);
}

void __wrap_canvas_glyph(Canvas *to, Vec2 origin, const Glyph *glyph, Colour colour)
{
    const Box ink = box_at(origin.x + (float)glyph->left, origin.y + (float)glyph->top,
                           (float)glyph->width, (float)glyph->height);
    bool is_inside = box_count == 0 || glyph->width == 0;
    for (int i = 0; i < min_int(box_count, MAX_BOXES); i++) {
        is_inside |= box_contains(box_grow(boxes[i], 1), ink.low) &&
                     box_contains(box_grow(boxes[i], 1), ink.high);
    }
    CHECK(is_inside, "%s: text at %.0f, %.0f is outside its box", where, origin.x, origin.y);
    __real_canvas_glyph(to, origin, glyph, colour);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static Box drawn_box(int item)
{
    Box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    const int end = item + 1 < item_count ? starts[item + 1] : canvas.count;
    for (int i = starts[item]; i < end; i++) {
        box = box_union(box, box_around(canvas.vertices[i].pixel, 0));
    }
    return box_grow(box, -1);
}

static void check_is_clear(Box box, const Camera *camera, Vec2 ground, float height,
                           const char *what)
{
    Vec2 pixel;
    CHECK(!camera_project(camera, camera_point(ground, height), &pixel) ||
              !box_contains(box, pixel),
          "%s: the item at %.0f, %.0f covers %s", where, box.low.x, box.low.y, what);
}

static void check_keeps_off_play(Box box, const MatchView *view, int mob)
{
    const Camera *camera = &view->camera;
    const Excavator *own = &view->scene.excavators[0].body;
    const House *house = view->scene.map->houses;
    for (int i = 0; i < 8; i++) {
        const Vec2 side = vec2_from_angle((float)i * PI / 4);
        check_is_clear(box, camera, vec2_mul_add(house->position, 0.7F * house->radius, side),
                       (float)(i % 2) * 5, "the house");
        check_is_clear(box, camera, vec2_mul_add(own->position, 1.3F, side), 1, "the excavator");
        check_is_clear(box, camera, excavator_bucket(own), (float)i * 0.4F, "the bucket");
    }
    for (int i = 0; i < mob; i++) {
        check_is_clear(box, camera, view->scene.sheep_visuals.visuals[i].position, 0.5F, "a sheep");
    }
}

static void check_frame(const MatchView *view, int mob)
{
    const Box screen = {{0, 0}, canvas.pixels};
    for (int item = 0; item < item_count; item++) {
        const Box box = drawn_box(item);
        if (isinf(box.low.x)) {
            continue;
        }
        CHECK(box_contains(screen, box.low) && box_contains(screen, box.high),
              "%s: item %d is off the screen", where, item);
        for (int other = 0; other < item; other++) {
            CHECK(!box_overlaps(box, drawn_box(other)), "%s: item %d at %.0f, %.0f covers item %d",
                  where, item, box.low.x, box.low.y, other);
        }
        if (item >= first_floating) {
            check_keeps_off_play(box, view, mob);
        }
    }
}

static Vec2 random_offset(Random *rng, float reach)
{
    return vec2_scale(vec2_from_angle(random_between(rng, -PI, PI)), reach * random_unit(rng));
}

/* A mob near the excavator, strays farther off, a crew, and chat. Returns the mob's size. */
static int fill_match(SceneFixture *fixture, Random *rng)
{
    GameState *game = &fixture->game_state;
    const Vec2 own = vec2_add((Vec2){50, 0}, random_offset(rng, 24));
    const Vec2 centre = vec2_add(own, random_offset(rng, 18));
    const int mob = 1 + random_below(rng, 50);
    fixture->view.excavators[0] = (Excavator){own, .heading = random_between(rng, -PI, PI),
                                              .horn = random_below(rng, 2) * 50};
    for (int i = 0; i < mob + 5; i++) {
        const Vec2 at = i < mob ? vec2_add(centre, random_offset(rng, 6))
                                : vec2_mul_add(own, 50, vec2_unit(random_offset(rng, 1)));
        scene_fixture_add_sheep(fixture, at, (Vec2){2, 1}, TRIBE_NONE);
    }
    game->round.home[TRIBE_NONE] = random_below(rng, 2) * 55;
    game->level_info.mode = random_below(rng, 4) ? MODE_TOGETHER : MODE_VERSUS;
    game->level_info.listing = (Listing){GROUP_FARM, 5, .medal_times = {90, 120, 200}};
    game->rules = (RuleRanges){
        .has_weights = true, .has_noise = random_below(rng, 2), .weights = {1.25e-3F, 1, 1, 9999}};
    for (int id = random_below(rng, 5); id > 0; id--) {
        scene_fixture_add_excavator(fixture, id, DRIVER_PLAYER,
                                    vec2_add(own, random_offset(rng, 15)));
        memset(game->players[id].name, 'W', (size_t)random_below(rng, PLAYER_NAME_SIZE));
    }
    for (int lines = random_below(rng, 4); game->chat_count < lines; game->chat_count++) {
        game->chat[game->chat_count].chat = (Chat){"Wilhelmina Woolley", "Take the left flank!"};
    }
    return mob;
}

/* `what` is NULL if there is nothing to show. */
static void check_is_shown(const Hud *hud, const Placement *placement, const char *what)
{
    CHECK(!what || placement->last_frame == hud->layout.frame, "%s: %s is not shown", where, what);
}

/* Returns the number of frames that had room for a hint. */
static int play_match(int screen, Preferences *preferences, Random *rng)
{
    static Session session;
    session.connection.state = CONNECTION_JOINED;
    session.snapshot_buffer.has_snapshots = true;
    SceneFixture *fixture = scene_fixture_create(60);
    const int mob = fill_match(fixture, rng);
    MatchView *view = match_view_create(random_below(rng, 3));
    Hud *hud = &view->hud;
    const bool has_notice = random_below(rng, 2);
    hud_show_message(hud, "This link is not encrypted", has_notice ? 10 : 0);
    hud->rules_panel.is_editable = true;
    hud->shows_rules = !has_notice && fixture->game_state.chat_count == 0;
    static InputState input;
    const Vec2 pixels = screens[screen].pixels;
    Touch touch = {.scale = canvas_scale_for(pixels, canvas.min_scale)};
    touch.size = vec2_scale(pixels, 1 / touch.scale);
    touch_update(&touch, &input);
    const Hint hint = (Hint)(1 + random_below(rng, HINT_COUNT - 1));
    int hinted = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        fixture->view.excavators[0].position.y += 0.5F;
        match_view_update(view,
                          &(MatchFrame){&fixture->game_state, &fixture->view, .elapsed = 0.2F},
                          &preferences->bindings, &input, pixels, 0.2F);
        HudContext ctx = view->context;
        ctx.session = &session;
        ctx.own = 0;
        ctx.is_on_touch = screens[screen].is_on_touch;
        ctx.is_camera_moved = true;
        hud->hints = (Hints){.showing = hint, .opacity = 1, .placement = hud->hints.placement};
        canvas_begin(&canvas, pixels);
        item_count = box_count = 0;
        hud_draw(&canvas, hud, &ctx, preferences, &input);
        check_frame(view, mob);
        check_is_shown(hud, &hud->notice, has_notice ? "the notice" : NULL);
        check_is_shown(hud, &hud->chat.placement, fixture->game_state.chat_count ? "chat" : NULL);
        hinted += hud->hints.was_drawn;
    }
    match_view_destroy(view);
    scene_fixture_destroy(fixture);
    return hinted;
}

TEST(nothing_covers_anything_else_or_the_play_on_any_screen)
{
    Preferences preferences = preferences_default();
    Random rng = {1};
    for (int screen = 0; screen < COUNT_OF(screens); screen++) {
        for (preferences.text_size = 0; preferences.text_size <= TEXT_SIZE_LARGEST;
             preferences.text_size++) {
            canvas.min_scale = 0.85F; /* as in a page */
            canvas.zoom = preferences_text_scale(&preferences);
            int hinted = 0;
            for (int match = 0; match < MATCHES; match++) {
                snprintf(where, sizeof where, "screen %d, text size %d, match %d", screen,
                         preferences.text_size, match);
                hinted += play_match(screen, &preferences, &rng);
            }
            /* A hint waits for room, which a crew and its chat can use up on the lowest screen. */
            CHECK(hinted > MATCHES * FRAMES / 4, "%s: %d frames had a hint", where, hinted);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_covers_anything_else_or_the_play_on_any_screen),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}

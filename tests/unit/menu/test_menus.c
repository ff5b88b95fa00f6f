/* The menus, worked by keyboard, mouse and pad, and the text in them. */
#include "app/platform.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/utf8.h"
#include "support/menu_fixture.h"
#include "ui/line_edit.h"

TEST(enter_plays_and_the_last_button_quits)
{
    assert_int_equal(TAP(KEY_ENTER), MENU_PLAY);
    assert_int_equal(TAP(KEY_ESCAPE), MENU_NONE);
    assert_int_equal(TAP(KEY_UP, KEY_ENTER), MENU_QUIT);
}

TEST(a_mouse_resting_on_quit_does_not_take_enter_from_play)
{
    point_at(&input, place_of(-2, 0.5F));
    assert_int_equal(TAP(KEY_ENTER), MENU_PLAY);
}

TEST(a_pad_chooses_scenario_flock_and_helpers)
{
    TAP(PAD_DPAD_DOWN, PAD_A, PAD_DPAD_RIGHT, PAD_A, PAD_A);
    assert_true(menu_is_at(&menu, page_setup));
    TAP(PAD_STICK_DOWN, PAD_STICK_RIGHT);
    assert_int_equal(click(0, 0.5F), MENU_PLAY);
    assert_int_equal(scenario_list_find(&view.scenarios, preferences.scenario)->listing.group,
                     GROUP_VERSUS);
    const int suggested = preferences.bots;
    TAP(PAD_DPAD_DOWN, PAD_DPAD_DOWN, PAD_A, PAD_A);
    assert_int_equal(preferences.sheep, 100);
    assert_int_equal(preferences.bots, suggested + 2);
    TAP(PAD_DPAD_DOWN, PAD_DPAD_RIGHT, PAD_DPAD_RIGHT);
    assert_int_equal(preferences.skill, SKILL_HARD);
    TAP(PAD_B, PAD_B);
    assert_true(menu_is_at(&menu, page_title));
    TAP(PAD_A);
    assert_int_equal(menu.widgets.focus, GROUP_VERSUS); /* the tab that is open */
}

TEST(the_mouse_works_the_settings_at_any_density)
{
    pixels = (Vec2){2880, 1800};
    settle();
    click(6, 0.5F);
    assert_true(menu_is_at(&menu, page_settings));
    click(0, 0.95F);
    assert_int_equal(preferences.volume, 100);
    click(1, 0.7F);
    assert_true(preferences.is_muted);
    click(4, 0.39F);
    assert_int_equal(preferences.detail, DETAIL_LOW);
    click(menu.widgets.count - 1, 0.5F);
    assert_true(menu_is_at(&menu, page_title));
}

TEST(the_arrows_reach_everything_on_every_page)
{
    preferences_add_recent(&preferences, "hill");
    static const GameState game;
    view.game = &game;
    view.servers.count = view.rooms.count = 7;
    view.can_serve_page = true;
    page_question_open(&menu, &(Question){"Well?", .yes = "Yes"});
    page_ended_open(&menu, &(Error){.code = ERROR_WRONG_PASSWORD}, true);
    Page *const pages[] = {page_title,    page_game,     page_setup, page_replays, page_host,
                           page_join,     page_settings, page_keys,  page_in_game, page_waiting,
                           page_question, page_farm,     page_ended, page_rooms};
    for (int page = 0; page < COUNT_OF(pages); page++) {
        menu_close(&menu);
        menu_open(&menu, pages[page]);
        run_for(2);
        int reached[WIDGETS_MAX] = {0};
        bool is_reached[WIDGETS_MAX] = {true};
        int count = 1;
        for (int i = 0; i < 4 * count; i++) {
            menu_focus(&menu, reached[i / 4]);
            TAP(PAD_DPAD_UP + i % 4);
            if (!is_reached[menu.widgets.focus]) {
                is_reached[menu.widgets.focus] = true;
                reached[count++] = menu.widgets.focus;
            }
        }
        assert_int_equal(count, menu.widgets.count);
    }
}

TEST(a_browser_offers_only_what_it_can_do)
{
    Page *const pages[] = {page_title,    page_in_game, page_setup,
                           page_settings, page_waiting, page_keys};
    const int counts[] = {6, 3, 5, 13, 1, 2 + SLOT_COUNT * ACTION_PAUSE};
    view.is_in_browser = view.has_page_server = input.is_on_touch = true;
    canvas.min_scale = 0.85F;
    for (int i = 0; i < COUNT_OF(pages); i++) {
        menu_close(&menu);
        menu_open(&menu, pages[i]);
        settle();
        assert_int_equal(menu.widgets.count, counts[i]);
    }
}

TEST(join_takes_an_address_or_a_recent_one_and_searches_only_when_asked)
{
    preferences_add_recent(&preferences, "hill:24701");
    assert_int_equal(TAP(KEY_DOWN, KEY_DOWN, KEY_DOWN, KEY_ENTER, KEY_ENTER), MENU_NONE);
    assert_contains(menu.notice.text, "address");
    tap(&input, KEY_S);
    type(&input, "shed");
    assert_int_equal(TAP(KEY_ENTER), MENU_JOIN);
    assert_string_equal(request.text, "shed");
    type(&input, "invite muster://hill");
    settle();
    assert_int_equal(click(4, 0.5F), MENU_JOIN);
    assert_string_equal(request.text, "muster://hill");
    assert_true(request.spectates);
    assert_int_equal(click(5, 0.5F), MENU_LIST);
    assert_int_equal(click(6, 0.5F), MENU_SEARCH);
    assert_int_equal(click(8, 0.5F), MENU_JOIN);
    assert_string_equal(request.text, "hill:24701");
}

TEST(every_server_found_can_be_joined)
{
    view.servers.items[5].address = address_from_ipv4(IPV4_LOOPBACK, 5);
    view.servers.count = 6;
    menu_open(&menu, page_join);
    settle();
    assert_int_equal(click(-1, 0.5F), MENU_JOIN);
    assert_string_equal(request.text, "127.0.0.1:5");
    view.servers.items[5].status.max_rooms = 1;
    assert_int_equal(click(-1, 0.5F), MENU_LIST);
}

TEST(a_key_is_rebound_cleared_or_kept)
{
    const Button *forward = preferences.bindings.buttons[ACTION_FORWARD];
    menu_open(&menu, page_keys);
    TAP(KEY_ENTER, KEY_DOWN);
    assert_int_equal(forward[SLOT_KEY], KEY_DOWN);
    assert_int_equal(preferences.bindings.buttons[ACTION_BACK][SLOT_OTHER_KEY], BUTTON_NONE);
    TAP(KEY_ENTER, KEY_ESCAPE, KEY_ENTER, PAD_X);
    assert_int_equal(forward[SLOT_KEY], KEY_DOWN);
    TAP(KEY_RIGHT, KEY_ENTER, KEY_BACKSPACE, KEY_RIGHT, PAD_A, PAD_B);
    assert_int_equal(forward[SLOT_OTHER_KEY], BUTTON_NONE);
    assert_int_equal(forward[SLOT_PAD], PAD_B);
    assert_true(menu_is_at(&menu, page_keys));
}

TEST(escape_leaves_the_results_and_after_a_win_play_offers_the_next_farm)
{
    SceneFixture *fixture = scene_fixture_create(16);
    memcpy(fixture->game_state.level_info.name, "lesson", sizeof "lesson");
    scene_fixture_update(fixture, 0);
    const HudContext context = {.scene = &fixture->scene};
    const Podium podium = {.medal = MEDAL_NONE};
    for (int is_won = 0; is_won <= 1; is_won++) {
        page_results_open(&menu, (RoundResults){&context, &podium, is_won});
        run_for(2);
        assert_int_equal(TAP(KEY_ESCAPE), MENU_LEAVE);
        assert_string_equal(preferences.scenario, is_won ? "paddock" : "lesson");
    }
    scene_fixture_destroy(fixture);
}

TEST(the_scenario_list_offers_the_games_first_and_describes_each)
{
    const ScenarioList *list = &view.scenarios;
    assert_true(list->count >= 10);
    assert_int_equal(list->items[0].listing.group, GROUP_FARM);
    const ScenarioSummary *rivals = scenario_list_find(list, "rivals");
    assert_null(scenario_list_find(list, "nowhere"));
    assert_int_equal(rivals->listing.group, GROUP_VERSUS);
    assert_int_equal(rivals->map.house_count, 2);
    assert_int_equal(rivals->sheep, 60);
    for (const ScenarioSummary *summary = list->items; summary < list->items + list->count;
         summary++) {
        assert_true(*summary->title && *summary->description &&
                    utf8_is_plain(summary->description));
        assert_int_equal(summary->description[strlen(summary->description) - 1], '.');
    }
}

TEST(editing_keeps_text_whole_plain_and_in_bounds)
{
    const Button keys[] = {KEY_LEFT,      KEY_RIGHT,  KEY_HOME,   KEY_END,
                           KEY_BACKSPACE, KEY_DELETE, BUTTON_NONE};
    const uint32_t characters[] = {'a', 0xEB,   0x20AC, 0x1F411,     '\n',
                                   0,   0x202E, 0xD800, UTF8_INVALID};
    char text[12] = "Zoë";
    size_t caret = 99;
    line_edit_apply(text, sizeof text, &caret, &(InputState){.stroke = KEY_BACKSPACE});
    line_edit_apply(text, sizeof text, &caret, &(InputState){.typed = {0x1F411}, .typed_count = 1});
    assert_string_equal(text, "Zo🐑");

    Random random = {1};
    for (int i = 0; i < 5000; i++) {
        input.stroke = keys[random_below(&random, COUNT_OF(keys))];
        input.typed[0] = characters[random_below(&random, COUNT_OF(characters))];
        input.typed_count = 1;
        line_edit_apply(text, sizeof text, &caret, &input);
        assert_true(caret <= strlen(text) && utf8_is_plain(text) && utf8_is_plain(text + caret));
    }
}

static Box inked(void)
{
    Box box = box_around(canvas.vertices[0].pixel, 0);
    for (int i = 0; i < canvas.count; i++) {
        box = box_union(box, box_around(canvas.vertices[i].pixel, 0));
    }
    return box;
}

static Box write_alone(Vec2 screen, TextStyle style, const char *text)
{
    canvas_begin(&canvas, screen);
    text_draw(&canvas, (Vec2){100, 100}, style, text);
    return inked();
}

TEST(text_has_accents_and_is_drawn_at_the_screens_own_resolution)
{
    const TextStyle style = {.colour = THEME_CREAM, .size = 20};
    const Box plain = write_alone(pixels, style, "A");
    const Box accented = write_alone(pixels, style, "Å");
    assert_true(accented.low.y < plain.low.y - 2);
    assert_near(accented.high.x, plain.high.x, 0);

    const Box dense = write_alone(vec2_scale(pixels, 2), style, "A");
    assert_near(dense.high.y - dense.low.y, 2 * (plain.high.y - plain.low.y), 2);
    const CanvasVertex *corners = canvas.vertices;
    assert_near(vec2_distance(corners[0].pixel, corners[2].pixel),
                vec2_distance(corners[0].texel, corners[2].texel), 0);
}

TEST(chinese_and_japanese_come_from_the_systems_fonts)
{
    const FontFace face = {32, false};
    canvas_begin(&canvas, pixels);
    const Glyph box = font_glyph(canvas.font, face, 0x7F8A, 0);
    font_set_fallback(platform_draw_glyph);
    int ink[2] = {0};
    for (int i = 0; i < 2; i++) {
        const uint32_t character = i ? 0x3072 : 0x7F8A;
        const Glyph glyph = font_glyph(canvas.font, face, character, 0);
        assert_int_not_equal(glyph.key, box.key);
        assert_near(font_advance(canvas.font, face, character, ' '), 32, 1);
        for (int at = 0; at < glyph.width * glyph.height; at++) {
            ink[i] +=
                canvas.font->atlas[glyph.y + at / glyph.width][glyph.x + at % glyph.width] > 127;
        }
        assert_between(ink[i], 60, 600);
    }
    assert_int_not_equal(ink[0], ink[1]);
}

TEST(long_text_stays_in_its_room)
{
    const char text[] = "Averyveryveryveryverylongword and then some shorter ones";
    const TextStyle style = {THEME_CREAM, 20, .max_width = 150};
    assert_between(write_alone(pixels, style, text).high.x, 220, 251);
    canvas_begin(&canvas, pixels);
    text_draw_paragraph(&canvas, (Vec2){100, 100}, style, text);
    assert_between(inked().high.x, 220, 251);
    assert_int_equal(canvas.count, 6 * (strlen(text) - 5));
}

TEST(text_comes_back_after_the_sheet_has_filled)
{
    for (int size = 100; size < 400 && !canvas.font->is_full; size++) {
        text_draw(&canvas, (Vec2){0, 0}, (TextStyle){.size = (float)size}, "MW");
    }
    assert_true(canvas.font->is_full);
    write_alone(pixels, (TextStyle){.size = 500}, "M");
    assert_int_equal(canvas.count, 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(enter_plays_and_the_last_button_quits),
        CASE(a_mouse_resting_on_quit_does_not_take_enter_from_play),
        CASE(a_pad_chooses_scenario_flock_and_helpers),
        CASE(the_mouse_works_the_settings_at_any_density),
        CASE(the_arrows_reach_everything_on_every_page),
        CASE(a_browser_offers_only_what_it_can_do),
        CASE(join_takes_an_address_or_a_recent_one_and_searches_only_when_asked),
        CASE(every_server_found_can_be_joined),
        CASE(a_key_is_rebound_cleared_or_kept),
        CASE(escape_leaves_the_results_and_after_a_win_play_offers_the_next_farm),
        CASE(the_scenario_list_offers_the_games_first_and_describes_each),
        CASE(editing_keeps_text_whole_plain_and_in_bounds),
        CASE(text_has_accents_and_is_drawn_at_the_screens_own_resolution),
        CASE(chinese_and_japanese_come_from_the_systems_fonts),
        CASE(long_text_stays_in_its_room),
        CASE(text_comes_back_after_the_sheet_has_filled),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    canvas_free(&canvas);
    return failures;
}

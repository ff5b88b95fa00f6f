/* The editor's operations, its history and its files, with no screen. */
#include "base/random.h"
#include "editor/draft.h"
#include "editor/edit.h"
#include "local/own_farms.h"
#include "os/file.h"
#include "scenario/defaults.h"
#include "support/programs.h"

enum { EDITS = 16, NEW_FARMS = 8 };

static Random rng;
static Draft draft;
static Scenario *const farm = &draft.farm;
static Error error;

/* Every key, by the long writer, which the editor does not use. */
static char *describe(Scenario *scenario)
{
    for (ScenarioObject *it = scenario->objects; it < scenario->objects + scenario->object_count;
         it++) {
        if (it->kind != OBJECT_FLOCK && isnan(it->heading)) {
            it->heading = defaults_heading(it, scenario_flock_centre(scenario));
        }
        it->heading += 0.0F; /* -0 is 0 */
    }
    return scenario_to_text(scenario, FORM_DESCRIBED);
}

static void assert_farm_is(Scenario *scenario, const char *expected)
{
    char *text = describe(scenario);
    size_t same = 0;
    while (text[same] && text[same] == expected[same]) {
        same++;
    }
    const size_t from = same > 80 ? same - 80 : 0;
    CHECK(text[same] == expected[same], "%.160s\nis not\n%.160s", text + from, expected + from);
    free(text);
}

/* The farm, and its file as a later visit opens it. */
static void assert_draft_is(const char *expected)
{
    assert_farm_is(farm, expected);
    Draft later = {0};
    CHECK(draft_open(&later, draft.path.text, &error), "%s", error.text);
    assert_string_equal(later.path.text, draft.path.text);
    assert_farm_is(&later.farm, expected);
    draft_free(&later);
}

/* Often outside the field. */
static Vec2 any_point(void)
{
    const float x = random_between(&rng, -0.6F, 0.6F);
    return (Vec2){x * farm->size.x, random_between(&rng, -0.6F, 0.6F) * farm->size.y};
}

static void edit_at_random(void)
{
    static const char *const titles[] = {"Pen #2", "a ; b", "\"Zoë\" 羊", "farm", "%s [flock]"};
    const Vec2 points[] = {any_point(), any_point(), any_point(), any_point()};
    const int object = random_below(&rng, farm->object_count);
    const int fence = edit_pick(farm, points[0], INFINITY, true);
    const int kind = random_below(&rng, 12);
    if (kind < 3) {
        edit_add_piece(farm, (Piece)random_below(&rng, PIECE_START + 1), points[0],
                       (float)kind * points[1].x);
    } else if (kind < 5) {
        edit_add_fence(farm, points, 1 + random_below(&rng, COUNT_OF(points)), 1);
    } else if (kind == 5 && fence >= 0) {
        edit_cut_gate(farm, fence, points[0], points[random_below(&rng, 2)]);
    } else if (kind <= 6) {
        edit_move(farm, object, points[0]);
    } else if (kind == 7) {
        edit_resize(farm, object, random_below(&rng, 2), edit_snap(farm, points[0], 3, object));
    } else if (kind == 8) {
        edit_delete(farm, object);
    } else if (kind == 9) {
        edit_set_size(farm, (Vec2){(float)(40 + 20 * random_below(&rng, 9)),
                                   random_below(&rng, 2) ? 40 : farm->size.y});
    } else if (kind == 10) {
        edit_set_mode(farm, (GameMode)random_below(&rng, 3));
    } else {
        snprintf(farm->title, TITLE_SIZE, "%s", titles[random_below(&rng, COUNT_OF(titles))]);
    }
}

static void check_edits(void)
{
    char *seen[EDITS + 1] = {describe(farm)};
    assert_true(draft_save(&draft));
    for (int i = 0; i < EDITS; i++) {
        if (random_below(&rng, 6) == 0) {
            draft_step(&draft, random_below(&rng, 3) ? -1 : 1);
        } else {
            edit_at_random();
            char *edited = describe(farm);
            CHECK(draft_commit(&draft, false, &error), "%s\n%s", error.text, edited);
            free(seen[draft.current]);
            seen[draft.current] = edited;
        }
        assert_draft_is(seen[draft.current]);
    }
    for (int by = -1; by <= 1; by += 2) {
        while (draft_can_step(&draft, by)) {
            draft_step(&draft, by);
            assert_farm_is(farm, seen[draft.current]);
        }
        assert_draft_is(seen[by < 0 ? 0 : draft.count - 1]);
    }
    for (int i = 0; i <= EDITS; i++) {
        free(seen[i]);
    }
}

TEST(any_edits_save_load_and_undo_to_the_same_farm)
{
    for (int i = 0; i < NEW_FARMS; i++) {
        draft_open_new(&draft, i % 2);
        check_edits();
    }
    char name[SCENARIO_NAME_SIZE];
    for (int i = 0; scenario_built_in_name(i, name); i++) {
        print_message("%s\n", name);
        CHECK(draft_open(&draft, name, &error), "%s", error.text);
        check_edits();
    }
}

TEST(a_wobbly_stroke_is_a_straight_fence_and_a_gate_splits_it)
{
    draft_open_new(&draft, false);
    const Vec2 stroke[] = {{0, -50}, {0.4F, -10}, {-0.5F, 20}, {0, 40}, {10, 40.2F}, {20, 40}};
    edit_add_fence(farm, stroke, COUNT_OF(stroke), 1);
    edit_cut_gate(farm, edit_pick(farm, (Vec2){1, 3}, 2, true), (Vec2){1, 3}, (Vec2){1, 3});
    assert_true(draft_commit(&draft, false, &error));
    assert_contains(draft_text(&draft), "points = 0 -40, 0 -2\n");
    assert_contains(draft_text(&draft), "points = 0 8, 0 40, 20 40\n");
    assert_int_equal(farm->object_count, 5);
}

TEST(an_edit_past_a_limit_is_refused_and_changes_nothing)
{
    draft_open_new(&draft, false);
    for (int i = 0; i < MAP_MAX_HOUSES; i++) {
        edit_add_piece(farm, PIECE_HOUSE, (Vec2){0, 0}, 0);
    }
    assert_false(draft_commit(&draft, false, &error));
    assert_contains(error.text, "64");
    assert_int_equal(farm->object_count, 3);
    assert_false(edit_delete(farm, 0));
}

static void assert_file_is(const char *path, const char *expected)
{
    char *text = own_farms_read(path, &error);
    assert_string_equal(text, expected);
    free(text);
}

static ScratchPath write_file(const char *text)
{
    const ScratchPath path = scratch_path("mine.ini");
    assert_true(file_replace(path.text, text, strlen(text), &error));
    return path;
}

TEST(a_file_that_a_person_wrote_or_changed_is_edited_as_a_copy)
{
    char changed[1024];
    draft_open_new(&draft, false);
    snprintf(changed, sizeof changed, "%s; mind the pond\n", draft_text(&draft));
    char *bare = scenario_to_text(farm, FORM_SHORT);
    const char *const texts[] = {"; Mine.\n[flock a] ; the ewes\n", bare, changed};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        const ScratchPath path = write_file(texts[i]);
        assert_true(draft_open(&draft, path.text, &error));
        edit_add_piece(farm, PIECE_POND, (Vec2){30, 30}, 0);
        assert_true(draft_commit(&draft, false, &error));
        assert_file_is(path.text, texts[i]);
        assert_file_is(draft.path.text, draft_text(&draft));
    }
    free(bare);
}

TEST(renaming_changes_only_the_title)
{
    const char *const cases[][2] = {
        {"; a\n[scenario]\n Title = \"a\"  ; a!\n[flock]",
         "; a\n[scenario]\n Title = \"B ; c\"  ; a!\n[flock]"},
        {"[flock]\n[scenario] ; x\nseed = 2\n",
         "[flock]\n[scenario] ; x\ntitle = \"B ; c\"\nseed = 2\n"},
        {"[flock] ; y", "[flock] ; y\n[scenario]\ntitle = \"B ; c\"\n"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const ScratchPath path = write_file(cases[i][0]);
        CHECK(own_farms_rename(path.text, "B ; c", &error), "%s", error.text);
        assert_file_is(path.text, cases[i][1]);
    }
}

int main(void)
{
    setenv("XDG_DATA_HOME", scratch_path("data").text, true);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_edits_save_load_and_undo_to_the_same_farm),
        cmocka_unit_test(a_wobbly_stroke_is_a_straight_fence_and_a_gate_splits_it),
        cmocka_unit_test(an_edit_past_a_limit_is_refused_and_changes_nothing),
        cmocka_unit_test(a_file_that_a_person_wrote_or_changed_is_edited_as_a_copy),
        cmocka_unit_test(renaming_changes_only_the_title),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    draft_free(&draft);
    return failures;
}

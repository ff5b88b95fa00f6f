#include "editor/editor.h"

#include "base/memory.h"
#include "input/touch.h"
#include "menu/game_choice.h"
#include "session/round_stats.h"

static const Seconds news_time = 8;

void editor_free(Editor *editor)
{
    draft_free(&editor->draft);
    playtest_destroy(editor->playtest);
    free(editor->source);
    free(editor->link);
}

void editor_set_page_url(Editor *editor, const char *url)
{
    const char *rest = url ? strstr(url, "://") : NULL;
    const int length = rest ? (int)strcspn(rest, "?#") : 0;
    if (length > 0 && length < INVITE_TEXT_SIZE - 8) {
        const bool is_secure = !strncmp(url, "https:", 6) || !strncmp(url, "wss:", 4);
        snprintf(editor->address.text, INVITE_TEXT_SIZE, "http%s%.*s", is_secure ? "s" : "", length,
                 rest);
    }
}

void editor_commit(Menu *menu)
{
    Draft *draft = &menu->editor->draft;
    Listing *listing = &draft->farm.listing;
    const int before = draft->current;
    if (!draft_commit(draft, false, &menu->notice)) {
        menu->editor->pointer.selected = -1;
    } else if (draft->current > before && round_stats_medal_crew(listing) > 0) {
        *listing = (Listing){listing->group, .crew = listing->crew};
        draft_commit(draft, true, &menu->notice);
        error_format(&menu->editor->news, "That cleared the medal times. Medals sets new ones.");
    }
}

static bool make_link(Editor *editor, Error *error)
{
    free(editor->link);
    editor->link = NULL;
    char *fragment = scenario_to_link(&editor->draft.farm, error);
    const bool ok = fragment && asprintf(&editor->link, "%s%s", editor->address.text, fragment) > 0;
    free(fragment);
    return ok;
}

/* A draft is played as its link, so one that cannot be saved still plays. */
void editor_play(Menu *menu, const char *source)
{
    Editor *editor = menu->editor;
    Draft *draft = &editor->draft;
    if (!source && make_link(editor, &(Error){0})) {
        source = editor->link;
    } else if (!source && draft_save(draft)) {
        source = draft->path.text;
    }
    Preferences choice = {0};
    game_choice_set(&choice, &(ScenarioSummary){"draft", .listing = draft->farm.listing});
    menu->request = (MenuRequest){source ? MENU_TRY : MENU_NONE, source, .bots = choice.bots};
}

void editor_copy_link(Menu *menu)
{
    if (make_link(menu->editor, &menu->notice)) {
        menu->request = (MenuRequest){MENU_COPY, .text = menu->editor->link};
    }
}

const char *editor_copy_news(const Menu *menu)
{
    const MenuView *view = menu->view;
    if (!view->copied || view->copied != menu->editor->link || view->copied_at < menu->opened_at ||
        menu->widgets.now - view->copied_at > news_time) {
        return NULL;
    }
    return *menu->editor->address.text
               ? "Link copied. Send it to a friend."
               : "Copied the farm as text, with no web address. A friend adds it to the end of any "
                 "Muster page's address, or presses Paste a link in My farms.";
}

/* On a touch screen it covers Menu, which is Escape. */
bool editor_return_button(Canvas *canvas, const InputState *input)
{
    const TouchButton menu = touch_button(0, vec2_scale(canvas->pixels, 1 / input->touch_scale));
    const float zoom = input->touch_scale / canvas->scale;
    const Box box = input->is_on_touch
                        ? box_around(vec2_scale(menu.centre, zoom), zoom * (menu.radius + 1))
                        : box_at(THEME_MARGIN, 84, 150, 44);
    const TextStyle style = {THEME_INK, input->is_on_touch ? 15 * zoom : 16, ALIGN_CENTRE,
                             .is_bold = true};
    canvas_box(canvas, box, 30, THEME_GOLD);
    text_draw(canvas, box_middle(box), style, input->is_on_touch ? "Edit" : "← Edit (Esc)");
    return input_state_pressed(input, MOUSE_LEFT) &&
           box_contains(box, canvas_from_pixel(canvas, input->cursor));
}

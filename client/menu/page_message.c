/* The pages that say one thing: that a game is starting, why it has ended, or a question. */
#include "menu/pages.h"

typedef struct EndedPage {
    Error error;
    bool can_reconnect;
    char password[PASSWORD_FIELD_SIZE];
} EndedPage;

void page_waiting(Menu *menu)
{
    Widgets *widgets = &menu->widgets;
    LayoutColumn column = page_card(menu, "", 460);
    theme_spinner(widgets->canvas, box_middle(layout_row(&column, 76)), 20, widgets->now);
    page_paragraph(menu, &column, (TextStyle){THEME_CREAM, 17, ALIGN_CENTRE, .is_bold = true},
                   menu->view->status);
    column.y += 12;
    page_action(menu, page_row(menu, &column), "Cancel", MENU_LEAVE);
    if (widgets_take(widgets, NAV_BACK) || input_state_pressed(widgets->input, KEY_ESCAPE)) {
        menu->request.action = MENU_LEAVE;
    }
}

static LayoutColumn message_card(Menu *menu, const char *heading, Colour colour, const char *text)
{
    LayoutColumn column = page_card(menu, heading, 640);
    page_paragraph(menu, &column, (TextStyle){colour, 17, .align = ALIGN_CENTRE}, text);
    column.y += 12;
    return column;
}

void page_question_open(Menu *menu, const Question *question)
{
    *MENU_STATE(menu, page_question, Question) = *question;
    menu_open(menu, page_question);
}

/* Cancel has the focus, so that a stray Enter agrees to nothing. */
void page_question(Menu *menu)
{
    const Question *question = MENU_STATE(menu, page_question, Question);
    const LayoutColumn column =
        message_card(menu, question->heading, THEME_CREAM, question->text.text);
    LayoutGrid footer = page_footer(menu, &column, 2);
    page_back(menu, layout_cell(&footer), "Cancel");
    if (page_back(menu, layout_cell(&footer), question->yes)) {
        menu->request = (MenuRequest){question->action, .is_confirmed = true};
    }
}

void page_ended_open(Menu *menu, const Error *error, bool can_reconnect)
{
    *MENU_STATE(menu, page_ended, EndedPage) =
        (EndedPage){page_sentence(error), can_reconnect && error->code != ERROR_BANNED, ""};
    menu_interrupt(menu, page_ended);
}

static const char *heading_for(ErrorCode code)
{
    switch (code) {
    case ERROR_NO_ANSWER:
        return "The server does not answer";
    case ERROR_NEEDS_PASSWORD:
        return "The server needs a password";
    case ERROR_WRONG_PASSWORD:
        return "The server needs another password";
    case ERROR_KICKED:
        return "You were kicked from the game";
    case ERROR_BANNED:
        return "You are banned from this server";
    case ERROR_NO_ROOM:
        return "That room is not open";
    case ERROR_NO_SEAT:
        return "The room is full";
    default:
        return "The game has ended";
    }
}

void page_ended(Menu *menu)
{
    EndedPage *page = MENU_STATE(menu, page_ended, EndedPage);
    const bool asks = page_asks_for_password(&page->error);
    LayoutColumn column =
        message_card(menu, heading_for(page->error.code), THEME_ALARM, page->error.text);
    const TextField field = {"Password", "ask the host", page->password, sizeof page->password,
                             true};
    bool reconnects = asks && widgets_field(&menu->widgets, page_row(menu, &column), field);
    LayoutGrid footer = page_footer(menu, &column, 2 + page->can_reconnect);
    const Box first = page->can_reconnect ? layout_cell(&footer) : (Box){0};
    if (page->error.code == ERROR_NO_SEAT) {
        page_action(menu, first, "Watch", MENU_WATCH);
    } else if (page->error.code != ERROR_NO_ROOM) {
        reconnects |=
            page->can_reconnect && widgets_button(&menu->widgets, first, "Reconnect", NULL);
    } else if (page_action(menu, first, "New room", MENU_ROOM)) {
        menu->request.room = (RoomCode){ROOM_CODE_NEW};
    }
    if (reconnects && asks && !*page->password) {
        widgets_focus(&menu->widgets, 0);
    } else if (reconnects) {
        menu->request = (MenuRequest){MENU_AGAIN, .password = asks ? page->password : NULL};
    }
    page_back(menu, layout_cell(&footer), "Menu");
    page_action(menu, layout_cell(&footer), "Quit", MENU_QUIT);
}

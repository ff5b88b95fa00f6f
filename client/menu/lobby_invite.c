#include "menu/lobby_invite.h"

#include "menu/page_parts.h"

enum { QR_QUIET_MODULES = 4 };

static const float qr_side = 168;

static void link_row(Menu *menu, LayoutColumn *column, const char *caption, const char *link)
{
    if (!*link) {
        return;
    }
    Canvas *canvas = menu->widgets.canvas;
    const Box row = layout_row(column, 16 + widgets_row_height(canvas));
    const Box well = {{row.low.x, row.low.y + 16}, {row.high.x - 104, row.high.y}};
    const TextStyle style = {THEME_CREAM, 15, .max_width = well.high.x - well.low.x - 20};
    page_caption(menu, row, caption);
    canvas_box(canvas, well, 8, 0x00000050);
    text_draw_fitted(canvas, (Vec2){well.low.x + 10, box_middle(well).y}, style, link, 9);
    page_copy(menu, (Box){{well.high.x + 8, well.low.y}, row.high}, "Copy", link);
}

/* Each module is a whole number of pixels, so that a camera sees even squares. */
static void draw_qr_code(Canvas *canvas, Vec2 corner, const QrCode *code)
{
    const float modules = (float)(code->width + 2 * QR_QUIET_MODULES);
    const float step = max_float(floorf(qr_side * canvas->scale / modules), 1) / canvas->scale;
    const float left = roundf(corner.x * canvas->scale) / canvas->scale;
    const float top = roundf(corner.y * canvas->scale) / canvas->scale;
    canvas_rect(canvas, box_at(left, top, step * modules, step * modules), 0xFFFFFFFF);
    for (int y = 0; y < code->width; y++) {
        for (int x = 0; x < code->width; x++) {
            if (code->is_dark[y][x]) {
                canvas_rect(canvas,
                            box_at(left + step * (float)(x + QR_QUIET_MODULES),
                                   top + step * (float)(y + QR_QUIET_MODULES), step, step),
                            0x000000FF);
            }
        }
    }
}

static Error describe_reach(const HostStatus *host)
{
    Error text = {
        .text = "Only players on your own network can join. For friends on the internet, host "
                "with Open router port on, or forward the port yourself."};
    if (*host->unreachable.text) {
        error_format(&text, "%s.", host->unreachable.text);
    } else if (*host->internet.invite.text) {
        error_format(&text, "Friends on the internet can join. Give those on your own network the "
                            "addresses for it, as many routers do not forward from inside.");
    } else if (host->maps_port) {
        error_format(&text, "Asking your router to open the port…");
    } else if (host->is_loopback_only) {
        error_format(&text, "This machine has no network, so nobody else can join.");
    }
    return page_sentence(&text);
}

static Error describe_room(const MenuView *view)
{
    const RoomState *room = &view->game->room;
    Error text;
    error_format(&text, "%s%s%s.",
                 !*room->code.text ? ""
                 : room->is_locked ? "Locked: nobody new can join. "
                 : room->is_public ? "Public: anyone can join. "
                                   : "Private: joined by its code or link. ",
                 view->host->is_loopback_only ? "This link works only on this machine. " : "",
                 view->is_plain ? "Not encrypted" : "Encrypted");
    return text;
}

void lobby_invite_run(Menu *menu, LayoutColumn *column)
{
    Canvas *canvas = menu->widgets.canvas;
    const MenuView *view = menu->view;
    const HostStatus *host = view->host;
    if (view->is_hosting) {
        link_row(menu, column, "INVITE, ON YOUR NETWORK", host->lan.invite.text);
        link_row(menu, column, "INVITE, ON THE INTERNET", host->internet.invite.text);
        link_row(menu, column, "BROWSER LINK, ON YOUR NETWORK", host->lan.web.text);
        link_row(menu, column, "BROWSER LINK, ON THE INTERNET", host->internet.web.text);
    } else {
        link_row(menu, column, "LINK", host->lan.web.text);
        link_row(menu, column, "INVITE, FOR THE DESKTOP", host->lan.invite.text);
    }
    LayoutColumn beside = {column->left, column->width, column->y + 4};
    if (host->qr_code.width > 0) {
        draw_qr_code(canvas, layout_row(column, qr_side).low, &host->qr_code);
        beside.left += qr_side + 8;
        beside.width -= qr_side + 8;
    }
    const char *code = view->game->room.code.text;
    if (*code) {
        const TextStyle large = {THEME_GOLD, 60, .max_width = beside.width - 1, .is_bold = true};
        page_paragraph(menu, &beside, text_draw_fit(canvas, large, code, 12), code);
    } else if (host->qr_code.width > 0 && view->is_hosting) {
        page_paragraph(menu, &beside, (TextStyle){THEME_CREAM, 14, .is_bold = true},
                       "Scan this with a phone on your network.");
    }
    page_paragraph(menu, &beside,
                   (TextStyle){*host->unreachable.text ? THEME_ALARM : THEME_DIM, .size = 14},
                   (view->is_hosting ? describe_reach(host) : describe_room(view)).text);
    column->y = max_float(column->y, beside.y);
}

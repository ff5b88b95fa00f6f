/* Recent chat, and the line being typed. */
#pragma once

#include "hud/hud_layout.h"
#include "input/input_state.h"

typedef struct ChatBox {
    bool is_open;
    char draft[(CHAT_LINES_PER_MESSAGE + 1) * CHAT_SIZE]; /* so a full one is told to be too long */
    size_t caret;
    Placement placement;
} ChatBox;

/* Call while it is open. Enter or Escape closes it; true if the draft is to be sent. */
bool chat_box_type(ChatBox *chat, const InputState *input);

void chat_box_draw(HudLayout *layout, ChatBox *chat, const HudContext *ctx);

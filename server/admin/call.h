/* One run of an admin command. */
#pragma once

#include "admin/reports.h"

typedef struct Call {
    Service *service;
    OpenRoom *open; /* NULL without --room */
    Room *room;     /* that one's, or the server's own */
    char *argument; /* the words after the command, with spaces between */
    Seconds waited, now;
    bool must_wait; /* run it again soon */
    int64_t ticket; /* the count of loads that will have ended with the one that it started */
    FILE *text;
    cJSON *result;
    Error error;
} Call;

static inline ExitStatus call_in_room(Call *call, RoomCommand command)
{
    if (!room_command(call->room, &command, call->now, &call->error)) {
        return EXIT_USAGE;
    }
    fprintf(call->text, "%s\n", call->error.text);
    return EXIT_DONE;
}

/* In ban_commands.c. */
ExitStatus admin_kick(Call *call);
ExitStatus admin_ban(Call *call);
ExitStatus admin_ban_player(Call *call);
ExitStatus admin_unban(Call *call);

/* The admin commands. */
#pragma once

#include <stdio.h>

#include "service/service.h"

/* An AdminHandler for a Service. The reply has `status`, the caller's exit status; `text`, for a
 * person; and `result`, an object for a program. */
cJSON *admin_handle(void *service, const cJSON *words, Seconds now);

/* Whether there is such a command, and it takes this many more words. */
bool admin_check(const char *name, int argument_count, Error *error);

/* Lists the commands, for --help. */
void admin_print_help(FILE *out);

/* The Unix socket for admin commands, at both ends. A call is one line, a JSON array of words; the
 * reply is one JSON object, and then the end of the stream. */
#pragma once

#include <cJSON.h>

#include "base/error.h"
#include "base/tick.h"

typedef struct AdminSocket AdminSocket;

/* Gives the reply to `words`, which is NULL if the call was not JSON. */
typedef cJSON *AdminHandler(void *context, const cJSON *words, Seconds now);

/* Only its owner can open it. A dead server's socket is replaced, and nothing else is. NULL on
 * failure. */
AdminSocket *unix_socket_listen(const char *path, Error *error);

/* Removes the file too. NULL is fine. */
void unix_socket_close(AdminSocket *admin);

/* It can be read whenever there is something to serve. */
int unix_socket_descriptor(const AdminSocket *admin);

/* Answers the calls that have arrived whole. It never blocks. */
void unix_socket_serve(AdminSocket *admin, AdminHandler *handle, void *context, Seconds now);

/* Makes a call, and waits for the reply, which the caller deletes. NULL on failure. */
cJSON *unix_socket_call(const char *path, const cJSON *words, Error *error);

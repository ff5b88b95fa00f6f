/* The command line of `muster`. */
#pragma once

#include "app/client_options.h"

#define PASSWORD_VARIABLE "MUSTER_PASSWORD"

/* False when the program should end with `*status`, having said why. */
bool args_parse(ClientOptions *options, int argc, char **argv, ExitStatus *status);

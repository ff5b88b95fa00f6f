/* The jobs of muster-server. Each takes the arguments from its own name on. */
#pragma once

#include "base/error.h"

#define PROGRAM "muster-server"

ExitStatus command_host(int argc, char **argv);
ExitStatus command_simulate(int argc, char **argv);
ExitStatus command_scenario(int argc, char **argv);
ExitStatus command_status(int argc, char **argv);
ExitStatus command_admin(int argc, char **argv);
ExitStatus command_export(int argc, char **argv);

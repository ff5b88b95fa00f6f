/* The jobs of muster-server. Each takes the arguments from its own name on. */
#pragma once

#include "base/error.h"

#define PROGRAM "muster-server"

ExitStatus cmd_serve(int argc, char **argv);
ExitStatus cmd_simulate(int argc, char **argv);
ExitStatus cmd_scenario(int argc, char **argv);
ExitStatus cmd_status(int argc, char **argv);
ExitStatus cmd_admin(int argc, char **argv);
ExitStatus cmd_export(int argc, char **argv);

/* The subcommands of muster-server. Each takes the arguments from its own name on. */
#pragma once

#include "base/options.h"

#define PROGRAM "muster-server"
#define JSON_OPTION(target)                                                     \
    {                                                                           \
        "--json", NULL, "print the result as one JSON object", .flag = (target) \
    }

/* For WorldOptions.report_mistake. */
static inline void report_mistake(const Error *mistake)
{
    error_report(PROGRAM, mistake, EXIT_USAGE);
}

ExitStatus cmd_serve(int argc, char **argv);
ExitStatus cmd_simulate(int argc, char **argv);
ExitStatus cmd_scenario(int argc, char **argv);
ExitStatus cmd_status(int argc, char **argv);
ExitStatus cmd_admin(int argc, char **argv);
ExitStatus cmd_export(int argc, char **argv);
ExitStatus cmd_results(int argc, char **argv);

#include "world/game_types.h"

#include <stddef.h>

const char *const mode_names[] = {"together", "versus", "free", NULL};

/* Only the shared library links this, in place of the programs' handler, which exits. */
#include "base/memory.h"
#include "library/world.h"

void memory_exhausted(void)
{
    longjmp(world_recovery, 1);
}

#include "game/entities.h"

int fleet_add(Fleet *fleet, Driver driver, Tribe tribe)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (fleet->machines[id].driver == DRIVER_ABSENT) {
            fleet->machines[id] = (Machine){.driver = driver, .tribe = tribe, .place = -1};
            fleet->end = max_int(fleet->end, id + 1);
            return id;
        }
    }
    return -1;
}

void fleet_remove(Fleet *fleet, int id)
{
    fleet->machines[id] = (Machine){.driver = DRIVER_ABSENT};
}

Herders fleet_step(Fleet *fleet, const Walls *walls)
{
    Herders herders = {
        .excavators = fleet->before, .centres = fleet->after, .pointers = fleet->pointers};
    Machine *present[EXCAVATOR_MAX];
    for (Machine *machine = fleet->machines; machine < fleet->machines + fleet->end; machine++) {
        if (machine->driver != DRIVER_ABSENT) {
            present[herders.count] = machine;
            fleet->before[herders.count] = machine->excavator;
            fleet->after[herders.count++] = machine->excavator.position;
        }
        if (machine->has_pointer) {
            fleet->pointers[herders.pointer_count++] = machine->pointer;
        }
    }
    /* One at a time, each against where the others are by then, so no two end up overlapping.
     * A machine's own centre is among them, which excavator_step passes over. */
    for (int i = 0; i < herders.count; i++) {
        if (present[i]->driver != DRIVER_PARKED) {
            excavator_step(&present[i]->excavator, present[i]->controls, walls, fleet->after,
                           herders.count);
            fleet->after[i] = present[i]->excavator.position;
        }
    }
    return herders;
}

#include "game/entities.h"

int entities_add(EntityTable *entities, DriverKind driver, Tribe tribe)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (entities->excavators[id].driver == DRIVER_ABSENT) {
            entities->excavators[id] =
                (ExcavatorEntity){.driver = driver, .tribe = tribe, .spawn_point = -1};
            entities->end = max_int(entities->end, id + 1);
            return id;
        }
    }
    return -1;
}

void entities_remove(EntityTable *entities, int id)
{
    entities->excavators[id] = (ExcavatorEntity){.driver = DRIVER_ABSENT};
}

Herders entities_step(EntityTable *entities, const Walls *walls)
{
    Herders herders = {
        .excavators = entities->before, .centres = entities->after, .pointers = entities->pointers};
    ExcavatorEntity *present[EXCAVATOR_MAX];
    for (ExcavatorEntity *entity = entities->excavators;
         entity < entities->excavators + entities->end; entity++) {
        if (entity->driver != DRIVER_ABSENT) {
            present[herders.count] = entity;
            entities->before[herders.count] = entity->excavator;
            entities->after[herders.count++] = entity->excavator.position;
        }
        if (entity->has_pointer) {
            entities->pointers[herders.pointer_count++] = entity->pointer;
        }
    }
    /* One at a time, each against where the others are by then, so no two end up overlapping.
     * A machine's own centre is among them, which excavator_step passes over. */
    for (int i = 0; i < herders.count; i++) {
        if (present[i]->driver != DRIVER_PARKED) {
            excavator_step(&present[i]->excavator, present[i]->controls, walls, entities->after,
                           herders.count);
            entities->after[i] = present[i]->excavator.position;
        }
    }
    return herders;
}

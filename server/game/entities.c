#include "game/entities.h"

int entities_add(EntityTable *table, DriverKind driver, Tribe tribe)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        if (table->excavators[id].driver == DRIVER_ABSENT) {
            table->excavators[id] =
                (ExcavatorEntity){.driver = driver, .tribe = tribe, .spawn_point = -1};
            table->end = max_int(table->end, id + 1);
            return id;
        }
    }
    return -1;
}

void entities_remove(EntityTable *table, int id)
{
    table->excavators[id] = (ExcavatorEntity){.driver = DRIVER_ABSENT};
}

Herders entities_step(EntityTable *table, const Walls *walls)
{
    Herders herders = {
        .excavators = table->before, .centres = table->after, .pointers = table->pointers};
    ExcavatorEntity *present[EXCAVATOR_MAX];
    for (int id = 0; id < table->end; id++) {
        ExcavatorEntity *entity = &table->excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            present[herders.count] = entity;
            table->before[herders.count] = entity->excavator;
            table->after[herders.count++] = entity->excavator.position;
        }
        if (entity->has_pointer) {
            table->pointers[herders.pointer_count++] = entity->pointer;
        }
    }
    /* One at a time, against the others' latest positions, so that no two end up overlapping. */
    for (int i = 0; i < herders.count; i++) {
        if (present[i]->driver != DRIVER_PARKED) {
            excavator_step(&present[i]->excavator, present[i]->controls, walls, table->after,
                           herders.count);
            table->after[i] = present[i]->excavator.position;
        }
    }
    return herders;
}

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

/* Sheep fear an excavator where Herders.excavators has it, and collide with it at Herders.centres.
 * So in every model, one that is put here is solid but not feared. */
static const Vec2 out_of_sight = {1e8F, 1e8F};

static bool is_creeping(const ExcavatorEntity *entity, float top_speed)
{
    const Excavator *excavator = &entity->excavator;
    return entity->driver != DRIVER_PARKED && bucket_is_down(excavator) &&
           !excavator_is_honking(excavator) &&
           fabsf(excavator->left_track + excavator->right_track) / 2 <=
               BUCKET_CREEP_FRACTION * top_speed;
}

/* Takes back the part of a move that would cover a sheep. The tracks slow as much, so that a
 * client, which predicts with no sheep, is not far out. */
static void stop_at_sheep(Excavator *excavator, Vec2 from, const Flock *flock)
{
    const Vec2 move = vec2_sub(excavator->position, from);
    const float fraction = flock_free_fraction(flock, from, move);
    if (fraction < 1) {
        const float lost = (1 - fraction) * (excavator->left_track + excavator->right_track) / 2;
        excavator->left_track -= lost;
        excavator->right_track -= lost;
        excavator->position = vec2_mul_add(from, fraction, move);
        excavator->velocity = vec2_scale(excavator->velocity, fraction);
    }
}

Herders entities_step(EntityTable *table, const Flock *flock, bool has_bucket)
{
    const Walls *walls = flock->def.walls;
    Herders herders = {
        .excavators = table->before, .centres = table->after, .pointers = table->pointers};
    ExcavatorEntity *present[EXCAVATOR_MAX];
    for (int id = 0; id < table->end; id++) {
        ExcavatorEntity *entity = &table->excavators[id];
        if (entity->driver != DRIVER_ABSENT) {
            present[herders.count] = entity;
            table->before[herders.count] = entity->excavator;
            if (has_bucket && is_creeping(entity, walls->map->excavator_speed)) {
                table->before[herders.count].position = out_of_sight;
            }
            table->after[herders.count++] = entity->excavator.position;
        }
        if (entity->has_pointer) {
            table->pointers[herders.pointer_count++] = entity->pointer;
        }
    }
    /* One at a time, against the others' latest positions, so that no two end up overlapping. */
    for (int i = 0; i < herders.count; i++) {
        ExcavatorEntity *entity = present[i];
        if (entity->driver != DRIVER_PARKED) {
            const Controls controls =
                has_bucket ? bucket_limit_controls(entity->controls, &entity->excavator,
                                                   entity->bucket.state)
                           : entity->controls;
            excavator_step(&entity->excavator, controls, walls, table->after, herders.count);
            stop_at_sheep(&entity->excavator, table->after[i], flock);
            table->after[i] = entity->excavator.position;
        }
    }
    return herders;
}

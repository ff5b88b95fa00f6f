#include "flock/flock.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "flock/contact.h"

enum {
    SHEEP_PER_THREAD = 10000, /* with fewer, waking a thread costs more than it saves */
    SHEEP_PER_TASK = 1024,
};

typedef struct Sweep {
    Step step;
    const Flock *flock;
} Sweep;

typedef struct HerderImages {
    Excavator excavators[WRAP_IMAGES * EXCAVATOR_MAX];
    Vec2 centres[WRAP_IMAGES * EXCAVATOR_MAX];
} HerderImages;

static const Model *model_of(const Flock *flock)
{
    return flock->def.kernel->models[flock->def.model];
}

Flock *flock_create(const FlockDef *def)
{
    Flock *flock = NEW(Flock, 1);
    flock->def = *def;
    if (def->threads == 0) {
        flock->def.threads =
            clamp_int(def->capacity / SHEEP_PER_THREAD, 1, def->workers ? def->workers->cores : 1);
    }
    const int memory_count = 2 * (model_of(flock)->has_memory + model_of(flock)->looks_far);
    flock->sheep = sheep_arrays_create(def->capacity, memory_count);
    flock->moved = sheep_arrays_create(def->capacity, memory_count);
    grid_init(&flock->grid, def->capacity, def->workers, flock->def.threads);
    flock->grid.tries_insertion = model_of(flock)->grazes;
    flock->images = def->walls->map->wraps ? NEW(HerderImages, 1) : NULL;
    return flock;
}

void flock_destroy(Flock *flock)
{
    if (flock) {
        sheep_arrays_free(&flock->sheep);
        sheep_arrays_free(&flock->moved);
        grid_free(&flock->grid);
        free(flock->images);
        free(flock);
    }
}

void flock_add(Flock *flock, Vec2 position, Vec2 heading, Tribe tribe)
{
    assert(flock->count < flock->def.capacity);
    assert(box_contains(map_field(flock->def.walls->map), position));
    const SheepArrays *sheep = &flock->moved;
    float speed = model_of(flock)->grazes ? 0 : flock->def.rules.speed;
    int id = flock->count++;
    sheep->x[id] = position.x;
    sheep->y[id] = position.y;
    sheep->vx[id] = heading.x * speed;
    sheep->vy[id] = heading.y * speed;
    sheep->hx[id] = heading.x;
    sheep->hy[id] = heading.y;
    sheep->id[id] = id;
    sheep->tribe[id] = flock->sheep.tribe[id] = (int32_t)tribe;
    flock->many_tribes |= sheep->tribe[id] != sheep->tribe[0];
}

void flock_set_last_velocity(Flock *flock, Vec2 velocity)
{
    const int id = flock->count - 1;
    flock->moved.vx[id] = velocity.x;
    flock->moved.vy[id] = velocity.y;
    if (vec2_length(velocity) >= VEC2_TINY) {
        flock->moved.hx[id] = vec2_unit(velocity).x;
        flock->moved.hy[id] = vec2_unit(velocity).y;
    }
}

/* Sorts `moved` into `sheep`. */
void flock_sort(Flock *flock)
{
    const Rules *rules = &flock->def.rules;
    float cohesion =
        rules->cohesion.radius / (model_of(flock)->looks_far ? (float)GRID_FAR_ROWS : 1);
    float radius = max_float(max_float(cohesion, rules->alignment.radius),
                             max_float(rules->separation.radius, SHEEP_LEAST_SIGHT));
    int before = flock->count;
    flock->count = grid_sort(&flock->grid, map_field(flock->def.walls->map), radius, &flock->moved,
                             &flock->sheep, before, flock->many_tribes);
    flock->arrivals = before - flock->count;
    flock->slots_are_current = false;
}

static int task_count(const Flock *flock)
{
    return (flock->count + SHEEP_PER_TASK - 1) / SHEEP_PER_TASK;
}

static Span task_slots(const Flock *flock, int task)
{
    return (Span){task * SHEEP_PER_TASK, min_int((task + 1) * SHEEP_PER_TASK, flock->count)};
}

static void sweep_task(void *context, int task)
{
    const Sweep *sweep = context;
    const Span slots = task_slots(sweep->flock, task);
    sweep->flock->def.kernel->sweep(&sweep->step, model_of(sweep->flock), slots);
}

static void swap(int32_t **a, int32_t **b)
{
    int32_t *kept = *a;
    *a = *b;
    *b = kept;
}

static Vec2 turn_limit(const Rules *rules)
{
    /* In single precision the sine of a half turn is negative, which would read as a full one. */
    const Vec2 limit = vec2_from_angle(min_float(radians(rules->max_turn) * TICK_DT, PI));
    return (Vec2){limit.x, fabsf(limit.y)};
}

static void hold(const SheepArrays *sheep, const HeldSheep *held)
{
    const int slot = held->slot;
    sheep->x[slot] = held->position.x;
    sheep->y[slot] = held->is_home ? SHEEP_GONE : held->position.y;
    sheep->vx[slot] = held->velocity.x;
    sheep->vy[slot] = held->velocity.y;
    sheep->hx[slot] = held->heading.x;
    sheep->hy[slot] = held->heading.y;
    for (int i = 0; i < SHEEP_MAX_MEMORY && sheep->memory[i]; i++) {
        sheep->memory[i][slot] = 0;
    }
}

static Herders with_images(const Flock *flock, Herders herders)
{
    HerderImages *images = flock->images;
    const Vec2 size = flock->def.walls->map->size;
    herders.count *= WRAP_IMAGES;
    for (int i = 0; i < herders.count; i++) {
        Excavator *image = &images->excavators[i];
        *image = herders.excavators[i / WRAP_IMAGES];
        image->position = wrap_image(image->position, i % WRAP_IMAGES, size);
        images->centres[i] = wrap_image(herders.centres[i / WRAP_IMAGES], i % WRAP_IMAGES, size);
    }
    herders.excavators = images->excavators;
    herders.centres = images->centres;
    return herders;
}

void flock_step_holding(Flock *flock, const Herders *herders, const HeldSheep *held, int count)
{
    const FlockDef *def = &flock->def;
    Random random = {def->seed};
    Sweep sweep = {
        .flock = flock,
        .step =
            {
                .rules = &def->rules,
                .walls = def->walls,
                .routes = def->routes,
                .herders = flock->images ? with_images(flock, *herders) : *herders,
                .grid = &flock->grid,
                .now = flock->sheep,
                .next = flock->moved,
                .many_tribes = flock->many_tribes,
                .wraps = def->walls->map->wraps,
                .bounces = !model_of(flock)->grazes,
                .is_solid = model_of(flock)->is_solid,
                .seed = (uint32_t)random_next(&random),
                .tick = flock->tick++,
                /* A neighbour exactly on the edge of the arc is in view. */
                .view_cosine = cosf(radians(def->rules.view / 2)) - 2e-7F,
                .turn_limit = turn_limit(&def->rules),
            },
    };
    parallel_for(def->workers, def->threads, task_count(flock), sweep_task, &sweep);
    for (int i = 0; i < count; i++) {
        hold(&flock->moved, &held[i]);
    }

    /* The kernel changes neither array, so swap them instead of copying. */
    swap(&flock->sheep.id, &flock->moved.id);
    swap(&flock->sheep.tribe, &flock->moved.tribe);
    flock_sort(flock);
}

/* Between sorts, the grid has an array to spare. */
static int32_t *slots_of(const Flock *flock)
{
    return flock->grid.unsorted_keys;
}

static void index_task(void *context, int task)
{
    const Flock *flock = context;
    const int32_t *restrict ids = flock->sheep.id;
    int32_t *restrict slots = slots_of(flock);
    const Span span = task_slots(flock, task);
    for (int slot = span.first; slot < span.end; slot++) {
        slots[ids[slot]] = slot;
    }
}

const int32_t *flock_slots(Flock *flock)
{
    if (!flock->slots_are_current) {
        memset(slots_of(flock), -1, (size_t)flock->def.capacity * sizeof(int32_t));
        parallel_for(flock->def.workers, flock->def.threads, task_count(flock), index_task, flock);
        flock->slots_are_current = true;
    }
    return slots_of(flock);
}

float flock_free_fraction(const Flock *flock, Vec2 centre, Vec2 move)
{
    if (!model_of(flock)->is_solid) {
        return 1;
    }
    const float radius = EXCAVATOR_HULL + 2 * CONTACT_SKIN;
    float fraction = 1;
    GridSearch search = grid_search(&flock->grid, box_around(centre, radius + vec2_length(move)));
    for (int slot; (slot = grid_next(&search)) >= 0;) {
        const Vec2 offset = vec2_sub(sheep_position(&flock->sheep, slot), centre);
        const float distance = vec2_length(offset);
        const float closing = vec2_dot(move, offset);
        if (distance > EXCAVATOR_HULL && closing > 0) {
            fraction = min_float(fraction, max_float(distance - radius, 0) * distance / closing);
        }
    }
    return fraction;
}

#include "replication/interest.h"

#include <string.h>

#include "base/memory.h"

enum { RINGS = 512, DIGIT_BITS = 8, MAX_SEARCHES = 40 };

/* Scales squared distance: a tracked sheep is dropped only 8% beyond the edge, so none flickers. */
static const float hysteresis = 0.85F;

typedef struct Search {
    const Flock *flock;
    const uint8_t *is_sent;
    Vec2 focus;
    float radius;
} Search;

void interest_free(Interest *interest)
{
    free(interest->sheep);
    free(interest->spare);
    free(interest->is_sent);
    *interest = (Interest){0};
}

static GridSearch begin(const Search *search)
{
    return grid_search(&search->flock->grid,
                       box_around(search->focus, search->radius / sqrtf(hysteresis)));
}

/* Rings of equal area, out to the search's radius; RINGS is beyond it. */
static inline int ring_of(const Search *search, int slot)
{
    const SheepArrays *sheep = &search->flock->sheep;
    Vec2 offset = vec2_sub(sheep_position(sheep, slot), search->focus);
    int id = sheep->id[slot];
    float favour = 1 - (1 - hysteresis) * (float)(search->is_sent[id >> 3] >> (id & 7) & 1);
    return (int)min_float(
        vec2_dot(offset, offset) * favour * (RINGS / (search->radius * search->radius)), RINGS);
}

/* Counts the sheep in each ring. Returns the ring that brings the total to `wanted`, or RINGS. */
static int count_rings(const Search *search, int wanted, int counts[RINGS + 1])
{
    memset(counts, 0, (RINGS + 1) * sizeof *counts);
    GridSearch nearby = begin(search);
    for (int slot; (slot = grid_next(&nearby)) >= 0;) {
        counts[ring_of(search, slot)]++;
    }
    int ring = 0;
    while (ring < RINGS && (wanted -= counts[ring]) > 0) {
        ring++;
    }
    return ring;
}

/* Finds a radius that holds enough sheep, with rings fine enough to tell them apart. */
static int find_radius(Search *search, int wanted, int counts[RINGS + 1])
{
    int last = count_rings(search, wanted, counts);
    for (int i = 0; i < MAX_SEARCHES && (last == RINGS || (last < RINGS / 8 && search->radius > 2));
         i++) {
        search->radius *= last == RINGS ? 1.5F : sqrtf((float)(last + 2) / RINGS);
        last = count_rings(search, wanted, counts);
    }
    return last;
}

static void sort_by_id(Interest *interest)
{
    for (int shift = 0; interest->id_limit >> shift; shift += DIGIT_BITS) {
        enum { DIGITS = 1 << DIGIT_BITS };
        int next[DIGITS + 1] = {0};
        for (int i = 0; i < interest->count; i++) {
            next[(interest->sheep[i].id >> shift) % DIGITS + 1]++;
        }
        for (int digit = 1; digit < DIGITS; digit++) {
            next[digit] += next[digit - 1];
        }
        for (int i = 0; i < interest->count; i++) {
            interest->spare[next[(interest->sheep[i].id >> shift) % DIGITS]++] = interest->sheep[i];
        }
        Ranked *sorted = interest->spare;
        interest->spare = interest->sheep;
        interest->sheep = sorted;
    }
}

static void reserve(Interest *interest, int max, int id_limit)
{
    if (interest->capacity != max || interest->id_limit != id_limit) {
        interest_free(interest);
        interest->sheep = NEW(Ranked, max);
        interest->spare = NEW(Ranked, max);
        interest->is_sent = NEW(uint8_t, id_limit / 8 + 1);
        interest->capacity = max;
        interest->id_limit = id_limit;
        interest->radius = 32;
    }
}

void interest_rank(Interest *interest, const Flock *flock, Vec2 focus, int max, int sent)
{
    reserve(interest, max, flock->def.capacity);
    uint8_t *is_sent = interest->is_sent;
    memset(is_sent, 0, (size_t)interest->id_limit / 8 + 1);
    const Ranked *old_end = interest->sheep + interest->count;
    for (const Ranked *old = interest->sheep; old < old_end; old++) {
        is_sent[old->id >> 3] |= (uint8_t)((old->rank < sent) << (old->id & 7));
    }

    Search search = {flock, is_sent, focus, interest->radius};
    int next[RINGS + 1];
    const int wanted = min_int(max, flock->count);
    const int last = min_int(find_radius(&search, wanted, next), RINGS - 1);
    int total = 0;
    for (int ring = 0; ring <= last; ring++) {
        int count = next[ring];
        next[ring] = total;
        total += count;
    }
    GridSearch nearby = begin(&search);
    for (int slot; (slot = grid_next(&nearby)) >= 0;) {
        int ring = ring_of(&search, slot);
        if (ring <= last && next[ring] < wanted) {
            interest->spare[next[ring]] = (Ranked){flock->sheep.id[slot], next[ring]};
            next[ring]++;
        }
    }

    interest->count = min_int(total, wanted);
    interest->radius = max_float(search.radius * sqrtf((float)(last + 1) / RINGS) * 1.08F, 1);
    memcpy(interest->sheep, interest->spare, (size_t)interest->count * sizeof *interest->sheep);
    sort_by_id(interest);
}

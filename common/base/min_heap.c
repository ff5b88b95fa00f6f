#include "base/min_heap.h"

#include "base/memory.h"

void frontier_free(Frontier *frontier)
{
    free(frontier->items);
    *frontier = (Frontier){0};
}

void frontier_push(Frontier *frontier, int cell, float cost)
{
    RESERVE(frontier->items, frontier->capacity, frontier->count + 1);
    int at = frontier->count++;
    for (; at > 0 && frontier->items[(at - 1) / 2].cost > cost; at = (at - 1) / 2) {
        frontier->items[at] = frontier->items[(at - 1) / 2];
    }
    frontier->items[at] = (FrontierItem){cost, cell};
}

bool frontier_pop(Frontier *frontier, FrontierItem *cheapest)
{
    if (frontier->count == 0) {
        return false;
    }
    FrontierItem *items = frontier->items;
    *cheapest = items[0];
    FrontierItem last = items[--frontier->count];
    int at = 0;
    for (int child = 1; child < frontier->count; child = 2 * at + 1) {
        child += child + 1 < frontier->count && items[child + 1].cost < items[child].cost;
        if (items[child].cost >= last.cost) {
            break;
        }
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return true;
}

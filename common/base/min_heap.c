#include "base/min_heap.h"

#include "base/memory.h"

void min_heap_free(MinHeap *frontier)
{
    free(frontier->items);
    *frontier = (MinHeap){0};
}

void min_heap_push(MinHeap *frontier, int cell, float cost)
{
    RESERVE(frontier->items, frontier->capacity, frontier->count + 1);
    int at = frontier->count++;
    for (; at > 0 && frontier->items[(at - 1) / 2].cost > cost; at = (at - 1) / 2) {
        frontier->items[at] = frontier->items[(at - 1) / 2];
    }
    frontier->items[at] = (MinHeapItem){cost, cell};
}

bool min_heap_pop(MinHeap *frontier, MinHeapItem *cheapest)
{
    if (frontier->count == 0) {
        return false;
    }
    MinHeapItem *items = frontier->items;
    *cheapest = items[0];
    MinHeapItem last = items[--frontier->count];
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

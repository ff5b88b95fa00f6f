#include "base/min_heap.h"

#include "base/memory.h"

void min_heap_free(MinHeap *heap)
{
    free(heap->items);
    *heap = (MinHeap){0};
}

void min_heap_push(MinHeap *heap, int cell, float cost)
{
    RESERVE(heap->items, heap->capacity, heap->count + 1);
    int at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].cost > cost; at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = (MinHeapItem){cost, cell};
}

bool min_heap_pop(MinHeap *heap, MinHeapItem *cheapest)
{
    if (heap->count == 0) {
        return false;
    }
    MinHeapItem *items = heap->items;
    *cheapest = items[0];
    MinHeapItem last = items[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && items[child + 1].cost < items[child].cost;
        if (items[child].cost >= last.cost) {
            break;
        }
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return true;
}

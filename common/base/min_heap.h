/* A binary min-heap of grid cells by cost, for path finding. */
#pragma once

#include <stdbool.h>

typedef struct MinHeapItem {
    float cost;
    int cell;
} MinHeapItem;

typedef struct MinHeap {
    MinHeapItem *items;
    int count, capacity;
} MinHeap;

void min_heap_free(MinHeap *heap);
void min_heap_push(MinHeap *heap, int cell, float cost);

bool min_heap_pop(MinHeap *heap, MinHeapItem *cheapest);

/* The open cells of a search over the terrain, cheapest first: a binary heap. Zero it to start. */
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

void min_heap_free(MinHeap *frontier);
void min_heap_push(MinHeap *frontier, int cell, float cost);

/* False when it is empty. */
bool min_heap_pop(MinHeap *frontier, MinHeapItem *cheapest);

/* The open cells of a search over the terrain, cheapest first: a binary heap. Zero it to start. */
#pragma once

#include <stdbool.h>

typedef struct FrontierItem {
    float cost;
    int cell;
} FrontierItem;

typedef struct Frontier {
    FrontierItem *items;
    int count, capacity;
} Frontier;

void frontier_free(Frontier *frontier);
void frontier_push(Frontier *frontier, int cell, float cost);

/* False when it is empty. */
bool frontier_pop(Frontier *frontier, FrontierItem *cheapest);

/* The built-in scenarios, as the menu offers them. */
#pragma once

#include <stdbool.h>

#include "world/game_types.h"

enum { CATALOGUE_MOST = 64 };

typedef struct Offer {
    char name[TITLE_SIZE], title[TITLE_SIZE];
    char blurb[256]; /* the start of the file's opening comment */
    int sheep;
    Mode mode;
    bool is_study; /* of one of the classic models, rather than a game with real sheep */
} Offer;

typedef struct Catalogue {
    Offer offers[CATALOGUE_MOST]; /* the games first */
    int count;
} Catalogue;

void catalogue_load(Catalogue *catalogue);

/* Its place, or 0 if there is none of that name. */
int catalogue_find(const Catalogue *catalogue, const char *name);

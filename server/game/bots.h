/* Runs the bot AI for the server's own excavators. */
#pragma once

#include "bot/bot_ai.h"
#include "game/entities.h"

typedef struct Bots Bots;

/* The routes, which may be NULL, must outlive the bots. */
Bots *bots_create(const Routes *routes);
void bots_destroy(Bots *bots);

void bots_reset(Bots *bots, int id, Tribe tribe, uint64_t seed);

/* Sets the controls of every bot's excavator. */
void bots_drive(Bots *bots, EntityTable *entities, const Flock *flock, Skill skill,
                bool has_bucket);

/* When and how a bot uses the bucket. A mob is quicker to drive than to carry, so it scoops only
 * the last strays, and a sheep that will not be pushed. */
#pragma once

#include "bot/bot_ai.h"
#include "world/bucket.h"

typedef struct BotBucket {
    bool is_fetching, was_loaded;
    int patience_ticks; /* until it gives up on fetching or carrying this sheep */
    int herding_ticks;  /* after it gave up, until it tries the bucket again */
} BotBucket;

/* Instead of bot_ai_plan. `load` is the tribe of the sheep in the bucket, if it is loaded. */
void bot_bucket_plan(BotBucket *bucket, BotAi *ai, const Excavator *self, const BotPerception *view,
                     BucketState state, Tribe load);

/* Adds the lift lever to the controls from bot_ai_drive. */
Controls bot_bucket_drive(BotBucket *bucket, const BotAi *ai, const Excavator *self,
                          BucketState state, Controls controls);

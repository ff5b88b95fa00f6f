#include "service/game_trace.h"

typedef struct Tracer {
    TraceCsv *trace;
    Tick tick;
} Tracer;

static void trace_body(void *context, const Body *body)
{
    const Tracer *tracer = context;
    trace_csv_row(tracer->trace, tracer->tick, body->is_sheep ? TRACE_SHEEP : TRACE_EXCAVATOR,
                  body->id, (Tribe)body->tribe, body->position, body->velocity);
}

void game_trace(const Game *game, TraceCsv *trace)
{
    game_visit_bodies(game, trace_body, &(Tracer){trace, game->tick});
}

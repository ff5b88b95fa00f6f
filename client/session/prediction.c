#include "session/prediction.h"

static const double easing_seconds = 0.12;

/* Farther than this it was not a misprediction, but a new round or a rejoin. */
static const float longest_eased = 5;

static void step(Excavator *excavator, Controls controls, const Obstructions *around)
{
    excavator_step(excavator, controls, around->walls, around->others, around->other_count);
}

void prediction_advance(Prediction *prediction, Controls controls, const Obstructions *around)
{
    prediction->history[++prediction->sequence % PREDICTION_HISTORY] = controls;
    if (prediction->has_state) {
        step(&prediction->state, controls, around);
    }
}

void prediction_correct(Prediction *prediction, const SnapshotMessage *snapshot,
                        const Obstructions *around)
{
    const Excavator old = prediction->state;
    Excavator *state = &prediction->state;
    *state = snapshot->own;
    int unheard = snapshot->has_sequence
                      ? message_sequence_lead(prediction->sequence, snapshot->sequence)
                      : 0;
    for (int age = min_int(unheard, PREDICTION_HISTORY) - 1; age >= 0; age--) {
        step(state,
             prediction->history[(uint16_t)(prediction->sequence - age) % PREDICTION_HISTORY],
             around);
    }

    Vec2 error = vec2_add(prediction->position_error, vec2_sub(old.position, state->position));
    bool eases = prediction->has_state && vec2_length(error) < longest_eased;
    prediction->position_error = eases ? error : (Vec2){0, 0};
    prediction->heading_error =
        eases ? wrap_angle(prediction->heading_error + old.heading - state->heading) : 0;
    prediction->cab_error = eases ? wrap_angle(prediction->cab_error + old.cab - state->cab) : 0;
    prediction->has_state = true;
}

Excavator prediction_show(Prediction *prediction, Controls controls, float share,
                          const Obstructions *around, Seconds now)
{
    const float left = (float)exp(-fmax(now - prediction->eased_at, 0) / easing_seconds);
    prediction->eased_at = now;
    prediction->position_error = vec2_scale(prediction->position_error, left);
    prediction->heading_error *= left;
    prediction->cab_error *= left;

    const Excavator *state = &prediction->state;
    Excavator shown = *state;
    step(&shown, controls, around);
    shown.position =
        vec2_add(vec2_lerp(state->position, shown.position, share), prediction->position_error);
    shown.heading = state->heading + share * wrap_angle(shown.heading - state->heading) +
                    prediction->heading_error;
    shown.cab = state->cab + share * wrap_angle(shown.cab - state->cab) + prediction->cab_error;
    shown.boom = state->boom + share * (shown.boom - state->boom);
    return shown;
}

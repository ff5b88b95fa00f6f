#include "session/prediction.h"

static const double smoothing_time = 0.12;

/* Metres. A larger error is a new round or a rejoin, not a misprediction. */
static const float max_smoothed_error = 5;

static void step(const Prediction *prediction, Excavator *excavator, Controls controls,
                 const Colliders *colliders)
{
    if (prediction->is_frozen) {
        return;
    }
    if (prediction->has_bucket) {
        controls = bucket_limit_controls(controls, excavator, prediction->bucket);
    }
    excavator_step(excavator, controls, colliders->walls, colliders->others,
                   colliders->other_count);
}

void prediction_advance(Prediction *prediction, Controls controls, const Colliders *colliders)
{
    prediction->history[++prediction->sequence % PREDICTION_HISTORY] = controls;
    if (prediction->has_state) {
        step(prediction, &prediction->state, controls, colliders);
    }
}

void prediction_correct(Prediction *prediction, const SnapshotMessage *snapshot,
                        const Colliders *colliders)
{
    const Excavator old = prediction->state;
    Excavator *state = &prediction->state;
    *state = snapshot->own;
    int unacked = snapshot->has_sequence
                      ? message_sequence_lead(prediction->sequence, snapshot->sequence)
                      : 0;
    for (int age = min_int(unacked, PREDICTION_HISTORY) - 1; age >= 0; age--) {
        step(prediction, state, prediction_controls(prediction, age), colliders);
    }

    Vec2 error = vec2_add(prediction->position_error, vec2_sub(old.position, state->position));
    bool smooths = prediction->has_state && vec2_length(error) < max_smoothed_error;
    prediction->position_error = smooths ? error : (Vec2){0, 0};
    prediction->heading_error =
        smooths ? wrap_angle(prediction->heading_error + old.heading - state->heading) : 0;
    prediction->cab_error = smooths ? wrap_angle(prediction->cab_error + old.cab - state->cab) : 0;
    prediction->has_state = true;
}

Excavator prediction_sample(Prediction *prediction, Controls controls, float fraction,
                            const Colliders *colliders, Seconds now)
{
    const float decay = (float)exp(-fmax(now - prediction->smoothed_at, 0) / smoothing_time);
    prediction->smoothed_at = now;
    prediction->position_error = vec2_scale(prediction->position_error, decay);
    prediction->heading_error *= decay;
    prediction->cab_error *= decay;

    const Excavator *state = &prediction->state;
    Excavator shown = *state;
    step(prediction, &shown, controls, colliders);
    shown.position =
        vec2_add(vec2_lerp(state->position, shown.position, fraction), prediction->position_error);
    shown.heading = state->heading + fraction * wrap_angle(shown.heading - state->heading) +
                    prediction->heading_error;
    shown.cab = state->cab + fraction * wrap_angle(shown.cab - state->cab) + prediction->cab_error;
    shown.boom = state->boom + fraction * (shown.boom - state->boom);
    return shown;
}

#include "scene/track_effects.h"

static const float mark_length = 0.6F;
static const float longest_mark = 4; /* any more is a jump, not a drive */
static const float dusty_speed = 2.5F;

void wake_age(Wake *wake, float dt)
{
    for (Mark *mark = wake->marks; mark < wake->marks + WAKE_MARKS; mark++) {
        mark->life = max_float(mark->life - dt, 0);
    }
    for (Puff *puff = wake->puffs; puff < wake->puffs + WAKE_PUFFS; puff++) {
        puff->life = max_float(puff->life - dt, 0);
        puff->position = vec2_mul_add(puff->position, dt, puff->drift);
    }
}

static void raise_dust(Wake *wake, Vec2 position)
{
    const Vec2 drift = vec2_from_angle(random_between(&wake->random, -PI, PI));
    wake->puffs[wake->next_puff] = (Puff){position, vec2_scale(drift, 0.6F), WAKE_PUFF_SECONDS};
    wake->next_puff = (wake->next_puff + 1) % WAKE_PUFFS;
}

void wake_roll(Wake *wake, Tread treads[2], const Excavator *excavator, float dt)
{
    const Vec2 ahead = vec2_from_angle(excavator->heading);
    for (int side = 0; side < 2; side++) {
        Tread *tread = &treads[side];
        const float speed = side == 0 ? excavator->left_track : excavator->right_track;
        const Vec2 under = vec2_mul_add(
            excavator->position, EXCAVATOR_TRACK_GAUGE * (0.5F - (float)side), vec2_left(ahead));
        tread->roll = remainderf(tread->roll + speed * dt, 1000);

        const float moved = vec2_distance(under, tread->marked);
        if (moved < mark_length) {
            continue;
        }
        if (moved < longest_mark) {
            wake->marks[wake->next_mark] = (Mark){tread->marked, under, WAKE_MARK_SECONDS};
            wake->next_mark = (wake->next_mark + 1) % WAKE_MARKS;
            if (fabsf(speed) > dusty_speed && random_unit(&wake->random) < 0.6F) {
                raise_dust(wake, vec2_mul_add(under, -copysignf(1.2F, speed), ahead));
            }
        }
        tread->marked = under;
    }
}

#include "scene/track_effects.h"

static const float mark_length = 0.6F;
static const float longest_mark = 4; /* any more is a jump, not a drive */
static const float dusty_speed = 2.5F;

void track_effects_age(TrackEffects *track_effects, float dt)
{
    for (TrackMark *mark = track_effects->marks; mark < track_effects->marks + MAX_TRACK_MARKS;
         mark++) {
        mark->life = max_float(mark->life - dt, 0);
    }
    for (DustParticle *puff = track_effects->dust; puff < track_effects->dust + MAX_DUST_PARTICLES;
         puff++) {
        puff->life = max_float(puff->life - dt, 0);
        puff->position = vec2_mul_add(puff->position, dt, puff->drift);
    }
}

static void raise_dust(TrackEffects *track_effects, Vec2 position)
{
    const Vec2 drift = vec2_from_angle(random_between(&track_effects->random, -PI, PI));
    track_effects->dust[track_effects->next_dust] =
        (DustParticle){position, vec2_scale(drift, 0.6F), DUST_SECONDS};
    track_effects->next_dust = (track_effects->next_dust + 1) % MAX_DUST_PARTICLES;
}

void track_effects_roll(TrackEffects *track_effects, Tread treads[2], const Excavator *excavator,
                        float dt)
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
            track_effects->marks[track_effects->next_mark] =
                (TrackMark){tread->marked, under, TRACK_MARK_SECONDS};
            track_effects->next_mark = (track_effects->next_mark + 1) % MAX_TRACK_MARKS;
            if (fabsf(speed) > dusty_speed && random_unit(&track_effects->random) < 0.6F) {
                raise_dust(track_effects, vec2_mul_add(under, -copysignf(1.2F, speed), ahead));
            }
        }
        tread->marked = under;
    }
}

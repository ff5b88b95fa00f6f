#include "scene/track_effects.h"

static const float mark_length = 0.6F;
static const float max_mark_length = 4; /* a longer move is a teleport */
static const float dusty_speed = 2.5F;

void track_effects_age(TrackEffects *effects, float dt)
{
    for (TrackMark *mark = effects->marks; mark < effects->marks + MAX_TRACK_MARKS; mark++) {
        mark->life = max_float(mark->life - dt, 0);
    }
    for (DustParticle *dust = effects->dust; dust < effects->dust + MAX_DUST_PARTICLES; dust++) {
        dust->life = max_float(dust->life - dt, 0);
        dust->position = vec2_mul_add(dust->position, dt, dust->drift);
    }
}

static void emit_dust(TrackEffects *effects, Vec2 position)
{
    const Vec2 drift = vec2_from_angle(random_between(&effects->random, -PI, PI));
    effects->dust[effects->next_dust] =
        (DustParticle){position, vec2_scale(drift, 0.6F), DUST_SECONDS};
    effects->next_dust = (effects->next_dust + 1) % MAX_DUST_PARTICLES;
}

void track_effects_roll(TrackEffects *effects, Tread treads[2], const Excavator *excavator,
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
        if (moved < max_mark_length) {
            effects->marks[effects->next_mark] =
                (TrackMark){tread->marked, under, TRACK_MARK_SECONDS};
            effects->next_mark = (effects->next_mark + 1) % MAX_TRACK_MARKS;
            if (fabsf(speed) > dusty_speed && random_unit(&effects->random) < 0.6F) {
                emit_dust(effects, vec2_mul_add(under, -copysignf(1.2F, speed), ahead));
            }
        }
        tread->marked = under;
    }
}

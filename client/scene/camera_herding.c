#include "scene/camera_herding.h"

#include "scene/ease.h"

static const float min_distance = 23;
static const float max_distance = 60;
static const float excavator_radius = 4.5F; /* with its bucket out */
static const float max_behind = 40;         /* a mob farther behind the excavator is let go */
static const float used_width = 0.85F;      /* of the screen */
static const float depth_per_metre = 0.9F;  /* along the lens's axis, of a metre on the ground */

/* An upright screen is narrow, so it has a wider lens. */
float camera_herding_field_of_view(float aspect)
{
    return radians(56 + 20 * ease_step(1.3F, 0.5F, aspect));
}

/* At work, the way home matters most. Far from the mob, it is the mob and the excavator's own
 * course. The excavator's heading plays no part, as that swings with every weave. */
Vec2 camera_herding_aim(const Framing *framing, const Excavator *subject, const Mob *mob)
{
    if (mob->radius == 0) {
        return framing->travel;
    }
    const Vec2 to_mob = vec2_sub(mob->centre, subject->position);
    const float far = ease_step(12, 30, vec2_length(to_mob) - mob->radius);
    const Vec2 aim = vec2_mul_add(vec2_scale(mob->way, 1 - 0.8F * far), 0.5F + 0.3F * far,
                                  vec2_cap(vec2_scale(to_mob, 0.1F), 1));
    return vec2_mul_add(aim, 0.4F + 1.2F * far, framing->travel);
}

/* The nearer of the two sets how far back the view starts. Each then needs a stretch of that row
 * of the screen, which is shorter the farther ahead it is. */
Framing camera_herding_fit(const Excavator *subject, const Mob *mob, float heading, float aspect)
{
    const Vec2 ahead = vec2_from_angle(heading);
    const Vec2 to_mob = mob->radius > 0 ? vec2_sub(mob->centre, subject->position) : (Vec2){0, 0};
    const float along = vec2_dot(to_mob, ahead);
    const float across = vec2_cross(ahead, to_mob);
    const float back = clamp_float(mob->radius - along - 3, 0, max_behind);
    const float slope = used_width * aspect * tanf(camera_herding_field_of_view(aspect) / 2);
    const float own = excavator_radius - slope * depth_per_metre * back;
    const float flock = mob->radius - slope * depth_per_metre * (back + along);
    const float left = max_float(own, across + flock);
    const float right = min_float(-own, across - flock);
    const float distance = clamp_float((left - right) / (2 * slope), min_distance, max_distance);
    const float half = slope * distance;
    const float shared = min_float(max_float(0.3F * across, left - half), right + half);
    const float shift = clamp_float(shared, own - half, half - own); /* the excavator comes first */
    return (Framing){vec2_mul_add(vec2_scale(ahead, -back), shift, vec2_left(ahead)), distance,
                     .turn_rate = 0};
}

#include "scene/camera_controller.h"

#include "scene/camera_collision.h"
#include "scene/ease.h"

static const float usual_pitch = 0.44F;
static const float usual_distance = 15;
static const float zoom_step = 0.87F;
static const float closest_span = 10;
static const float headroom = 1.5F; /* more than the corners of the near plane reach */
static const float longest_glide = 40;

Rig rig_make(Camera view, const Map *map, float aspect)
{
    const float whole =
        max_float(max_float(map->size.y * 1.22F, map->size.x * 1.08F / aspect), closest_span);
    return (Rig){.view = view,
                 .pitch = usual_pitch,
                 .distance = usual_distance,
                 .wanted_distance = usual_distance,
                 .span = min_float(whole, 600),
                 .whole_span = whole};
}

static void follow(Rig *rig, const Excavator *subject, float dt)
{
    if (!rig->is_placed || vec2_distance(rig->target, subject->position) > longest_glide) {
        rig->is_placed = true;
        rig->target = subject->position;
        rig->heading = subject->heading;
    }
    rig->target = vec2_lerp(rig->target, subject->position, ease_share(9, dt));
    rig->heading = ease_angle(rig->heading, subject->heading, 2.5F, dt);
    /* Driving on brings the camera back behind; standing still leaves it where it was put. */
    rig->orbit = ease_angle(rig->orbit, 0, vec2_length(subject->velocity) * 0.1F, dt);
}

static void move_chase(Rig *rig, const RigMove *move, const Map *map, float dt)
{
    rig->orbit = wrap_angle(rig->orbit - move->drag.x * 3.5F);
    rig->pitch = clamp_float(rig->pitch + move->drag.y * 2, 0.12F, 1.35F);
    rig->wanted_distance = clamp_float(rig->wanted_distance * powf(zoom_step, move->zoom), 7, 60);
    rig->distance = ease(rig->distance, rig->wanted_distance, 10, dt);

    const Vec2 ahead = vec2_from_angle(rig->heading + rig->orbit);
    const Vec2 way = vec2_mul_add(vec2_scale(ahead, move->roam.y), -move->roam.x, vec2_left(ahead));
    rig->target =
        box_clamp(map_field(map), vec2_mul_add(rig->target, 1.6F * rig->distance * dt, way));
}

static void move_overhead(Rig *rig, const RigMove *move, bool has_subject, const Map *map, float dt)
{
    const float span =
        clamp_float(rig->span * powf(zoom_step, move->zoom), closest_span, 1.5F * rig->whole_span);
    const Vec2 pan = {move->roam.x * dt - move->drag.x, move->roam.y * dt + move->drag.y};
    rig->is_panned |= pan.x != 0 || pan.y != 0;
    rig->centre = vec2_mul_add(rig->centre, span, pan);
    if (rig->is_panned || !has_subject) {
        const Vec2 cursor = {move->cursor.x, -move->cursor.y};
        rig->centre =
            box_clamp(map_field(map), vec2_mul_add(rig->centre, rig->span - span, cursor));
    } else {
        /* Only as far as the zoom needs: with the whole field in view, it stays in the middle. */
        const Vec2 slack = vec2_scale(map->size, max_float(1 - span / rig->whole_span, 0) / 2);
        rig->centre = box_clamp((Box){vec2_scale(slack, -1), slack}, rig->target);
    }
    rig->span = span;
}

void rig_update(Rig *rig, const RigMove *move, const Excavator *subject, const Map *map, float dt)
{
    if (subject) {
        follow(rig, subject, dt);
    }
    if (rig->view == CAMERA_CHASE) {
        move_chase(rig, move, map, dt);
    } else {
        move_overhead(rig, move, subject != NULL, map, dt);
    }
}

void rig_recentre(Rig *rig)
{
    rig->orbit = 0;
    rig->pitch = usual_pitch;
    rig->is_panned = false;
}

Lens rig_lens(const Rig *rig, const Map *map, Vec2 pixels)
{
    if (rig->view == CAMERA_OVERHEAD) {
        return lens_overhead(rig->centre, rig->span, pixels);
    }
    const Vec2 ahead = vec2_from_angle(rig->heading + rig->orbit);
    const Vec2 foot = vec2_mul_add(rig->target, -rig->distance * cosf(rig->pitch), ahead);
    const float height =
        max_float(1.5F + rig->distance * sinf(rig->pitch), skyline_height(map, foot) + headroom);
    /* Aiming above the machine gives the screen to what lies ahead of it. */
    return lens_perspective(lens_point(foot, height),
                            lens_point(rig->target, 1.5F + rig->distance * 0.16F), pixels);
}

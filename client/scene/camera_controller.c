#include "scene/camera_controller.h"

#include "scene/camera_collision.h"
#include "scene/ease.h"

static const float usual_pitch = 0.44F;
static const float usual_distance = 15;
static const float zoom_step = 0.87F;
static const float closest_span = 10;
static const float headroom = 1.5F; /* more than the corners of the near plane reach */
static const float longest_glide = 40;

CameraController camera_controller_make(CameraMode mode, const Map *map, float aspect)
{
    const float whole =
        max_float(max_float(map->size.y * 1.22F, map->size.x * 1.08F / aspect), closest_span);
    return (CameraController){.mode = mode,
                              .pitch = usual_pitch,
                              .distance = usual_distance,
                              .wanted_distance = usual_distance,
                              .span = min_float(whole, 600),
                              .whole_span = whole};
}

static void follow(CameraController *controller, const Excavator *subject, float dt)
{
    if (!controller->is_placed ||
        vec2_distance(controller->target, subject->position) > longest_glide) {
        controller->is_placed = true;
        controller->target = subject->position;
        controller->heading = subject->heading;
    }
    controller->target = vec2_lerp(controller->target, subject->position, ease_share(9, dt));
    controller->heading = ease_angle(controller->heading, subject->heading, 2.5F, dt);
    /* Driving on brings the camera back behind; standing still leaves it where it was put. */
    controller->orbit = ease_angle(controller->orbit, 0, vec2_length(subject->velocity) * 0.1F, dt);
}

static void move_chase(CameraController *controller, const CameraInput *move, const Map *map,
                       float dt)
{
    controller->orbit = wrap_angle(controller->orbit - move->drag.x * 3.5F);
    controller->pitch = clamp_float(controller->pitch + move->drag.y * 2, 0.12F, 1.35F);
    controller->wanted_distance =
        clamp_float(controller->wanted_distance * powf(zoom_step, move->zoom), 7, 60);
    controller->distance = ease(controller->distance, controller->wanted_distance, 10, dt);

    const Vec2 ahead = vec2_from_angle(controller->heading + controller->orbit);
    const Vec2 way = vec2_mul_add(vec2_scale(ahead, move->roam.y), -move->roam.x, vec2_left(ahead));
    controller->target = box_clamp(
        map_field(map), vec2_mul_add(controller->target, 1.6F * controller->distance * dt, way));
}

static void move_overhead(CameraController *controller, const CameraInput *move, bool has_subject,
                          const Map *map, float dt)
{
    const float span = clamp_float(controller->span * powf(zoom_step, move->zoom), closest_span,
                                   1.5F * controller->whole_span);
    const Vec2 pan = {move->roam.x * dt - move->drag.x, move->roam.y * dt + move->drag.y};
    controller->is_panned |= pan.x != 0 || pan.y != 0;
    controller->centre = vec2_mul_add(controller->centre, span, pan);
    if (controller->is_panned || !has_subject) {
        const Vec2 cursor = {move->cursor.x, -move->cursor.y};
        controller->centre = box_clamp(
            map_field(map), vec2_mul_add(controller->centre, controller->span - span, cursor));
    } else {
        /* Only as far as the zoom needs: with the whole field in view, it stays in the middle. */
        const Vec2 slack =
            vec2_scale(map->size, max_float(1 - span / controller->whole_span, 0) / 2);
        controller->centre = box_clamp((Box){vec2_scale(slack, -1), slack}, controller->target);
    }
    controller->span = span;
}

void camera_controller_update(CameraController *controller, const CameraInput *move,
                              const Excavator *subject, const Map *map, float dt)
{
    if (subject) {
        follow(controller, subject, dt);
    }
    if (controller->mode == CAMERA_CHASE) {
        move_chase(controller, move, map, dt);
    } else {
        move_overhead(controller, move, subject != NULL, map, dt);
    }
}

void camera_controller_recentre(CameraController *controller)
{
    controller->orbit = 0;
    controller->pitch = usual_pitch;
    controller->is_panned = false;
}

Camera camera_controller_camera(const CameraController *controller, const Map *map, Vec2 pixels)
{
    if (controller->mode == CAMERA_OVERHEAD) {
        return camera_overhead(controller->centre, controller->span, pixels);
    }
    const Vec2 ahead = vec2_from_angle(controller->heading + controller->orbit);
    const Vec2 foot =
        vec2_mul_add(controller->target, -controller->distance * cosf(controller->pitch), ahead);
    const float height = max_float(1.5F + controller->distance * sinf(controller->pitch),
                                   camera_collision_height(map, foot) + headroom);
    /* Aiming above the machine gives the screen to what lies ahead of it. */
    return camera_perspective(camera_point(foot, height),
                              camera_point(controller->target, 1.5F + controller->distance * 0.16F),
                              pixels);
}

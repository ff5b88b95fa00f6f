#include "scene/camera_controller.h"

#include "scene/camera_collision.h"
#include "scene/ease.h"

static const float default_pitch = 0.44F;
static const float default_distance = 15;
static const float zoom_step = 0.87F;
static const float min_span = 10;
static const float headroom = 1.5F; /* more than the corners of the near plane reach */
static const float max_glide = 40;
static const float max_turn_rate = 24 * PI / 180; /* of the herding camera, a second */
static const float herding_pitch = 0.22F; /* above the chase camera's, to see over the boom */
static const float herding_tilt = 0.24F;  /* from the excavator up to the middle of the screen */

static float span_of_field(const Map *map, float aspect)
{
    return max_float(max_float(map->size.y * 1.22F, map->size.x * 1.08F / aspect), min_span);
}

/* An upright screen sees little to either side, so the camera stands further back. */
static float distance_factor(float aspect)
{
    return clamp_float(1 / aspect, 1, 1.6F);
}

CameraController camera_controller_make(CameraMode mode, const Map *map, float aspect)
{
    const float full_span = span_of_field(map, aspect);
    return (CameraController){.mode = mode,
                              .aspect = aspect,
                              .pitch = default_pitch,
                              .distance = default_distance * distance_factor(aspect),
                              .framing.distance = 2 * default_distance,
                              .wanted_distance = default_distance * distance_factor(aspect),
                              .span = min_float(full_span, 600),
                              .full_span = full_span};
}

void camera_controller_set_aspect(CameraController *control, const Map *map, float aspect)
{
    const float full_span = span_of_field(map, aspect);
    control->span *= full_span / control->full_span;
    control->wanted_distance *= distance_factor(aspect) / distance_factor(control->aspect);
    control->distance *= distance_factor(aspect) / distance_factor(control->aspect);
    control->full_span = full_span;
    control->aspect = aspect;
}

/* Half as fast with reduced motion. An orbit unwinds within the same limit. */
static void turn_to_mob(CameraController *control, const CameraInput *input,
                        const Excavator *subject, float dt)
{
    Framing *framing = &control->framing;
    const float limit = input->reduces_motion ? max_turn_rate / 2 : max_turn_rate;
    const Vec2 aim = camera_herding_aim(framing, subject, &input->mob);
    const float error = approach(wrap_angle(vec2_angle(aim) - control->heading), 0, radians(8));
    const float wanted = clamp_float(0.6F * error * min_float(vec2_length(aim), 1), -limit, limit);
    framing->turn_rate = ease(framing->turn_rate, control->orbit == 0 ? wanted : 0, 2.5F, dt);
    control->heading = wrap_angle(control->heading + framing->turn_rate * dt);
    control->orbit =
        approach(control->orbit, 0, limit * min_float(vec2_length(framing->travel), 1) * dt);
}

static void frame_mob(CameraController *control, const CameraInput *input, const Excavator *subject,
                      bool cuts, float dt)
{
    Framing *framing = &control->framing;
    const Vec2 aim = camera_herding_aim(framing, subject, &input->mob);
    if (cuts && vec2_length(aim) > 0) {
        control->heading = vec2_angle(aim);
    }
    turn_to_mob(control, input, subject, dt);
    const Framing fit = camera_herding_fit(subject, &input->mob, control->heading + control->orbit,
                                           control->aspect);
    /* It backs away quickly, and comes in slowly, so that it does not pump as the driver weaves. */
    const float inwards = input->reduces_motion ? 0.15F : 0.4F;
    const float rate = fit.distance > framing->distance ? 2.5F : inwards;
    framing->distance = cuts ? fit.distance : ease(framing->distance, fit.distance, rate, dt);
    framing->offset = vec2_lerp(framing->offset, fit.offset, cuts ? 1 : ease_fraction(2.5F, dt));
}

static void follow(CameraController *control, const CameraInput *input, const Excavator *subject,
                   const Map *map, float dt)
{
    const bool cuts =
        !control->is_placed || vec2_distance(control->target, subject->position) > max_glide;
    if (cuts) {
        control->is_placed = true;
        control->target = subject->position;
        control->heading = subject->heading;
    }
    control->target = vec2_lerp(control->target, subject->position, ease_fraction(9, dt));
    const Vec2 velocity = vec2_scale(subject->velocity, 1 / max_float(map->excavator_speed, 1));
    control->framing.travel = vec2_lerp(control->framing.travel, velocity, ease_fraction(0.6F, dt));
    if (control->mode == CAMERA_HERDING) {
        frame_mob(control, input, subject, cuts, dt);
        return;
    }
    control->heading = ease_angle(control->heading, subject->heading, 2.5F, dt);
    /* The orbit returns to behind the excavator only while it moves. */
    control->orbit = ease_angle(control->orbit, 0, vec2_length(subject->velocity) * 0.1F, dt);
}

static void move_chase(CameraController *control, const CameraInput *input, const Map *map,
                       float dt)
{
    control->orbit = wrap_angle(control->orbit - input->drag.x * 3.5F);
    control->pitch = clamp_float(control->pitch + input->drag.y * 2, 0.12F, 1.35F);
    control->wanted_distance =
        clamp_float(control->wanted_distance * powf(zoom_step, input->zoom), 7, 60);
    control->distance = ease(control->distance, control->wanted_distance, 10, dt);

    const Vec2 ahead = vec2_from_angle(control->heading + control->orbit);
    const Vec2 direction =
        vec2_mul_add(vec2_scale(ahead, input->roam.y), -input->roam.x, vec2_left(ahead));
    control->target = box_clamp(
        map_field(map), vec2_mul_add(control->target, 1.6F * control->distance * dt, direction));
}

static void move_overhead(CameraController *control, const CameraInput *input, bool has_subject,
                          const Map *map, float dt)
{
    const float span = clamp_float(control->span * powf(zoom_step, input->zoom), min_span,
                                   1.5F * control->full_span);
    const Vec2 pan = {input->roam.x * dt - input->drag.x, input->roam.y * dt + input->drag.y};
    control->is_panned |= pan.x != 0 || pan.y != 0;
    control->centre = vec2_mul_add(control->centre, span, pan);
    if (control->is_panned || !has_subject) {
        const Vec2 cursor = {input->cursor.x, -input->cursor.y};
        control->centre =
            box_clamp(map_field(map), vec2_mul_add(control->centre, control->span - span, cursor));
    } else {
        /* Follow only as far as the zoom needs: with the whole field in view, stay centred. */
        const Vec2 slack = vec2_scale(map->size, max_float(1 - span / control->full_span, 0) / 2);
        control->centre = box_clamp((Box){vec2_scale(slack, -1), slack}, control->target);
    }
    control->span = span;
}

void camera_controller_update(CameraController *control, const CameraInput *input,
                              const Excavator *subject, const Map *map, float dt)
{
    if (subject) {
        follow(control, input, subject, map, dt);
    }
    if (control->mode == CAMERA_OVERHEAD) {
        move_overhead(control, input, subject != NULL, map, dt);
    } else {
        move_chase(control, input, map, dt);
    }
    /* A field too large to show at once must not open on empty grass. */
    if (!control->has_seen_mob && input->mob.radius > 0) {
        control->has_seen_mob = true;
        const bool is_far = vec2_distance(input->mob.centre, control->centre) > control->span / 2;
        control->span =
            is_far && control->mode == CAMERA_OVERHEAD ? control->full_span : control->span;
    }
}

void camera_controller_recentre(CameraController *control)
{
    control->orbit = 0;
    control->pitch = default_pitch;
    control->is_panned = false;
    control->is_placed &= control->mode != CAMERA_HERDING;
}

bool camera_controller_is_moved(const CameraController *control)
{
    return control->mode == CAMERA_OVERHEAD
               ? control->is_panned
               : fabsf(control->orbit) + fabsf(control->pitch - default_pitch) > 0.1F;
}

static Camera herding_camera(const CameraController *control, const Map *map, Vec2 pixels)
{
    const Vec2 ahead = vec2_from_angle(control->heading + control->orbit);
    const float zoom = control->distance / (default_distance * distance_factor(control->aspect));
    const float distance = control->framing.distance * zoom;
    /* On a low screen it looks up a little, so that the house is not behind the clock. */
    const float lift = 0.05F * ease_step(1.8F, 2.7F, control->aspect);
    const float pitch = min_float(control->pitch + herding_pitch - lift, 1.4F);
    const Vec2 anchor = vec2_mul_add(control->target, min_float(zoom, 1), control->framing.offset);
    const Vec2 foot = vec2_mul_add(anchor, -distance * cosf(pitch), ahead);
    const float height =
        max_float(distance * sinf(pitch), camera_collision_height(map, foot) + headroom);
    const float dip = atan2f(height, distance * cosf(pitch)) - herding_tilt - lift;
    Camera camera = camera_with_lens(camera_point(foot, height),
                                     camera_point(vec2_mul_add(foot, height / tanf(dip), ahead), 0),
                                     camera_herding_field_of_view(control->aspect), pixels);
    camera.subject = control->target;
    return camera;
}

Camera camera_controller_camera(const CameraController *control, const Map *map, Vec2 pixels)
{
    if (control->mode == CAMERA_OVERHEAD) {
        return camera_overhead(control->centre, control->span, pixels);
    }
    if (control->mode == CAMERA_HERDING) {
        return herding_camera(control, map, pixels);
    }
    const Vec2 ahead = vec2_from_angle(control->heading + control->orbit);
    const Vec2 foot =
        vec2_mul_add(control->target, -control->distance * cosf(control->pitch), ahead);
    const float height = max_float(1.5F + control->distance * sinf(control->pitch),
                                   camera_collision_height(map, foot) + headroom);
    /* Aiming above the excavator shows more of what lies ahead. */
    return camera_perspective(camera_point(foot, height),
                              camera_point(control->target, 1.5F + control->distance * 0.16F),
                              pixels);
}

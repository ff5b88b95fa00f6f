#include "app/match_view.h"

#include "base/memory.h"
#include "input/control_sampler.h"

static const float stick_drag = 0.7F; /* heights of the screen a second */
static const float key_zoom = 8;      /* notches a second */

MatchView *match_view_create(int first_view)
{
    MatchView *match_view = NEW(MatchView, 1);
    match_view->first_view = first_view;
    match_view->followed = -1;
    return match_view;
}

void match_view_destroy(MatchView *match_view)
{
    if (match_view) {
        scene_free(&match_view->scene);
        free(match_view);
    }
}

static bool can_follow(const MatchFrame *frame, int id, DriverKind min)
{
    return id >= 0 && frame->view->has_excavator[id] &&
           frame->game_state->players[id].driver >= min;
}

/* A far machine may not be in the view yet, so this goes by the news. -1 after the last. */
static int next_driver(const GameState *game_state, int after, DriverKind min)
{
    for (int id = after + 1; id < EXCAVATOR_MAX; id++) {
        if (game_state->players[id].driver >= min) {
            return id;
        }
    }
    return -1;
}

static int choose_subject(MatchView *match_view, const MatchFrame *frame, const Bindings *bindings,
                          const InputState *input)
{
    if (bindings_pressed(bindings, input, ACTION_FOLLOW)) {
        match_view->followed = next_driver(frame->game_state, match_view->followed, DRIVER_BOT);
        match_view->has_chosen = true;
        camera_controller_recentre(&match_view->controller);
    } else if (vec2_length(control_sampler_direction(bindings, input)) > 0) {
        match_view->followed = -1;
        match_view->has_chosen = true;
    } else if (!match_view->has_chosen && !can_follow(frame, match_view->followed, DRIVER_PLAYER)) {
        const int player = next_driver(frame->game_state, -1, DRIVER_PLAYER);
        match_view->followed =
            player >= 0 ? player : next_driver(frame->game_state, -1, DRIVER_BOT);
    }
    return can_follow(frame, match_view->followed, DRIVER_BOT) ? match_view->followed : -1;
}

static void move_camera(MatchView *match_view, const Bindings *bindings, const InputState *input,
                        Vec2 pixels, float dt)
{
    CameraController *controller = &match_view->controller;
    if (bindings_pressed(bindings, input, ACTION_VIEW)) {
        controller->mode = controller->mode == CAMERA_CHASE ? CAMERA_OVERHEAD : CAMERA_CHASE;
    }
    if (bindings_pressed(bindings, input, ACTION_RECENTRE)) {
        camera_controller_recentre(controller);
    }
    /* A stick moves the view, where the mouse drags the ground under it. */
    const float stick = (controller->mode == CAMERA_OVERHEAD ? -stick_drag : stick_drag) * dt;
    const Vec2 tilt = {input->sticks.right.x, -input->sticks.right.y};
    CameraInput move = {
        .drag = vec2_mul_add(vec2_scale(input->drag, 1 / pixels.y), stick, tilt),
        .zoom =
            input->wheel +
            key_zoom * dt * control_sampler_axis(bindings, input, ACTION_ZOOM_OUT, ACTION_ZOOM_IN),
    };
    if (input->wheel != 0 && input->has_cursor) {
        move.cursor = vec2_scale(vec2_mul_add(input->cursor, -0.5F, pixels), 1 / pixels.y);
    }
    if (match_view->context.own < 0) {
        move.roam = control_sampler_direction(bindings, input);
    }
    const int id = match_view->context.subject;
    const Excavator *subject = id >= 0 ? &match_view->scene.excavators[id].body : NULL;
    camera_controller_update(controller, &move, subject, match_view->scene.map, dt);
    match_view->camera = camera_controller_camera(controller, match_view->scene.map, pixels);
    match_view->context.focus = subject ? subject->position : camera_controller_focus(controller);
}

/* A camera with nobody to follow looks east, so from here it has the flock before it. */
static Vec2 west_of_flock(const WorldView *view)
{
    Vec2 place = {0};
    for (int i = 0; i < view->sheep_count; i++) {
        if (i == 0 || view->sheep[i].position.x < place.x) {
            place = view->sheep[i].position;
        }
    }
    return place;
}

void match_view_update(MatchView *match_view, const MatchFrame *frame, const Bindings *bindings,
                       const InputState *input, Vec2 pixels, float dt)
{
    const LevelInfo *level_info = &frame->game_state->level_info;
    const bool is_new_map = match_view->level_generation != frame->game_state->level_generation;
    if (is_new_map) {
        match_view->level_generation = frame->game_state->level_generation;
        match_view->controller =
            camera_controller_make(match_view->first_view >= 0 ? (CameraMode)match_view->first_view
                                                               : level_info->camera_mode,
                                   &level_info->map, pixels.x / pixels.y);
        match_view->controller.target = west_of_flock(frame->view);
    }
    if (is_new_map || frame->has_jumped) {
        scene_free(&match_view->scene);
        match_view->sounds = (GameSounds){0};
    }
    const Session *session = frame->session;
    scene_update(&match_view->scene, frame->game_state, frame->view,
                 session ? &session->snapshot_buffer : NULL, frame->elapsed);

    const int own = session ? session_own_id(session) : -1;
    match_view->context = (HudContext){
        .scene = &match_view->scene,
        .camera = &match_view->camera,
        .session = session,
        .tick = frame->view->time,
        .now = frame->now,
        .own = own,
        .subject = own >= 0 ? own : choose_subject(match_view, frame, bindings, input),
    };
    move_camera(match_view, bindings, input, pixels, dt);
    hud_control(&match_view->hud, &match_view->context, bindings, input);
    hud_update(&match_view->hud, &match_view->context, dt);
}

PlayerInput match_view_input(const MatchView *match_view, const InputState *input)
{
    const HudContext *context = &match_view->context;
    PlayerInput player_input = {
        .has_focus = context->own < 0 || (match_view->controller.mode == CAMERA_OVERHEAD &&
                                          match_view->controller.is_panned),
        .focus = camera_controller_focus(&match_view->controller),
        .pointer = context->focus, /* a pad has no pointer, so its machine is followed */
    };
    player_input.has_pointer =
        context->own >= 0 && match_view->scene.game_state->rules.follows_pointer &&
        (input->is_on_pad || (input->has_cursor && camera_pick(&match_view->camera, input->cursor,
                                                               &player_input.pointer)));
    return player_input;
}

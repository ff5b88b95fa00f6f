#include "app/match_view.h"

#include "base/memory.h"

static const float stick_drag = 0.7F; /* heights of the screen a second */
static const float key_zoom = 8;      /* notches a second */

MatchView *match_view_create(int camera_mode)
{
    MatchView *view = NEW(MatchView, 1);
    view->camera_mode = camera_mode;
    view->followed = -1;
    return view;
}

void match_view_destroy(MatchView *view)
{
    if (view) {
        scene_free(&view->scene);
        routes_destroy(view->routes);
        free(view);
    }
}

static bool can_follow(const MatchFrame *frame, int id, DriverKind min_kind)
{
    return id >= 0 && frame->view->has_excavator[id] &&
           frame->game_state->players[id].driver >= min_kind;
}

/* Uses the player list, as a far excavator may not be in a snapshot yet. -1 after the last. */
static int next_driver(const GameState *game_state, int after, DriverKind min_kind)
{
    for (int id = after + 1; id < EXCAVATOR_MAX; id++) {
        if (game_state->players[id].driver >= min_kind) {
            return id;
        }
    }
    return -1;
}

static int choose_subject(MatchView *view, const MatchFrame *frame, const Bindings *bindings,
                          const InputState *input)
{
    if (bindings_pressed(bindings, input, ACTION_FOLLOW)) {
        view->followed = next_driver(frame->game_state, view->followed, DRIVER_BOT);
        view->has_chosen_subject = true;
        camera_controller_recentre(&view->controller);
    } else if (vec2_length(control_sampler_direction(bindings, input)) > 0) {
        view->followed = -1;
        view->has_chosen_subject = true;
    } else if (!view->has_chosen_subject && !can_follow(frame, view->followed, DRIVER_PLAYER)) {
        const int player = next_driver(frame->game_state, -1, DRIVER_PLAYER);
        view->followed = player >= 0 ? player : next_driver(frame->game_state, -1, DRIVER_BOT);
    }
    return can_follow(frame, view->followed, DRIVER_BOT) ? view->followed : -1;
}

/* The way is taken over 16 m of the route, so that the camera starts a bend early. */
static Mob find_mob(const MatchView *view)
{
    const SheepGroup *group = &view->hud.targets.group;
    const GameState *state = view->scene.game_state;
    /* Sheep with no fear go nowhere until one is in the bucket. */
    const bool is_bound_home =
        !state->rules.has_weights || state->rules.weights[RULE_FEAR] != 0 ||
        bucket_is_loaded(state->players[max_int(view->context.subject, 0)].bucket);
    Vec2 ahead = group->centre;
    for (int step = 0; view->routes && is_bound_home && step < 8; step++) {
        ahead = vec2_mul_add(ahead, 2, routes_way(view->routes, group->tribe, ahead).direction);
    }
    return (Mob){group->centre, group->radius, vec2_unit(vec2_sub(ahead, group->centre))};
}

/* The command line comes first, then the player's setting, then the scenario. A scenario that
 * starts overhead does so whichever ground camera the player prefers. */
static void choose_camera(MatchView *view, const LevelInfo *level)
{
    static const int modes[] = {[VIEW_AUTO] = -1,
                                [VIEW_HERDING] = CAMERA_HERDING,
                                [VIEW_CHASE] = CAMERA_CHASE,
                                [VIEW_OVERHEAD] = CAMERA_OVERHEAD};
    const int chosen = view->camera_mode >= 0 ? view->camera_mode : modes[view->choice];
    /* Before the herding camera, every built-in farm said "chase". */
    const bool says_chase = level->camera_mode == CAMERA_CHASE && level->source == LEVEL_CUSTOM;
    const bool is_overhead = chosen == CAMERA_OVERHEAD ||
                             (view->camera_mode < 0 && level->camera_mode == CAMERA_OVERHEAD);
    view->ground_mode =
        chosen == CAMERA_CHASE || (chosen < 0 && says_chase) ? CAMERA_CHASE : CAMERA_HERDING;
    view->controller.mode = is_overhead ? CAMERA_OVERHEAD : view->ground_mode;
    view->controller.is_placed = false;
    view->applied_choice = view->choice;
}

static void move_camera(MatchView *view, const Bindings *bindings, const InputState *input,
                        Vec2 pixels, float dt)
{
    CameraController *controller = &view->controller;
    if (bindings_pressed(bindings, input, ACTION_VIEW)) {
        controller->mode =
            controller->mode == CAMERA_OVERHEAD ? view->ground_mode : CAMERA_OVERHEAD;
        controller->is_placed = false;
    }
    /* The touch button is hidden until there is something to undo. */
    if (bindings_pressed(bindings, input, ACTION_RECENTRE) &&
        (input->stroke != TOUCH_RECENTRE || view->context.is_camera_moved)) {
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
        .mob = find_mob(view),
        .reduces_motion = view->reduces_motion,
    };
    if (input->wheel != 0 && input->has_cursor) {
        move.cursor = vec2_scale(vec2_mul_add(input->cursor, -0.5F, pixels), 1 / pixels.y);
    }
    if (view->context.own < 0) {
        move.roam = control_sampler_direction(bindings, input);
    }
    const int id = view->context.subject;
    const Excavator *subject = id >= 0 ? &view->scene.excavators[id].body : NULL;
    camera_controller_set_aspect(controller, view->scene.map, pixels.x / pixels.y);
    camera_controller_update(controller, &move, subject, view->scene.map, dt);
    view->camera = camera_controller_camera(controller, view->scene.map, pixels);
}

/* A camera with nobody to follow looks east, so it starts west of the flock. */
static Vec2 west_of_flock(const WorldView *view)
{
    Vec2 west = {0};
    for (int i = 0; i < view->sheep_count; i++) {
        if (i == 0 || view->sheep[i].position.x < west.x) {
            west = view->sheep[i].position;
        }
    }
    return west;
}

void match_view_update(MatchView *view, const MatchFrame *frame, const Bindings *bindings,
                       const InputState *input, Vec2 pixels, float dt)
{
    const LevelInfo *level_info = &frame->game_state->level_info;
    const bool is_new_level = view->level_generation != frame->game_state->level_generation;
    if (is_new_level) {
        view->level_generation = frame->game_state->level_generation;
        view->controller =
            camera_controller_make(CAMERA_HERDING, &level_info->map, pixels.x / pixels.y);
        view->controller.target = west_of_flock(frame->view);
        routes_destroy(view->routes);
        const Walls *walls = frame->game_state->walls;
        view->routes = nav_grid_is_too_much_work(walls) ? NULL : routes_create(walls);
    } else if (view->choice != view->applied_choice) {
        view->camera_mode = -1;
    }
    if (is_new_level || view->choice != view->applied_choice) {
        choose_camera(view, level_info);
    }
    if (is_new_level || frame->has_jumped) {
        scene_free(&view->scene);
        view->sounds = (GameSounds){0};
    }
    const Session *session = frame->session;
    scene_update(&view->scene, frame->game_state, frame->view,
                 session ? &session->snapshot_buffer : NULL, frame->elapsed);

    const int own = session ? session_own_id(session) : -1;
    view->context = (HudContext){
        .scene = &view->scene,
        .camera = &view->camera,
        .session = session,
        .tick = frame->view->time,
        .now = frame->now,
        .own = own,
        .subject = own >= 0 ? own : choose_subject(view, frame, bindings, input),
        .reduces_motion = view->reduces_motion,
        .is_camera_moved = camera_controller_is_moved(&view->controller),
    };
    const int subject = view->context.subject;
    view->context.focus = subject >= 0 ? view->scene.excavators[subject].body.position
                                       : camera_controller_focus(&view->controller);
    hud_update(&view->hud, &view->context, dt); /* it finds the mob that the camera frames */
    move_camera(view, bindings, input, pixels, dt);
    scene_fade_arm(&view->scene, &view->camera, subject, dt);
    hud_handle_input(&view->hud, &view->context, bindings, input);
}

PlayerInput match_view_input(const MatchView *view, const InputState *input)
{
    const HudContext *context = &view->context;
    PlayerInput player = {
        .has_focus = context->own < 0 ||
                     (view->controller.mode == CAMERA_OVERHEAD && view->controller.is_panned),
        .focus = camera_controller_focus(&view->controller),
        .pointer = context->focus, /* a pad has no pointer, so sheep follow its excavator */
    };
    player.has_pointer =
        context->own >= 0 && view->scene.game_state->rules.follows_pointer &&
        (input->is_on_pad ||
         (input->has_cursor && camera_pick(&view->camera, input->cursor, &player.pointer)));
    return player;
}

Pointing match_view_pointing(const MatchView *view, Steering steering)
{
    const int own = max_int(view->context.own, 0);
    /* The chase camera turns with the excavator, so pointing under it would go round in circles. */
    const bool points = view->controller.mode != CAMERA_CHASE && steering != STEERING_TURN;
    return (Pointing){points, points && steering == STEERING_POINT,
                      view->scene.excavators[own].body.heading - vec2_angle(view->camera.ahead)};
}

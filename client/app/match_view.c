#include "app/match_view.h"

#include "input/control_sampler.h"

static const float stick_drag = 0.7F; /* heights of the screen a second */
static const float key_zoom = 8;      /* notches a second */

Stage *stage_create(int first_view)
{
    Stage *stage = NEW(Stage, 1);
    stage->first_view = first_view;
    stage->followed = -1;
    return stage;
}

void stage_destroy(Stage *stage)
{
    if (stage) {
        scene_free(&stage->scene);
        free(stage);
    }
}

static bool can_follow(const Showing *showing, int id, Driver least)
{
    return id >= 0 && showing->view->has_excavator[id] &&
           showing->news->players[id].driver >= least;
}

/* A far machine may not be in the view yet, so this goes by the news. -1 after the last. */
static int next_driver(const News *news, int after, Driver least)
{
    for (int id = after + 1; id < EXCAVATOR_MAX; id++) {
        if (news->players[id].driver >= least) {
            return id;
        }
    }
    return -1;
}

static int choose_subject(Stage *stage, const Showing *showing, const Bindings *bindings,
                          const Devices *devices)
{
    if (bindings_pressed(bindings, devices, ACTION_FOLLOW)) {
        stage->followed = next_driver(showing->news, stage->followed, DRIVER_BOT);
        stage->has_chosen = true;
        rig_recentre(&stage->rig);
    } else if (vec2_length(levers_way(bindings, devices)) > 0) {
        stage->followed = -1;
        stage->has_chosen = true;
    } else if (!stage->has_chosen && !can_follow(showing, stage->followed, DRIVER_PLAYER)) {
        const int player = next_driver(showing->news, -1, DRIVER_PLAYER);
        stage->followed = player >= 0 ? player : next_driver(showing->news, -1, DRIVER_BOT);
    }
    return can_follow(showing, stage->followed, DRIVER_BOT) ? stage->followed : -1;
}

static void move_camera(Stage *stage, const Bindings *bindings, const Devices *devices, Vec2 pixels,
                        float dt)
{
    Rig *rig = &stage->rig;
    if (bindings_pressed(bindings, devices, ACTION_VIEW)) {
        rig->view = rig->view == CAMERA_CHASE ? CAMERA_OVERHEAD : CAMERA_CHASE;
    }
    if (bindings_pressed(bindings, devices, ACTION_RECENTRE)) {
        rig_recentre(rig);
    }
    /* A stick moves the view, where the mouse drags the ground under it. */
    const float stick = (rig->view == CAMERA_OVERHEAD ? -stick_drag : stick_drag) * dt;
    const Vec2 tilt = {devices->sticks.right.x, -devices->sticks.right.y};
    RigMove move = {
        .drag = vec2_mul_add(vec2_scale(devices->drag, 1 / pixels.y), stick, tilt),
        .zoom = devices->wheel +
                key_zoom * dt * levers_axis(bindings, devices, ACTION_ZOOM_OUT, ACTION_ZOOM_IN),
    };
    if (devices->wheel != 0 && devices->has_cursor) {
        move.cursor = vec2_scale(vec2_mul_add(devices->cursor, -0.5F, pixels), 1 / pixels.y);
    }
    if (stage->sight.own < 0) {
        move.roam = levers_way(bindings, devices);
    }
    const int id = stage->sight.subject;
    const Excavator *subject = id >= 0 ? &stage->scene.machines[id].body : NULL;
    rig_update(rig, &move, subject, stage->scene.map, dt);
    stage->lens = rig_lens(rig, stage->scene.map, pixels);
    stage->sight.focus = subject ? subject->position : rig_focus(rig);
}

/* A camera with nobody to follow looks east, so from here it has the flock before it. */
static Vec2 west_of_flock(const View *view)
{
    Vec2 place = {0};
    for (int i = 0; i < view->sheep_count; i++) {
        if (i == 0 || view->sheep[i].position.x < place.x) {
            place = view->sheep[i].position;
        }
    }
    return place;
}

void stage_update(Stage *stage, const Showing *showing, const Bindings *bindings,
                  const Devices *devices, Vec2 pixels, float dt)
{
    const Setting *setting = &showing->news->setting;
    const bool is_new_map = stage->settings != showing->news->settings;
    if (is_new_map) {
        stage->settings = showing->news->settings;
        stage->rig = rig_make(stage->first_view >= 0 ? (Camera)stage->first_view : setting->camera,
                              &setting->map, pixels.x / pixels.y);
        stage->rig.target = west_of_flock(showing->view);
    }
    if (is_new_map || showing->has_jumped) {
        scene_free(&stage->scene);
        stage->sounds = (Soundscape){0};
    }
    const Session *session = showing->session;
    scene_update(&stage->scene, showing->news, showing->view, session ? &session->replica : NULL,
                 showing->elapsed);

    const int own = session ? session_own_id(session) : -1;
    stage->sight = (Sight){
        .scene = &stage->scene,
        .lens = &stage->lens,
        .session = session,
        .tick = showing->view->time,
        .now = showing->now,
        .own = own,
        .subject = own >= 0 ? own : choose_subject(stage, showing, bindings, devices),
    };
    move_camera(stage, bindings, devices, pixels, dt);
    hud_control(&stage->hud, &stage->sight, bindings, devices);
    hud_update(&stage->hud, &stage->sight, dt);
}

Intent stage_intent(const Stage *stage, const Devices *devices)
{
    const Sight *sight = &stage->sight;
    Intent intent = {
        .has_focus = sight->own < 0 || (stage->rig.view == CAMERA_OVERHEAD && stage->rig.is_panned),
        .focus = rig_focus(&stage->rig),
        .pointer = sight->focus, /* a pad has no pointer, so its machine is followed */
    };
    intent.has_pointer =
        sight->own >= 0 && stage->scene.news->rules.follows_pointer &&
        (devices->is_on_pad ||
         (devices->has_cursor && lens_pick(&stage->lens, devices->cursor, &intent.pointer)));
    return intent;
}

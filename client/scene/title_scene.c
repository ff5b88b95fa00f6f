#include "scene/title_scene.h"

#include "base/memory.h"

enum { SHEEP = 22 };

TitleScene *title_scene_create(void)
{
    const Vec2 fence[] = {{9, 30}, {8, 12}, {9, 4}};
    const Vec2 pond[] = {{4, -11}, {7, -15}, {12, -16}, {16, -13}, {14, -9.5F}, {8, -8.5F}};
    TitleScene *title = NEW(TitleScene, 1);
    Map *map = &title->game_state.level_info.map;
    map->size = (Vec2){64, 60};
    map->houses[map->house_count++] = (House){{19, -4}, 4.6F, radians(160), TRIBE_NONE};
    map_add_outline(map, SHAPE_FENCE, fence, COUNT_OF(fence));
    map_add_outline(map, SHAPE_POLYGON, pond, COUNT_OF(pond));
    map_add_circle(map, (Vec2){24, -15}, 1.4F);
    map_add_circle(map, (Vec2){25, 7}, 1.1F);
    title->game_state.walls = walls_create(map);
    title->game_state.players[0].driver = DRIVER_PLAYER; /* which paints it yellow */

    WorldView *view = &title->view;
    view->sheep = NEW(ViewSheep, SHEEP);
    view->sheep_count = SHEEP;
    view->has_excavator[0] = true;
    view->excavators[0] = (Excavator){.position = {1.5F, 1.5F}, .heading = radians(-115)};
    return title;
}

void title_scene_destroy(TitleScene *title)
{
    if (title) {
        scene_free(&title->scene);
        world_view_free(&title->view);
        game_state_free(&title->game_state);
        free(title);
    }
}

/* Each sheep circles its own point of a Fermat spiral, stopping and starting. */
static ViewSheep amble(int id, Seconds time)
{
    const float golden_angle = 2.39996F;
    const Vec2 patch = vec2_mul_add((Vec2){-3, -6}, 1.15F * sqrtf((float)id + 0.5F),
                                    vec2_from_angle(golden_angle * (float)id));
    const double phase = time * 0.4 + id * 1.7;
    const Vec2 out = vec2_from_angle((float)fmod(0.3 * (phase + sin(phase)) + id, 2 * PI));
    const float speed = 0.06F * (1 + (float)cos(phase));
    return (ViewSheep){id, TRIBE_NONE, vec2_mul_add(patch, 0.5F, out),
                       vec2_scale(vec2_left(out), speed)};
}

void title_scene_update(TitleScene *title, float dt)
{
    WorldView *view = &title->view;
    const Seconds time = title->scene.time;
    view->time = time * TICK_RATE;
    for (int id = 0; id < SHEEP; id++) {
        view->sheep[id] = amble(id, time);
    }
    view->excavators[0].cab = 0.3F * (float)sin(time * 0.35);
    view->excavators[0].boom = 0.3F + 0.2F * (float)sin(time * 0.5);
    scene_update(&title->scene, &title->game_state, view, NULL, dt);
}

Camera title_scene_camera(const TitleScene *title, Vec2 pixels)
{
    const float sway = (float)sin(title->scene.time * 0.12);
    return camera_perspective((vec3s){{-15.5F, -3 + sway, 4.4F}}, (vec3s){{4, 1.5F, 1.6F}}, pixels);
}

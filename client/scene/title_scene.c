#include "scene/title_scene.h"

#include "base/memory.h"

enum { SHEEP = 22 };

TitleScene *title_scene_create(void)
{
    const Vec2 fence[] = {{9, 30}, {8, 12}, {9, 4}};
    const Vec2 pond[] = {{4, -11}, {7, -15}, {12, -16}, {16, -13}, {14, -9.5F}, {8, -8.5F}};
    TitleScene *title_scene = NEW(TitleScene, 1);
    Map *map = &title_scene->game_state.level_info.map;
    map->size = (Vec2){64, 60};
    map->houses[map->house_count++] = (House){{19, -4}, 4.6F, radians(160), TRIBE_NONE};
    map_add_outline(map, SHAPE_FENCE, fence, COUNT_OF(fence));
    map_add_outline(map, SHAPE_POLYGON, pond, COUNT_OF(pond));
    map_add_circle(map, (Vec2){24, -15}, 1.4F);
    map_add_circle(map, (Vec2){25, 7}, 1.1F);
    title_scene->game_state.walls = walls_create(map);

    WorldView *view = &title_scene->view;
    view->sheep = NEW(ViewSheep, SHEEP);
    view->sheep_count = SHEEP;
    view->has_excavator[0] = true;
    view->excavators[0] = (Excavator){.position = {1.5F, 1.5F}, .heading = radians(-115)};
    return title_scene;
}

void title_scene_destroy(TitleScene *title_scene)
{
    if (title_scene) {
        scene_free(&title_scene->scene);
        world_view_free(&title_scene->view);
        game_state_free(&title_scene->game_state);
        free(title_scene);
    }
}

/* Each has a patch of its own, on a sunflower's spiral, and stops and starts its way round it. */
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

void title_scene_update(TitleScene *title_scene, float dt)
{
    WorldView *view = &title_scene->view;
    const Seconds time = title_scene->scene.time;
    view->time = time * TICK_RATE;
    for (int id = 0; id < SHEEP; id++) {
        view->sheep[id] = amble(id, time);
    }
    view->excavators[0].cab = 0.3F * (float)sin(time * 0.35);
    view->excavators[0].boom = 0.3F + 0.2F * (float)sin(time * 0.5);
    scene_update(&title_scene->scene, &title_scene->game_state, view, NULL, dt);
}

Camera title_scene_camera(const TitleScene *title_scene, Vec2 pixels)
{
    const float sway = (float)sin(title_scene->scene.time * 0.12);
    return camera_perspective((vec3s){{-15.5F, -3 + sway, 4.4F}}, (vec3s){{4, 1.5F, 1.6F}}, pixels);
}

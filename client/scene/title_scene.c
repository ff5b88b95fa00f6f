#include "scene/title_scene.h"

enum { SHEEP = 22 };

Diorama *diorama_create(void)
{
    const Vec2 fence[] = {{9, 30}, {8, 12}, {9, 4}};
    const Vec2 pond[] = {{4, -11}, {7, -15}, {12, -16}, {16, -13}, {14, -9.5F}, {8, -8.5F}};
    Diorama *diorama = NEW(Diorama, 1);
    Map *map = &diorama->news.setting.map;
    map->size = (Vec2){64, 60};
    map->houses[map->house_count++] = (House){{19, -4}, 4.6F, radians(160), TRIBE_NONE};
    map_add_outline(map, SHAPE_FENCE, fence, COUNT_OF(fence));
    map_add_outline(map, SHAPE_POLYGON, pond, COUNT_OF(pond));
    map_add_circle(map, (Vec2){24, -15}, 1.4F);
    map_add_circle(map, (Vec2){25, 7}, 1.1F);
    diorama->news.walls = walls_create(map);

    View *view = &diorama->view;
    view->sheep = NEW(ViewSheep, SHEEP);
    view->sheep_count = SHEEP;
    view->has_excavator[0] = true;
    view->excavators[0] = (Excavator){.position = {1.5F, 1.5F}, .heading = radians(-115)};
    return diorama;
}

void diorama_destroy(Diorama *diorama)
{
    if (diorama) {
        scene_free(&diorama->scene);
        view_free(&diorama->view);
        news_free(&diorama->news);
        free(diorama);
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

void diorama_update(Diorama *diorama, float dt)
{
    View *view = &diorama->view;
    const Seconds time = diorama->scene.time;
    view->time = time * TICK_RATE;
    for (int id = 0; id < SHEEP; id++) {
        view->sheep[id] = amble(id, time);
    }
    view->excavators[0].cab = 0.3F * (float)sin(time * 0.35);
    view->excavators[0].boom = 0.3F + 0.2F * (float)sin(time * 0.5);
    scene_update(&diorama->scene, &diorama->news, view, NULL, dt);
}

Lens diorama_lens(const Diorama *diorama, Vec2 pixels)
{
    const float sway = (float)sin(diorama->scene.time * 0.12);
    return lens_perspective((vec3s){{-15.5F, -3 + sway, 4.4F}}, (vec3s){{4, 1.5F, 1.6F}}, pixels);
}

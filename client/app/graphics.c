#include "app/graphics.h"

bool graphics_start(Graphics *graphics, Error *error)
{
    graphics->renderer = renderer_create(&graphics->meshes, error);
    return graphics->renderer && canvas_renderer_init(&graphics->canvas_renderer, error);
}

void graphics_stop(Graphics *graphics)
{
    if (graphics->renderer) {
        canvas_renderer_free(&graphics->canvas_renderer);
        renderer_destroy(graphics->renderer);
        graphics->renderer = NULL;
    }
    canvas_free(&graphics->canvas); /* its glyphs were in a texture */
    graphics->canvas = (Canvas){0};
}

void graphics_free(Graphics *graphics)
{
    graphics_stop(graphics);
    mesh_library_free(&graphics->meshes);
}

int graphics_draw_scene(Graphics *graphics, const Scene *scene, const Camera *camera,
                        const Preferences *preferences)
{
    const float details[] = {[DETAIL_LOW] = 0.6F, [DETAIL_NORMAL] = 1, [DETAIL_HIGH] = 2};
    const bool is_multisampled = preferences->smoothing == SMOOTHING_AUTO
                                     ? !renderer_is_software(graphics->renderer)
                                     : preferences->smoothing == SMOOTHING_ON;
    return renderer_draw(graphics->renderer, scene, camera,
                         (Quality){is_multisampled, details[preferences->detail]});
}

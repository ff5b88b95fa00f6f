#include "render/point_sprites.h"

#include "base/memory.h"

static const float sprite_metres = 1.05F;
static const float min_pixels = 3;

bool point_sprites_init(PointSprites *sprites, Error *error)
{
    *sprites = (PointSprites){.stream = vertex_stream_create()};
    vertex_stream_floats(0, 3, sizeof(PointSprite), offsetof(PointSprite, position));
    vertex_stream_colour(1, sizeof(PointSprite), offsetof(PointSprite, fleece));
    vertex_stream_floats(2, 3, sizeof(PointSprite), offsetof(PointSprite, pixels));
    sprites->program = shader_create("point_sprite.vert", "point_sprite.frag", error);
    return sprites->program != 0;
}

void point_sprites_free(PointSprites *sprites)
{
    glDeleteProgram(sprites->program);
    vertex_stream_destroy(&sprites->stream);
    free(sprites->items);
}

void point_sprites_add(PointSprites *sprites, const Camera *camera, Vec2 position, float heading,
                       float size, Colour fleece)
{
    const Vec2 facing = camera_turn(camera, vec2_from_angle(heading));
    const float pixels = max_float(sprite_metres * camera_scale(camera, position), min_pixels);
    RESERVE(sprites->items, sprites->capacity, sprites->count + 1);
    sprites->items[sprites->count++] = (PointSprite){camera_point(position, 0.5F * size),
                                                     fleece,
                                                     max_float(pixels * size, 1),
                                                     {facing.x, -facing.y}};
}

void point_sprites_draw(PointSprites *sprites, const Camera *camera)
{
    if (sprites->count > 0) {
        shader_use(sprites->program, camera);
        vertex_stream_fill(&sprites->stream, sprites->items, sprites->count, sizeof(PointSprite));
        glDrawArrays(GL_POINTS, 0, sprites->count);
        sprites->count = 0;
    }
}

#include "render/point_sprites.h"

#include "base/memory.h"

static const float picture_metres = 1.05F;
static const float min_pixels = 3;

bool point_sprites_init(PointSprites *point_sprites, Error *error)
{
    *point_sprites = (PointSprites){.stream = vertex_stream_create()};
    vertex_stream_floats(0, 3, sizeof(PointSprite), offsetof(PointSprite, position));
    vertex_stream_colour(1, sizeof(PointSprite), offsetof(PointSprite, fleece));
    vertex_stream_floats(2, 3, sizeof(PointSprite), offsetof(PointSprite, pixels));
    point_sprites->program = shader_create("point_sprite.vert", "point_sprite.frag", error);
    return point_sprites->program != 0;
}

void point_sprites_free(PointSprites *point_sprites)
{
    glDeleteProgram(point_sprites->program);
    vertex_stream_destroy(&point_sprites->stream);
    free(point_sprites->point_sprites);
}

void point_sprites_add(PointSprites *point_sprites, const Camera *camera, Vec2 position,
                       float heading, float size, Colour fleece)
{
    const Vec2 facing = camera_turn(camera, vec2_from_angle(heading));
    const float pixels = max_float(picture_metres * camera_scale(camera, position), min_pixels);
    RESERVE(point_sprites->point_sprites, point_sprites->capacity, point_sprites->count + 1);
    point_sprites->point_sprites[point_sprites->count++] =
        (PointSprite){camera_point(position, 0.5F * size),
                      fleece,
                      max_float(pixels * size, 1),
                      {facing.x, -facing.y}};
}

void point_sprites_draw(PointSprites *point_sprites, const Camera *camera)
{
    if (point_sprites->count > 0) {
        glEnable(GL_PROGRAM_POINT_SIZE);
        shader_use(point_sprites->program, camera);
        vertex_stream_fill(&point_sprites->stream, point_sprites->point_sprites,
                           point_sprites->count, sizeof(PointSprite));
        glDrawArrays(GL_POINTS, 0, point_sprites->count);
        point_sprites->count = 0;
    }
}

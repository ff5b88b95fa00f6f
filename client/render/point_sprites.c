#include "render/point_sprites.h"

static const float picture_metres = 1.05F;
static const float least_pixels = 3;

bool specks_init(Specks *specks, Error *error)
{
    *specks = (Specks){.stream = stream_create()};
    stream_floats(0, 3, sizeof(Speck), offsetof(Speck, position));
    stream_colour(1, sizeof(Speck), offsetof(Speck, fleece));
    stream_floats(2, 3, sizeof(Speck), offsetof(Speck, pixels));
    specks->program = shader_create("point_sprite.vert", "point_sprite.frag", error);
    return specks->program != 0;
}

void specks_free(Specks *specks)
{
    glDeleteProgram(specks->program);
    stream_destroy(&specks->stream);
    free(specks->specks);
}

void specks_add(Specks *specks, const Lens *lens, Vec2 position, float heading, float size,
                Colour fleece)
{
    const Vec2 facing = lens_turn(lens, vec2_from_angle(heading));
    const float pixels = max_float(picture_metres * lens_scale(lens, position), least_pixels);
    RESERVE(specks->specks, specks->capacity, specks->count + 1);
    specks->specks[specks->count++] = (Speck){lens_point(position, 0.5F * size),
                                              fleece,
                                              max_float(pixels * size, 1),
                                              {facing.x, -facing.y}};
}

void specks_draw(Specks *specks, const Lens *lens)
{
    if (specks->count > 0) {
        glEnable(GL_PROGRAM_POINT_SIZE);
        shader_use(specks->program, lens);
        stream_fill(&specks->stream, specks->specks, specks->count, sizeof(Speck));
        glDrawArrays(GL_POINTS, 0, specks->count);
        specks->count = 0;
    }
}

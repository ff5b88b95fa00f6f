/* The sky dome with its clouds and hills, and the ground haze. Both follow the camera. */
#include <stb_perlin.h>

#include "render/draw.h"

enum { SKY_SECTORS = 18, HILL_SECTORS = 72, PEAKS = 26, CLOUDS = 13, CLOUD_SIDES = 6 };

static const float below_horizon = -0.002F;

/* `rise` is the tangent of the angle above the horizon. */
static UnlitVertex sky_vertex(const DrawContext *draw, float bearing, float rise, Colour colour)
{
    const Vec2 ground =
        vec2_mul_add(draw->camera->centre, CAMERA_HORIZON, vec2_from_angle(bearing));
    return (UnlitVertex){camera_point(ground, rise * CAMERA_HORIZON), colour};
}

static float sector_bearing(int sector, int sectors)
{
    return 2 * PI * (float)(sector % sectors) / (float)sectors;
}

static void draw_band(const DrawContext *draw, float low, Colour low_colour, float high,
                      Colour high_colour)
{
    for (int i = 0; i < SKY_SECTORS; i++) {
        const float from = sector_bearing(i, SKY_SECTORS);
        const float to = sector_bearing(i + 1, SKY_SECTORS);
        triangle_batch_quad(draw->triangles, sky_vertex(draw, from, low, low_colour),
                            sky_vertex(draw, to, low, low_colour),
                            sky_vertex(draw, to, high, high_colour),
                            sky_vertex(draw, from, high, high_colour));
    }
}

static void draw_billow(const DrawContext *draw, float bearing, float rise, float width,
                        float height)
{
    const Colour underside = 0xDDEDF9FF;
    const UnlitVertex foot = sky_vertex(draw, bearing, rise, underside);
    UnlitVertex last = sky_vertex(draw, bearing + width, rise, underside);
    for (int i = 1; i <= CLOUD_SIDES; i++) {
        const Vec2 out = vec2_from_angle(PI * (float)i / CLOUD_SIDES);
        const UnlitVertex next =
            sky_vertex(draw, bearing + width * out.x, rise + height * out.y,
                       colour_mix(underside, COLOUR_WHITE, out.y * height * 60));
        triangle_batch_triangle(draw->triangles, foot, last, next);
        last = next;
    }
}

static void draw_clouds(const DrawContext *draw)
{
    Random rng = {7};
    const float drift = (float)fmod(draw->scene->time * 0.002, 2 * PI);
    for (int i = 0; i < CLOUDS; i++) {
        const float bearing = sector_bearing(i, CLOUDS) + random_between(&rng, 0, 0.3F) + drift;
        const float rise = random_between(&rng, 0.11F, i % 3 ? 0.16F : 0.3F);
        const float size = random_between(&rng, 0.03F, 0.055F);
        draw_billow(draw, bearing - size, rise, size * 0.8F, size * 0.36F);
        draw_billow(draw, bearing + size * 0.9F, rise, size, size * 0.45F);
        draw_billow(draw, bearing, rise, size * 0.9F, size * 0.72F);
    }
}

/* Two faces that meet at a spur, from the summit down to `fraction` of the way to the foot. */
static void draw_faces(const DrawContext *draw, const Vec2 outline[4], float fraction, Colour lit,
                       Colour shaded)
{
    const Vec2 summit = outline[3];
    for (int face = 0; face < 2; face++) {
        const Colour colour = face ? shaded : lit;
        const Colour foot = colour_mix(colour, HAZE_COLOUR, fraction * 0.7F);
        const Vec2 flank = vec2_lerp(summit, outline[2 * face], fraction);
        const Vec2 spur = vec2_lerp(summit, outline[1], sqrtf(fraction) * 0.4F + fraction * 0.6F);
        triangle_batch_triangle(draw->triangles, sky_vertex(draw, summit.x, summit.y, colour),
                                sky_vertex(draw, flank.x, flank.y, foot),
                                sky_vertex(draw, spur.x, spur.y, foot));
    }
}

static void draw_mountains(const DrawContext *draw)
{
    Random rng = {11};
    for (int i = 0; i < PEAKS; i++) {
        /* Out of order, so that each is in front of some neighbours and behind others. */
        const float bearing = sector_bearing(i * 7, PEAKS) + random_between(&rng, -0.08F, 0.08F);
        const float height = random_between(&rng, 0.05F, 0.125F);
        const float width = height * random_between(&rng, 1.9F, 2.6F);
        const Vec2 outline[] = {{bearing - width, 0},
                                {bearing + width * random_between(&rng, -0.3F, 0.4F), 0},
                                {bearing + width, 0},
                                {bearing, height}};
        draw_faces(draw, outline, 1, 0xA3BFDBFF, 0x87A7CEFF);
        if (height > 0.09F) {
            draw_faces(draw, outline, 0.22F, COLOUR_WHITE, 0xD5E3F5FF);
        }
    }
}

static UnlitVertex ridge(const DrawContext *draw, int sector, float height, float roughness,
                         Colour colour)
{
    const float bearing = sector_bearing(sector, HILL_SECTORS);
    const Vec2 at = vec2_scale(vec2_from_angle(bearing), roughness);
    const float fraction = 0.62F + 0.7F * stb_perlin_noise3(at.x, at.y, roughness, 0, 0, 0);
    return sky_vertex(draw, bearing, height * fraction, colour);
}

static void draw_hills(const DrawContext *draw, float height, float roughness, Colour colour)
{
    for (int i = 0; i < HILL_SECTORS; i++) {
        const float from = sector_bearing(i, HILL_SECTORS);
        const float to = sector_bearing(i + 1, HILL_SECTORS);
        triangle_batch_quad(draw->triangles, sky_vertex(draw, from, below_horizon, HAZE_COLOUR),
                            sky_vertex(draw, to, below_horizon, HAZE_COLOUR),
                            ridge(draw, i + 1, height, roughness, colour),
                            ridge(draw, i, height, roughness, colour));
    }
}

void draw_sky(const DrawContext *draw)
{
    draw_band(draw, 0.005F, 0xE6F3EEFF, 0.15F, 0x8FCDF5FF);
    draw_band(draw, 0.15F, 0x8FCDF5FF, 0.9F, 0x3489E4FF);
    draw_clouds(draw);
    draw_mountains(draw);
    draw_hills(draw, 0.052F, 3.4F, 0x8DBFA6FF);
}

/* One overlay for all flat geometry: a lake's vertices may be too far apart for per-vertex haze. */
void draw_haze(const DrawContext *draw)
{
    const Vec2 centre = draw->camera->centre;
    const Colour clear = colour_fade(HAZE_COLOUR, 0);
    const float edge = CAMERA_HORIZON / cosf(PI / SKY_SECTORS);
    for (int i = 0; i < SKY_SECTORS; i++) {
        const Vec2 from = vec2_from_angle(sector_bearing(i, SKY_SECTORS));
        const Vec2 to = vec2_from_angle(sector_bearing(i + 1, SKY_SECTORS));
        triangle_batch_quad(draw->triangles,
                            ground_vertex(vec2_mul_add(centre, HAZE_START, from), clear),
                            ground_vertex(vec2_mul_add(centre, edge, from), HAZE_COLOUR),
                            ground_vertex(vec2_mul_add(centre, edge, to), HAZE_COLOUR),
                            ground_vertex(vec2_mul_add(centre, HAZE_START, to), clear));
    }
}

#include "scene/camera.h"

static const float detail_reach = 230;
static const float overhead_height = 2000;

static void set_matrices(Camera *camera, mat4s projection, mat4s view)
{
    camera->view_projection = glms_mat4_mul(projection, view);
    glms_frustum_planes(camera->view_projection, camera->planes);
}

Camera camera_with_lens(vec3s eye, vec3s target, float field_of_view, Vec2 pixels)
{
    Camera camera = {
        .eye = eye,
        .subject = {target.x, target.y},
        .pixels = pixels,
        .focal = pixels.y / 2 / tanf(field_of_view / 2),
        .ahead = vec2_unit((Vec2){target.x - eye.x, target.y - eye.y}),
        .centre = {eye.x, eye.y},
        .reach = detail_reach,
    };
    set_matrices(&camera,
                 glms_perspective(field_of_view, pixels.x / pixels.y, 1, 2 * CAMERA_HORIZON),
                 glms_lookat(eye, target, (vec3s){{0, 0, 1}}));
    return camera;
}

Camera camera_overhead(Vec2 centre, float span, Vec2 pixels)
{
    const Vec2 half = {span / 2 * pixels.x / pixels.y, span / 2};
    Camera camera = {
        .eye = camera_point(centre, overhead_height),
        .subject = centre,
        .pixels = pixels,
        .is_overhead = true,
        .focal = pixels.y / span,
        .ahead = {0, 1},
        .centre = centre,
        .reach = vec2_length(half),
    };
    set_matrices(&camera, glms_ortho(-half.x, half.x, -half.y, half.y, 1, overhead_height + 10),
                 glms_translate_make(glms_vec3_negate(camera.eye)));
    return camera;
}

bool camera_sees(const Camera *camera, vec3s centre, float radius)
{
    for (int i = 0; i < 6; i++) {
        const vec4s *plane = &camera->planes[i];
        if (plane->x * centre.x + plane->y * centre.y + plane->z * centre.z + plane->w < -radius) {
            return false;
        }
    }
    return true;
}

float camera_scale(const Camera *camera, Vec2 ground)
{
    const Vec2 away = vec2_sub(ground, camera->centre);
    return camera->is_overhead
               ? camera->focal
               : camera->focal / sqrtf(vec2_dot(away, away) + camera->eye.z * camera->eye.z);
}

bool camera_project(const Camera *camera, vec3s point, Vec2 *pixel)
{
    const vec4s clip = glms_mat4_mulv(camera->view_projection, glms_vec4(point, 1));
    if (clip.w < 0.1F) {
        return false;
    }
    *pixel = (Vec2){(1 + clip.x / clip.w) * camera->pixels.x / 2,
                    (1 - clip.y / clip.w) * camera->pixels.y / 2};
    return true;
}

/* Where the side planes through that pixel's column and row meet the ground. */
bool camera_pick(const Camera *camera, Vec2 pixel, Vec2 *ground)
{
    const float x = 2 * pixel.x / camera->pixels.x - 1;
    const float y = 1 - 2 * pixel.y / camera->pixels.y;
    const mat4s rows = glms_mat4_transpose(camera->view_projection);
    const vec4s column = glms_vec4_sub(rows.col[0], glms_vec4_scale(rows.col[3], x));
    const vec4s row = glms_vec4_sub(rows.col[1], glms_vec4_scale(rows.col[3], y));
    const float determinant = column.x * row.y - column.y * row.x;
    if (determinant <= 0) {
        return false;
    }
    *ground = (Vec2){(column.y * row.w - column.w * row.y) / determinant,
                     (column.w * row.x - column.x * row.w) / determinant};
    return true;
}

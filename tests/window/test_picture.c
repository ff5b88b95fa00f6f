/* The pixels that the real game puts on the screen. */
#include <stb_image.h>
#include <sys/stat.h>

#include "scene/camera_controller.h"
#include "window/xvfb.h"

enum { WIDTH = 640, HEIGHT = 360 };

/* The excavator faces east. To its left is a pond like a U, open to the north. */
static const char farm[] = "[field]\nsize = 100 60\n"
                           "[flock one]\ncount = 1\nlayout = line\nfrom = 40 -20\nto = 41 -20\n"
                           "[obstacle pond]\nshape = polygon\n"
                           "points = 0 4, 30 4, 30 22, 22 22, 22 12, 8 12, 8 22, 0 22\n"
                           "[excavator mine]\nposition = -10 0\nheading = 0\n";

typedef struct Picture {
    unsigned char *pixels;
    Camera camera;
} Picture;

static Picture take_picture(CameraMode view, const char *settings)
{
    mkdir(scratch_path("config").text, 0700);
    mkdir(scratch_path("config/muster").text, 0700);
    scratch_file("config/muster/settings.ini", settings);
    const ScratchPath scenario = scratch_file("farm.ini", farm);
    const ScratchPath png = scratch_path("picture.png");
    xvfb_run(ARGS("muster", "--scenario", scenario.text, "--size=640x360", "--frames=2",
                  view == CAMERA_CHASE ? "--view=chase" : "--view=overhead", "--screenshot",
                  png.text));

    const Map map = {.size = {100, 60}};
    CameraController controller = camera_controller_make(view, &map, (float)WIDTH / HEIGHT);
    camera_controller_update(&controller, &(CameraInput){0}, &(Excavator){.position = {-10, 0}},
                             &map, 0);
    const Picture picture = {stbi_load(png.text, &(int){0}, &(int){0}, NULL, 3),
                             camera_controller_camera(&controller, &map, (Vec2){WIDTH, HEIGHT})};
    CHECK(picture.pixels, "the screenshot cannot be read");
    return picture;
}

static vec3s colour_at(const Picture *picture, float x, float y, float z)
{
    Vec2 at;
    CHECK(camera_project(&picture->camera, (vec3s){{x, y, z}}, &at) &&
              box_contains((Box){{0, 0}, {WIDTH - 1, HEIGHT - 1}}, at),
          "(%g, %g, %g) is out of the picture", x, y, z);
    const unsigned char *rgb = picture->pixels + 3 * (WIDTH * (int)at.y + (int)at.x);
    return (vec3s){{rgb[0], rgb[1], rgb[2]}};
}

static bool is_blue(vec3s colour)
{
    return colour.z > colour.y && colour.z > colour.x + 40;
}

static bool is_green(vec3s colour)
{
    return colour.y > colour.x + 15 && colour.y > colour.z + 15;
}

TEST(overhead_a_concave_pond_is_filled_and_its_bay_is_not)
{
    const Picture picture = take_picture(CAMERA_OVERHEAD, "[player]\nhints = false\n");
    assert_true(is_blue(colour_at(&picture, 4, 18, 0)));
    assert_true(is_blue(colour_at(&picture, 26, 18, 0)));
    assert_true(is_green(colour_at(&picture, 12, 15, 0)));
    assert_true(is_green(colour_at(&picture, 18, 15, 0)));
    stbi_image_free(picture.pixels);
}

/* Returns how many pixels of the ground differ from the one to their left. */
static int check_chase(const char *settings)
{
    const Picture picture = take_picture(CAMERA_CHASE, settings);
    const vec3s engine_cover = colour_at(&picture, -10.6F, -0.1F, 1.58F);
    const vec3s sunlit = colour_at(&picture, -10, -2.5F, 0);
    const vec3s shaded = colour_at(&picture, -9.4F, 1.7F, 0);
    assert_true(engine_cover.x > 200 && engine_cover.y > 150 && engine_cover.z < 100);
    assert_true(is_green(sunlit));
    assert_between(shaded.y / sunlit.y, 0.55, 0.85);
    assert_true(is_blue(colour_at(&picture, 15, 8, 0)));

    int changes = 0;
    for (int i = 3 * WIDTH * HEIGHT / 3; i < 3 * WIDTH * HEIGHT * 2 / 3; i += 3) {
        changes += memcmp(picture.pixels + i, picture.pixels + i - 3, 3) != 0;
    }
    stbi_image_free(picture.pixels);
    return changes;
}

TEST(the_chase_view_is_lit_and_shadowed_and_multisampled_only_when_asked)
{
    const int plain = check_chase("[player]\nhints = false\n");
    const int smooth = check_chase("[player]\nhints = false\n[window]\nmultisampling = on\n");
    assert_between(smooth, 1.2 * plain, 5 * plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overhead_a_concave_pond_is_filled_and_its_bay_is_not),
        cmocka_unit_test(the_chase_view_is_lit_and_shadowed_and_multisampled_only_when_asked),
    };
    return cmocka_run_group_tests(tests, xvfb_open, xvfb_close);
}

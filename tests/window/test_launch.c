/* `muster` as a script runs it: its figures, its screenshots, and its refusals. */
#include <arpa/inet.h>
#include <stb_image.h>
#include <sys/socket.h>
#include <unistd.h>

#include "os/file.h"
#include "window/xvfb.h"

/* Expects it to succeed without a word. */
static cJSON *figures_of(const char *const *arguments)
{
    Subprocess child = program_run(arguments);
    assert_string_equal(child.err.text, "");
    assert_int_equal(child.status, 0);
    cJSON *json = program_json(&child);
    subprocess_free(&child);
    return json;
}

/* The share of the pixels in the top fifth that are bluer than they are green. */
static double share_of_sky(const char *path, int wanted_width, int wanted_height)
{
    int width = 0;
    int height = 0;
    unsigned char *pixels = stbi_load(path, &width, &height, &(int){0}, 3);
    CHECK(pixels, "%s is not a picture", path);
    assert_int_equal(width, wanted_width);
    assert_int_equal(height, wanted_height);
    const int count = width * height / 5;
    int sky = 0;
    for (int i = 0; i < count; i++) {
        sky += pixels[3 * i + 2] > pixels[3 * i + 1];
    }
    stbi_image_free(pixels);
    return (double)sky / count;
}

TEST(frames_are_counted_timed_and_saved)
{
    const ScratchPath picture = scratch_path("chase.png");
    cJSON *json = figures_of(ARGS("muster", "--frames", "5", "--size", "322x181", "--json",
                                  "--screenshot", picture.text));
    assert_near(json_number(json, "frames"), 5, 0);
    assert_between(json_number(json, "frame_ms_p50"), 0.01, json_number(json, "frame_ms_p99"));
    assert_between(json_number(json, "sheep_drawn"), 30, 60);
    assert_between(share_of_sky(picture.text, 322, 181), 0.2, 1);
    cJSON_Delete(json);
}

TEST(a_stored_size_is_raised_to_the_minimum)
{
    const ScratchPath picture = scratch_path("small.png");
    assert_true(
        file_make_folders_for(scratch_path("config/muster/settings.ini").text, &(Error){0}));
    scratch_file("config/muster/settings.ini", "[window]\nwidth = 700\nheight = 20\n");
    cJSON_Delete(
        figures_of(ARGS("muster", "--frames", "1", "--json", "--screenshot", picture.text)));
    assert_between(share_of_sky(picture.text, 700, 360), 0.2, 1);
}

TEST(a_spectator_with_nobody_to_follow_sees_the_flock)
{
    cJSON *json =
        figures_of(ARGS("muster", "--spectate", "--frames", "2", "--size", "320x180", "--json"));
    assert_between(json_number(json, "sheep_drawn"), 30, 60);
    cJSON_Delete(json);
}

TEST(the_first_frame_overhead_has_every_sheep_and_the_player_s_own_model)
{
    const ScratchPath picture = scratch_path("overhead.png");
    char model[300];
    snprintf(
        model, sizeof model, "house=%s",
        scratch_file("tent.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 3 4\n").text);
    cJSON *json =
        figures_of(ARGS("muster", "--sheep", "33", "--frames", "1", "--view", "overhead", "--size",
                        "320x240", "--model", model, "--json", "--screenshot", picture.text));
    const cJSON *triangles = cJSON_GetObjectItem(json, "model_triangles");
    assert_near(json_number(json, "sheep_drawn"), 33, 0);
    assert_near(json_number(triangles, "house"), 2, 0);
    assert_true(json_number(triangles, "sheep") > 50 && json_number(triangles, "excavator") > 50);
    assert_between(share_of_sky(picture.text, 320, 240), 0, 0.05);
    cJSON_Delete(json);
}

TEST(each_file_that_a_model_lacks_is_a_warning)
{
    scratch_file("torn.png", "not a picture");
    scratch_file("hut.mtl", "newmtl a\nmap_Kd lost.png\nnewmtl b\nmap_Kd torn.png\n");
    const ScratchPath hut =
        scratch_file("hut.obj", "mtllib hut.mtl lost.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    char model[300];
    snprintf(model, sizeof model, "house=%s", hut.text);
    Subprocess child =
        program_run(ARGS("muster", "--frames", "1", "--size", "64x64", "--model", model));
    assert_int_equal(child.status, 0);
    assert_contains(child.err.text, "cannot find the material file lost.mtl");
    assert_contains(child.err.text, "cannot find the picture lost.png");
    assert_contains(child.err.text, "torn.png");
    subprocess_free(&child);
}

TEST(a_recording_plays_and_no_sound_device_means_only_silence)
{
    const char *recording = FORMATS_FOLDER "/recording_1.mrec";
    setenv("ALSOFT_DRIVERS", "none", true);
    cJSON *json = figures_of(ARGS("muster", "--replay", recording, "--view", "overhead", "--frames",
                                  "3", "--size", "160x90", "--json"));
    setenv("ALSOFT_DRIVERS", "null", true);
    assert_true(json_number(json, "sheep_drawn") > 0);
    cJSON_Delete(json);
}

static void assert_refused_with(const char *variable, const char *value,
                                const char *const *arguments, int status, const char *text)
{
    const char *old = getenv(variable);
    char *kept = old ? memory_copy_text(old) : NULL;
    setenv(variable, value, true);
    assert_refused(arguments, status, text);
    assert_int_equal(kept ? setenv(variable, kept, true) : unsetenv(variable), 0);
    free(kept);
}

TEST(a_bad_call_is_refused_as_one_even_with_no_display)
{
    const ScratchPath broken = scratch_file("broken.ini", "[field]\nsise = 10 10\n[flock a]\n");
    const ScratchPath recording = scratch_file("match.mrec", "MUSTREC\n");
    const ScratchPath skin = scratch_file("tent.mtl", "newmtl skin\n");
    char model[300];
    snprintf(
        model, sizeof model, "house=%s@90",
        scratch_file("tent.obj", "mtllib tent.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").text);
    const struct {
        const char *const *arguments;
        const char *text;
    } cases[] = {
        {ARGS("muster", "--conect", "x"), "did you mean --connect"},
        {ARGS("muster", "--check-display", "--bots", "many"), "--bots"},
        {ARGS("muster", "--frames", "0"), "--frames"},
        {ARGS("muster", "--size", "800"), "not WxH"},
        {ARGS("muster", "--size", "0x0"), "--size"},
        {ARGS("muster", "--view", "side"), "chase, overhead or herding"},
        {ARGS("muster", "--name", "a\x1b[2J"), "--name"},
        {ARGS("muster", "--model", "cow=a.obj"), "sheep=FILE"},
        {ARGS("muster", "--model", "sheep=absent.obj"), "absent.obj"},
        {ARGS("muster", "--screenshot", "absent/a.png"), "absent/a.png"},
        {ARGS("muster", "--screenshot", recording.text), "never overwritten"},
        {ARGS("muster", "--scenario", broken.text, "--screenshot", broken.text), "is an input"},
        {ARGS("muster", "--model", model, "--screenshot", skin.text), "is an input"},
        {ARGS("muster", "--model", "sheep=a.obj@left"), "in degrees"},
        {ARGS("muster", "--connect", "127.0.0.1:port"), "the port"},
        {ARGS("muster", "hill"), "unexpected argument"},
        {ARGS("muster", "muster://hill", "--bots", "1"), "an invite does not go with"},
        {ARGS("muster", "--forget-key"), "needs --connect"},
        {ARGS("muster", "--replay", broken.text, "--bots", "1"), "world options"},
        {ARGS("muster", "--replay", broken.text), "broken.ini"},
        {ARGS("muster", "--scenario", "padock"), "padock"},
        {ARGS("muster", "--scenario", broken.text), "broken.ini:2"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_refused_with("DISPLAY", "", cases[i].arguments, EXIT_USAGE, cases[i].text);
    }
}

TEST(no_display_and_too_old_an_opengl_each_get_one_line)
{
    xvfb_run(ARGS("muster", "--check-display"));
    assert_refused_with("DISPLAY", "", ARGS("muster", "--check-display"), EXIT_FAILED,
                        "no display");
    assert_refused_with("DISPLAY", "", ARGS("muster", "--bots", "1"), EXIT_FAILED, "no display");
    assert_refused_with("MESA_GL_VERSION_OVERRIDE", "2.1", ARGS("muster"), EXIT_FAILED,
                        "OpenGL 3.3");
}

TEST(a_silent_address_and_a_refusal_each_get_one_line)
{
    const int silent = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    struct sockaddr_in bound = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    assert_int_equal(bind(silent, (struct sockaddr *)&bound, sizeof bound), 0);
    assert_int_equal(getsockname(silent, (struct sockaddr *)&bound, &(socklen_t){sizeof bound}), 0);
    char address[32];
    snprintf(address, sizeof address, "127.0.0.1:%d", ntohs(bound.sin_port));
    assert_refused(ARGS("muster", "--connect", address, "--size", "16x16"), EXIT_FAILED,
                   "no server answered");
    close(silent);

    Server server = server_start(ARGS("--password", "wool"));
    assert_refused(
        ARGS("muster", "--connect", server.address, "--password", "silk", "--size", "16x16"),
        EXIT_FAILED, "password is wrong");
    subprocess_free(&server.child);
}

TEST(a_script_is_told_when_the_server_goes_away)
{
    Server server = server_start(ARGS("--password", "wool"));
    Player player = player_start(ARGS("--connect", server.address, "--password", "wool", "--name",
                                      "Ann", "--frames", "1000000"));
    program_await(&server.child, "Ann");
    subprocess_free(&server.child);
    assert_int_equal(program_wait(&player.child), EXIT_FAILED);
    assert_contains(player.child.err.text, "the server shut down");
    subprocess_free(&player.child);
}

#define CASE cmocka_unit_test

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(frames_are_counted_timed_and_saved),
        CASE(a_stored_size_is_raised_to_the_minimum),
        CASE(a_spectator_with_nobody_to_follow_sees_the_flock),
        CASE(the_first_frame_overhead_has_every_sheep_and_the_player_s_own_model),
        CASE(each_file_that_a_model_lacks_is_a_warning),
        CASE(a_recording_plays_and_no_sound_device_means_only_silence),
        CASE(a_bad_call_is_refused_as_one_even_with_no_display),
        CASE(no_display_and_too_old_an_opengl_each_get_one_line),
        CASE(a_silent_address_and_a_refusal_each_get_one_line),
        CASE(a_script_is_told_when_the_server_goes_away),
    };
    return cmocka_run_group_tests(tests, xvfb_open, xvfb_close);
}

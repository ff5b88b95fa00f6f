/* Listens to the mix, through OpenAL's loopback device. */
#define AL_ALEXT_PROTOTYPES
#include <AL/alext.h>

#include "audio/game_sounds.h"
#include "support/scene_fixture.h"
#include "support/testing.h"

enum { RATE = 22050, FRAME = RATE / 50, MAX_FRAMES = 400 };

typedef struct Fixture {
    ALCdevice *device;
    AudioDevice *audio;
    SceneFixture *world;
    GameSounds sounds;
    float heard[MAX_FRAMES * FRAME][2];
    int count;
} Fixture;

static Fixture mix;

static int set_up(void **state)
{
    (void)state;
    const ALCint format[] = {ALC_FORMAT_CHANNELS_SOFT,
                             ALC_STEREO_SOFT,
                             ALC_FORMAT_TYPE_SOFT,
                             ALC_FLOAT_SOFT,
                             ALC_FREQUENCY,
                             RATE,
                             0};
    mix.device = alcLoopbackOpenDeviceSOFT(NULL);
    mix.audio = audio_device_create(mix.device, format);
    mix.world = scene_fixture_create(60);
    mix.world->game_state.players[0].driver = DRIVER_PARKED;
    mix.sounds = (GameSounds){0};
    return mix.audio ? 0 : -1;
}

static int tear_down(void **state)
{
    (void)state;
    audio_device_destroy(mix.audio);
    scene_fixture_destroy(mix.world);
    return 0;
}

/* From the origin, facing east. */
static void listen_for(float seconds)
{
    const float dt = (float)FRAME / RATE;
    for (mix.count = 0; (float)mix.count < seconds * RATE; mix.count += FRAME) {
        scene_fixture_update(mix.world, dt);
        game_sounds_update(&mix.sounds, mix.audio, &mix.world->scene, (Vec2){0, 0}, (Vec2){1, 0},
                           dt);
        alcRenderSamplesSOFT(mix.device, mix.heard[mix.count], FRAME);
    }
}

static double loudness(int ear)
{
    double sum = 0;
    for (int i = 0; i < mix.count; i++) {
        sum += mix.heard[i][ear] * mix.heard[i][ear];
    }
    return sqrt(sum / mix.count);
}

/* How much of one pitch there is. */
static double strength_at(double pitch)
{
    double along = 0;
    double across = 0;
    for (int i = 0; i < mix.count; i++) {
        along += mix.heard[i][0] * cos(2 * M_PI * pitch * i / RATE);
        across += mix.heard[i][0] * sin(2 * M_PI * pitch * i / RATE);
    }
    return hypot(along, across) / mix.count;
}

/* The middle of its spectrum. */
static double engine_note(void)
{
    double moment = 0;
    double power = 0;
    for (int pitch = 20; pitch < 400; pitch += 2) {
        const double here = pow(strength_at(pitch), 2);
        moment += here * pitch;
        power += here;
    }
    return moment / power;
}

TEST(a_parked_excavator_in_an_empty_field_is_silent)
{
    listen_for(0.5F);
    assert_between(loudness(0), 0, 1e-4);
}

TEST(the_engine_note_follows_the_load)
{
    mix.world->game_state.players[0].driver = DRIVER_PLAYER;
    listen_for(0.5F);
    const double idle = engine_note();
    const double idle_loudness = loudness(0);
    assert_between(idle_loudness, 0.005, 0.3);

    Excavator *own = &mix.world->view.excavators[0];
    own->left_track = own->right_track = 8;
    listen_for(2);
    listen_for(0.5F);
    assert_between(engine_note(), 1.5 * idle, 2.5 * idle);
    assert_true(loudness(0) > 1.3 * idle_loudness);
}

TEST(a_horn_sounds_once_from_its_own_side_and_fades_with_distance)
{
    const Vec2 positions[] = {{0, 15}, {0, -15}, {0, -90}};
    double heard[COUNT_OF(positions)][2];
    for (int i = 0; i < COUNT_OF(positions); i++) {
        scene_fixture_add_excavator(mix.world, 4 * (i + 1), DRIVER_PARKED, positions[i]);
        mix.world->view.excavators[4 * (i + 1)].horn = HORN_CYCLE_TICKS;
        listen_for(0.8F);
        heard[i][0] = loudness(0);
        heard[i][1] = loudness(1);
        listen_for(0.2F);
        assert_between(loudness(0) + loudness(1), 0, 1e-3);
    }
    assert_true(heard[0][0] > 0.05 && heard[0][0] > 2 * heard[0][1]);
    assert_true(heard[1][1] > 2 * heard[1][0]);
    assert_between(heard[2][1] / heard[1][1], 0.1, 0.4);
}

TEST(sheep_bleat_from_where_they_are)
{
    scene_fixture_add_sheep(mix.world, (Vec2){0, 12}, (Vec2){0, 0}, TRIBE_NONE);
    listen_for(2);
    assert_true(loudness(0) > 0.01 && loudness(0) > 2 * loudness(1));
}

TEST(each_sheep_home_has_its_own_chime)
{
    const double scale[] = {523.25, 587.33, 659.26, 783.99};
    mix.world->game_state.round.home[TRIBE_NONE] = 20; /* before the player came */
    listen_for(3);
    assert_between(loudness(0), 0, 1e-4);

    mix.world->game_state.round.home[TRIBE_NONE] += 3;
    listen_for(1);
    for (int i = 0; i < 3; i++) {
        assert_true(strength_at(scale[i]) > 10 * strength_at(scale[3]));
    }
    mix.world->game_state.round.home[TRIBE_NONE] = 0;
    listen_for(1);
    listen_for(0.2F);
    assert_between(loudness(0), 0, 1e-4);
}

TEST(a_stream_of_sheep_climbs_two_octaves)
{
    listen_for(3);
    double pitch = 0;
    for (int sheep = 0; sheep <= 10; sheep++) {
        mix.world->game_state.round.home[TRIBE_NONE]++;
        listen_for(0.4F);
        int loudest = 0;
        double most = 0;
        for (int semitones = 0; semitones <= 24; semitones++) {
            const double strength = strength_at(523.25 * exp2(semitones / 12.0));
            loudest = strength > most ? semitones : loudest;
            most = fmax(most, strength);
        }
        assert_true(exp2(loudest / 12.0) > pitch);
        pitch = exp2(loudest / 12.0);
    }
    assert_near(pitch, 4, 0);
}

TEST(scooping_and_tipping_each_sound_once_but_not_for_a_newcomer)
{
    PlayerInfo *player = &mix.world->game_state.players[0];
    player->bucket = BUCKET_LOADED;
    listen_for(0.5F);
    assert_between(loudness(0), 0, 1e-4);
    const BucketState states[] = {BUCKET_EMPTY, BUCKET_LOADED};
    for (int i = 0; i < COUNT_OF(states); i++) {
        player->bucket = states[i];
        listen_for(1);
        assert_between(loudness(0), 0.02, 0.3);
        listen_for(0.2F);
        assert_between(loudness(0), 0, 1e-3);
    }
}

TEST(the_volume_goes_down_to_silence)
{
    mix.world->game_state.players[0].driver = DRIVER_PLAYER;
    listen_for(1);
    const double full = loudness(0);
    audio_device_set_volume(mix.audio, 0.5F);
    listen_for(1);
    assert_near(loudness(0) / full, 0.25, 0.05);
    audio_device_set_volume(mix.audio, 0);
    listen_for(0.1F);
    listen_for(0.1F);
    assert_between(loudness(0), 0, 1e-5);
}

TEST(no_sound_clicks_at_its_ends)
{
    for (Sound sound = 0; sound < SOUND_COUNT; sound++) {
        int count = 0;
        int16_t *samples = synth_render(sound, &count);
        const bool loops = sound == SOUND_ENGINE || sound == SOUND_TRACKS;
        assert_near(samples[0], loops ? samples[count - 1] : 0, 600);
        assert_near(samples[count - 1], loops ? samples[0] : 0, 600);
        free(samples);
    }
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    setenv("ALSOFT_DRIVERS", "null", true);
    const struct CMUnitTest tests[] = {
        CASE(a_parked_excavator_in_an_empty_field_is_silent),
        CASE(the_engine_note_follows_the_load),
        CASE(a_horn_sounds_once_from_its_own_side_and_fades_with_distance),
        CASE(sheep_bleat_from_where_they_are),
        CASE(each_sheep_home_has_its_own_chime),
        CASE(a_stream_of_sheep_climbs_two_octaves),
        CASE(scooping_and_tipping_each_sound_once_but_not_for_a_newcomer),
        CASE(the_volume_goes_down_to_silence),
        CASE(no_sound_clicks_at_its_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

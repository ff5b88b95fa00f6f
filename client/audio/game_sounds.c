#include "audio/game_sounds.h"

#include "base/memory.h"
#include "scene/ease.h"

enum { ENGINES = AUDIO_LOOPS / 2, MAX_CHIMES_OWED = 24 };

static const float earshot = 120;
static const float chime_gap = 0.09F;
static const float streak_gap = 2.5F;

static int nearest_engine(const Scene *scene, Vec2 ear, const bool *is_taken)
{
    int nearest = -1;
    float min = earshot;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const float distance = vec2_distance(scene->excavators[id].body.position, ear);
        if (scene->excavators[id].is_present &&
            scene->game_state->players[id].driver > DRIVER_PARKED && !is_taken[id] &&
            distance < min) {
            nearest = id;
            min = distance;
        }
    }
    return nearest;
}

static void run_engine(AudioDevice *audio_device, int engine, const ExcavatorVisual *visual,
                       float top_speed)
{
    const Excavator *body = &visual->body;
    const float pace =
        min_float((fabsf(body->left_track) + fabsf(body->right_track)) / 2 / top_speed, 1);
    const float load = min_float(
        0.5F * pace + 0.5F * fabsf(visual->speed) / top_speed + 0.03F * fabsf(visual->surge), 1.2F);
    audio_device_loop(
        audio_device, 2 * engine,
        (SoundParams){SOUND_ENGINE, 0.3F + 0.25F * load, 0.85F + 0.8F * load, 7, body->position});
    audio_device_loop(
        audio_device, 2 * engine + 1,
        (SoundParams){SOUND_TRACKS, 0.16F * sqrtf(pace), 0.6F + 0.7F * pace, 6, body->position});
}

static void run_engines(AudioDevice *audio_device, const Scene *scene, Vec2 ear)
{
    bool is_taken[EXCAVATOR_MAX] = {0};
    for (int engine = 0; engine < ENGINES; engine++) {
        const int id = nearest_engine(scene, ear, is_taken);
        if (id >= 0) {
            is_taken[id] = true;
            run_engine(audio_device, engine, &scene->excavators[id],
                       max_float(scene->map->excavator_speed, 1));
        } else {
            audio_device_loop(audio_device, 2 * engine, (SoundParams){0});
            audio_device_loop(audio_device, 2 * engine + 1, (SoundParams){0});
        }
    }
}

static void sound_horns(GameSounds *sounds, AudioDevice *audio_device, const Scene *scene)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const ExcavatorVisual *visual = &scene->excavators[id];
        const bool is_honking = visual->is_present && excavator_is_honking(&visual->body);
        if (is_honking && !sounds->was_honking[id]) {
            const float pitch = 1 + 0.06F * (float)(id % 4); /* to tell whose it is */
            audio_device_play(audio_device,
                              (SoundParams){SOUND_HORN, 0.7F, pitch, 18, visual->body.position});
        }
        sounds->was_honking[id] = is_honking;
    }
}

/* Of a few sheep at random the nearest speaks, and a running flock has more to say. */
static void bleat(GameSounds *sounds, AudioDevice *audio_device, const SheepVisuals *sheep_visuals,
                  Vec2 ear)
{
    const SheepVisual *sheep =
        &sheep_visuals->visuals[random_below(&sounds->random, sheep_visuals->count)];
    for (int i = 0; i < 3; i++) {
        const SheepVisual *other =
            &sheep_visuals->visuals[random_below(&sounds->random, sheep_visuals->count)];
        if (vec2_distance(other->position, ear) < vec2_distance(sheep->position, ear)) {
            sheep = other;
        }
    }
    audio_device_play(audio_device,
                      (SoundParams){sheep->id % 3 ? SOUND_BAA : SOUND_MEH, 0.55F,
                                    0.85F + 0.35F * sheep->variety, 10, sheep->position});
    const float calm = ease_step(2.5F, 0.3F, sheep->speed);
    sounds->next_bleat = random_between(&sounds->random, 0.5F, 1.6F) * (1 + 2.5F * calm);
}

static void chime(GameSounds *sounds, AudioDevice *audio_device, const Scene *scene, Vec2 ear,
                  Tribe tribe)
{
    const float pentatonic[] = {0, 2, 4, 7, 9, 12, 14, 16, 14, 12, 9, 7, 4, 2};
    sounds->streak = sounds->next_chime < -streak_gap ? 0 : sounds->streak + 1;
    const float pitch = exp2f(pentatonic[sounds->streak % COUNT_OF(pentatonic)] / 12);
    const House *house = scene_goal(scene, ear, tribe);
    audio_device_play(audio_device,
                      (SoundParams){SOUND_CHIME, 0.4F, pitch, 60, house ? house->position : ear});
    sounds->next_chime = chime_gap;
    sounds->home[tribe]++;
}

void game_sounds_update(GameSounds *sounds, AudioDevice *audio_device, const Scene *scene, Vec2 ear,
                        Vec2 ahead, float dt)
{
    audio_device_listen(audio_device, ear, ahead);
    run_engines(audio_device, scene, ear);
    sound_horns(sounds, audio_device, scene);

    sounds->next_bleat -= dt;
    if (sounds->has_begun && sounds->next_bleat <= 0 && scene->sheep_visuals.count > 0) {
        bleat(sounds, audio_device, &scene->sheep_visuals, ear);
    }

    sounds->next_chime -= dt;
    for (Tribe tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        const int home = scene->game_state->round.home[tribe];
        const int min = sounds->has_begun ? home - MAX_CHIMES_OWED : home;
        sounds->home[tribe] = clamp_int(sounds->home[tribe], min, home);
        if (sounds->home[tribe] < home && sounds->next_chime <= 0) {
            chime(sounds, audio_device, scene, ear, tribe);
        }
    }
    sounds->has_begun = true;
}

void game_sounds_stop(AudioDevice *audio_device)
{
    for (int loop = 0; loop < AUDIO_LOOPS; loop++) {
        audio_device_loop(audio_device, loop, (SoundParams){0});
    }
}

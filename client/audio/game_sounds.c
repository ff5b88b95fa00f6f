#include "audio/game_sounds.h"

#include "base/memory.h"
#include "scene/ease.h"

enum { ENGINES = AUDIO_LOOPS / 2, MAX_QUEUED_CHIMES = 24 };

static const float engine_range = 120;
static const float chime_gap = 0.09F;
static const float ready_gap = 0.6F;

static int nearest_engine(const Scene *scene, Vec2 ear, const bool *is_taken)
{
    int nearest = -1;
    float best = engine_range;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const float distance = vec2_distance(scene->excavators[id].body.position, ear);
        const bool is_driven = scene->game_state->players[id].driver > DRIVER_PARKED;
        if (scene->excavators[id].is_present && is_driven && !is_taken[id] && distance < best) {
            nearest = id;
            best = distance;
        }
    }
    return nearest;
}

static void update_engine(AudioDevice *audio, int engine, const ExcavatorVisual *visual,
                          float top_speed)
{
    const Excavator *body = &visual->body;
    const float pace =
        min_float((fabsf(body->left_track) + fabsf(body->right_track)) / 2 / top_speed, 1);
    const float load = min_float(
        0.5F * pace + 0.5F * fabsf(visual->speed) / top_speed + 0.03F * fabsf(visual->surge), 1.2F);
    const Vec2 at = body->position;
    audio_device_loop(audio, 2 * engine,
                      (SoundParams){SOUND_ENGINE, 0.3F + 0.25F * load, 0.85F + 0.8F * load, 7, at});
    audio_device_loop(audio, 2 * engine + 1,
                      (SoundParams){SOUND_TRACKS, 0.16F * sqrtf(pace), 0.6F + 0.7F * pace, 6, at});
}

static void update_engines(AudioDevice *audio, const Scene *scene, Vec2 ear)
{
    bool is_taken[EXCAVATOR_MAX] = {0};
    for (int engine = 0; engine < ENGINES; engine++) {
        const int id = nearest_engine(scene, ear, is_taken);
        if (id >= 0) {
            is_taken[id] = true;
            update_engine(audio, engine, &scene->excavators[id],
                          max_float(scene->map->excavator_speed, 1));
        } else {
            audio_device_loop(audio, 2 * engine, (SoundParams){0});
            audio_device_loop(audio, 2 * engine + 1, (SoundParams){0});
        }
    }
}

static void play_horns(GameSounds *sounds, AudioDevice *audio, const Scene *scene)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const ExcavatorVisual *visual = &scene->excavators[id];
        const bool is_honking = visual->is_present && excavator_is_honking(&visual->body);
        if (is_honking && !sounds->was_honking[id]) {
            const float pitch = 1 + 0.06F * (float)(id % 4); /* to tell whose it is */
            audio_device_play(audio,
                              (SoundParams){SOUND_HORN, 0.7F, pitch, 18, visual->body.position});
        }
        sounds->was_honking[id] = is_honking;
    }
}

static void play_buckets(GameSounds *sounds, AudioDevice *audio, const Scene *scene)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const PlayerInfo *player = &scene->game_state->players[id];
        const BucketState was = sounds->buckets[id];
        const Vec2 at = scene->excavators[id].body.position;
        sounds->buckets[id] = player->bucket;
        if (player->bucket == was || !sounds->has_begun || !scene->excavators[id].is_present) {
            continue;
        }
        if (bucket_is_loaded(player->bucket) && !bucket_is_loaded(was)) {
            audio_device_play(audio, (SoundParams){SOUND_SCOOP, 0.7F, 1, 10, at});
            audio_device_play(audio, (SoundParams){SOUND_MEH, 0.6F, 1.3F, 10, at});
        } else if (bucket_is_loaded(was) && !bucket_is_loaded(player->bucket)) {
            audio_device_play(audio, (SoundParams){SOUND_TIP, 0.8F, 1, 10, at});
        } else if ((player->bucket == BUCKET_READY || player->bucket == BUCKET_AT_HOUSE) &&
                   player->driver == DRIVER_PLAYER && sounds->next_ready <= 0) {
            audio_device_play(audio, (SoundParams){SOUND_READY, 0.35F, 1, 3, at});
            sounds->next_ready = ready_gap;
        }
    }
}

/* The nearest of four random sheep bleats. Running sheep bleat more often. */
static void bleat(GameSounds *sounds, AudioDevice *audio, const SheepVisuals *flock, Vec2 ear)
{
    const SheepVisual *sheep = &flock->visuals[random_below(&sounds->random, flock->count)];
    for (int i = 0; i < 3; i++) {
        const SheepVisual *other = &flock->visuals[random_below(&sounds->random, flock->count)];
        if (vec2_distance(other->position, ear) < vec2_distance(sheep->position, ear)) {
            sheep = other;
        }
    }
    audio_device_play(audio, (SoundParams){sheep->id % 3 ? SOUND_BAA : SOUND_MEH, 0.55F,
                                           0.85F + 0.35F * sheep->variety, 10, sheep->position});
    const float calm = ease_step(2.5F, 0.3F, sheep->speed);
    sounds->next_bleat = random_between(&sounds->random, 0.5F, 1.6F) * (1 + 2.5F * calm);
}

static void chime(GameSounds *sounds, AudioDevice *audio, const Scene *scene, Vec2 ear, Tribe tribe)
{
    /* A streak climbs two octaves, and then the upper one again and again. */
    const int pentatonic[] = {0, 2, 4, 7, 9};
    sounds->streak = sounds->next_chime < -STREAK_GAP ? 0 : sounds->streak + 1;
    const unsigned streak = (unsigned)sounds->streak;
    const unsigned step = streak < 5 ? streak : 5 + (streak - 5) % 6;
    const float pitch = ldexpf(exp2f((float)pentatonic[step % 5] / 12), (int)step / 5);
    const House *house = scene_goal(scene, ear, tribe);
    audio_device_play(audio,
                      (SoundParams){SOUND_CHIME, 0.4F, pitch, 60, house ? house->position : ear});
    sounds->next_chime = chime_gap;
    sounds->home[tribe]++;
}

void game_sounds_update(GameSounds *sounds, AudioDevice *audio, const Scene *scene, Vec2 ear,
                        Vec2 ahead, float dt)
{
    audio_device_listen(audio, ear, ahead);
    update_engines(audio, scene, ear);
    play_horns(sounds, audio, scene);
    sounds->next_ready -= dt;
    play_buckets(sounds, audio, scene);

    sounds->next_bleat -= dt;
    if (sounds->has_begun && sounds->next_bleat <= 0 && scene->sheep_visuals.count > 0) {
        bleat(sounds, audio, &scene->sheep_visuals, ear);
    }

    /* The last sheep has the fanfare, which no chime is left to clash with. */
    const bool is_running = scene->game_state->round.outcome == OUTCOME_RUNNING;
    sounds->next_chime -= dt;
    for (Tribe tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        const int home = scene->game_state->round.home[tribe];
        const int lowest = sounds->has_begun && is_running ? home - MAX_QUEUED_CHIMES : home;
        sounds->home[tribe] = clamp_int(sounds->home[tribe], lowest, home);
        if (sounds->home[tribe] < home && sounds->next_chime <= 0) {
            chime(sounds, audio, scene, ear, tribe);
        }
    }
    sounds->has_begun = true;
}

void game_sounds_stop(AudioDevice *audio)
{
    for (int loop = 0; loop < AUDIO_LOOPS; loop++) {
        audio_device_loop(audio, loop, (SoundParams){0});
    }
}

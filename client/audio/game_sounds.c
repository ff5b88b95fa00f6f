#include "audio/game_sounds.h"

#include "scene/ease.h"

enum { ENGINES = SPEAKER_LOOPS / 2, MOST_CHIMES_OWED = 24 };

static const float earshot = 120;
static const float chime_gap = 0.09F;
static const float streak_gap = 2.5F;

static int nearest_engine(const Scene *scene, Vec2 ear, const bool *is_taken)
{
    int nearest = -1;
    float least = earshot;
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const float distance = vec2_distance(scene->machines[id].body.position, ear);
        if (scene->machines[id].is_present && scene->news->players[id].driver > DRIVER_PARKED &&
            !is_taken[id] && distance < least) {
            nearest = id;
            least = distance;
        }
    }
    return nearest;
}

static void run_engine(Speaker *speaker, int engine, const Machine *machine, float top_speed)
{
    const Excavator *body = &machine->body;
    const float pace =
        min_float((fabsf(body->left_track) + fabsf(body->right_track)) / 2 / top_speed, 1);
    const float load = min_float(0.5F * pace + 0.5F * fabsf(machine->speed) / top_speed +
                                     0.03F * fabsf(machine->surge),
                                 1.2F);
    speaker_loop(
        speaker, 2 * engine,
        (Voice){SOUND_ENGINE, 0.3F + 0.25F * load, 0.85F + 0.8F * load, 7, body->position});
    speaker_loop(speaker, 2 * engine + 1,
                 (Voice){SOUND_TRACKS, 0.16F * sqrtf(pace), 0.6F + 0.7F * pace, 6, body->position});
}

static void run_engines(Speaker *speaker, const Scene *scene, Vec2 ear)
{
    bool is_taken[EXCAVATOR_MAX] = {0};
    for (int engine = 0; engine < ENGINES; engine++) {
        const int id = nearest_engine(scene, ear, is_taken);
        if (id >= 0) {
            is_taken[id] = true;
            run_engine(speaker, engine, &scene->machines[id],
                       max_float(scene->map->excavator_speed, 1));
        } else {
            speaker_loop(speaker, 2 * engine, (Voice){0});
            speaker_loop(speaker, 2 * engine + 1, (Voice){0});
        }
    }
}

static void sound_horns(Soundscape *sounds, Speaker *speaker, const Scene *scene)
{
    for (int id = 0; id < EXCAVATOR_MAX; id++) {
        const Machine *machine = &scene->machines[id];
        const bool is_honking = machine->is_present && excavator_is_honking(&machine->body);
        if (is_honking && !sounds->was_honking[id]) {
            const float pitch = 1 + 0.06F * (float)(id % 4); /* to tell whose it is */
            speaker_play(speaker, (Voice){SOUND_HORN, 0.7F, pitch, 18, machine->body.position});
        }
        sounds->was_honking[id] = is_honking;
    }
}

/* Of a few sheep at random the nearest speaks, and a running flock has more to say. */
static void bleat(Soundscape *sounds, Speaker *speaker, const Herd *herd, Vec2 ear)
{
    const Figure *sheep = &herd->figures[random_below(&sounds->random, herd->count)];
    for (int i = 0; i < 3; i++) {
        const Figure *other = &herd->figures[random_below(&sounds->random, herd->count)];
        if (vec2_distance(other->position, ear) < vec2_distance(sheep->position, ear)) {
            sheep = other;
        }
    }
    speaker_play(speaker, (Voice){sheep->id % 3 ? SOUND_BAA : SOUND_MEH, 0.55F,
                                  0.85F + 0.35F * sheep->variety, 10, sheep->position});
    const float calm = ease_step(2.5F, 0.3F, sheep->speed);
    sounds->next_bleat = random_between(&sounds->random, 0.5F, 1.6F) * (1 + 2.5F * calm);
}

static void chime(Soundscape *sounds, Speaker *speaker, const Scene *scene, Vec2 ear, Tribe tribe)
{
    const float pentatonic[] = {0, 2, 4, 7, 9, 12, 14, 16, 14, 12, 9, 7, 4, 2};
    sounds->streak = sounds->next_chime < -streak_gap ? 0 : sounds->streak + 1;
    const float pitch = exp2f(pentatonic[sounds->streak % COUNT_OF(pentatonic)] / 12);
    const House *house = scene_goal(scene, ear, tribe);
    speaker_play(speaker, (Voice){SOUND_CHIME, 0.4F, pitch, 60, house ? house->position : ear});
    sounds->next_chime = chime_gap;
    sounds->home[tribe]++;
}

void soundscape_update(Soundscape *sounds, Speaker *speaker, const Scene *scene, Vec2 ear,
                       Vec2 ahead, float dt)
{
    speaker_listen(speaker, ear, ahead);
    run_engines(speaker, scene, ear);
    sound_horns(sounds, speaker, scene);

    sounds->next_bleat -= dt;
    if (sounds->has_begun && sounds->next_bleat <= 0 && scene->herd.count > 0) {
        bleat(sounds, speaker, &scene->herd, ear);
    }

    sounds->next_chime -= dt;
    for (Tribe tribe = 0; tribe < TRIBE_COUNT; tribe++) {
        const int home = scene->news->round.home[tribe];
        const int least = sounds->has_begun ? home - MOST_CHIMES_OWED : home;
        sounds->home[tribe] = clamp_int(sounds->home[tribe], least, home);
        if (sounds->home[tribe] < home && sounds->next_chime <= 0) {
            chime(sounds, speaker, scene, ear, tribe);
        }
    }
    sounds->has_begun = true;
}

void soundscape_hush(Speaker *speaker)
{
    for (int loop = 0; loop < SPEAKER_LOOPS; loop++) {
        speaker_loop(speaker, loop, (Voice){0});
    }
}

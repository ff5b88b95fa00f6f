#include "audio/audio_device.h"

#include <AL/al.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/memory.h"

enum { SOURCES = SPEAKER_LOOPS + 32 };

/* Ears above the ground keep a sound that passes close by from leaping between them. */
static const float ear_height = 4;

struct Speaker {
    ALCdevice *device;
    ALCcontext *context;
    ALuint buffers[SOUND_COUNT];
    ALuint sources[SOURCES]; /* the loops come first */
};

/* ALSA and JACK write pages to standard error when there is nothing to play through. */
Speaker *speaker_open(void)
{
    const int real = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    const bool is_hushed = real >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    Speaker *speaker = speaker_create(alcOpenDevice(NULL), NULL);
    if (is_hushed) {
        dup2(real, STDERR_FILENO);
    }
    close(real);
    close(nowhere);
    return speaker;
}

Speaker *speaker_create(ALCdevice *device, const ALCint *attributes)
{
    ALCcontext *context = device ? alcCreateContext(device, attributes) : NULL;
    if (!context) {
        if (device) {
            alcCloseDevice(device);
        }
        return NULL;
    }
    Speaker *speaker = NEW(Speaker, 1);
    speaker->device = device;
    speaker->context = context;
    alcMakeContextCurrent(context);
    alGenSources(SOURCES, speaker->sources);
    alGenBuffers(SOUND_COUNT, speaker->buffers);
    for (Sound sound = 0; sound < SOUND_COUNT; sound++) {
        int count = 0;
        int16_t *samples = synth_render(sound, &count);
        alBufferData(speaker->buffers[sound], AL_FORMAT_MONO16, samples,
                     count * (int)sizeof *samples, SYNTH_RATE);
        free(samples);
    }
    return speaker;
}

void speaker_destroy(Speaker *speaker)
{
    if (speaker) {
        alDeleteSources(SOURCES, speaker->sources);
        alDeleteBuffers(SOUND_COUNT, speaker->buffers);
        alcMakeContextCurrent(NULL);
        alcDestroyContext(speaker->context);
        alcCloseDevice(speaker->device);
        free(speaker);
    }
}

void speaker_set_volume(Speaker *speaker, float volume)
{
    if (speaker) {
        alListenerf(AL_GAIN, volume * volume); /* so that equal steps sound about equal */
    }
}

void speaker_listen(Speaker *speaker, Vec2 position, Vec2 ahead)
{
    if (speaker) {
        alListener3f(AL_POSITION, position.x, position.y, ear_height);
        alListenerfv(AL_ORIENTATION, (const float[]){ahead.x, ahead.y, 0, 0, 0, 1});
    }
}

static bool is_playing(ALuint source)
{
    ALint state = 0;
    alGetSourcei(source, AL_SOURCE_STATE, &state);
    return state == AL_PLAYING;
}

static void sound_out(const Speaker *speaker, int index, Voice voice)
{
    const ALuint source = speaker->sources[index];
    const Vec2 position = voice.reach > 0 ? voice.position : (Vec2){0, 0};
    alSourcef(source, AL_GAIN, voice.gain);
    alSourcef(source, AL_PITCH, voice.pitch);
    alSourcei(source, AL_SOURCE_RELATIVE, voice.reach <= 0);
    alSourcef(source, AL_REFERENCE_DISTANCE, max_float(voice.reach, 1));
    alSource3f(source, AL_POSITION, position.x, position.y, 0);
    if (!is_playing(source)) {
        alSourcei(source, AL_BUFFER, (ALint)speaker->buffers[voice.sound]);
        alSourcei(source, AL_LOOPING, index < SPEAKER_LOOPS);
        alSourcePlay(source);
    }
}

void speaker_play(Speaker *speaker, Voice voice)
{
    for (int i = SPEAKER_LOOPS; speaker && i < SOURCES; i++) {
        if (!is_playing(speaker->sources[i])) {
            sound_out(speaker, i, voice);
            return;
        }
    }
}

void speaker_loop(Speaker *speaker, int loop, Voice voice)
{
    if (speaker && voice.gain > 0) {
        sound_out(speaker, loop, voice);
    } else if (speaker && is_playing(speaker->sources[loop])) {
        alSourceStop(speaker->sources[loop]);
    }
}

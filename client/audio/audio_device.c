#include "audio/audio_device.h"

#include <AL/al.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/memory.h"

enum { SOURCES = AUDIO_LOOPS + 32 };

/* Ears above the ground keep a sound that passes close by from leaping between them. */
static const float ear_height = 4;

struct AudioDevice {
    ALCdevice *device;
    ALCcontext *context;
    ALuint buffers[SOUND_COUNT];
    ALuint sources[SOURCES]; /* the loops come first */
};

/* ALSA and JACK write pages to standard error when there is nothing to play through. */
AudioDevice *audio_device_open(void)
{
    const int real = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    const bool is_hushed = real >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    AudioDevice *audio_device = audio_device_create(alcOpenDevice(NULL), NULL);
    if (is_hushed) {
        dup2(real, STDERR_FILENO);
    }
    close(real);
    close(nowhere);
    return audio_device;
}

AudioDevice *audio_device_create(ALCdevice *device, const ALCint *attributes)
{
    ALCcontext *context = device ? alcCreateContext(device, attributes) : NULL;
    if (!context) {
        if (device) {
            alcCloseDevice(device);
        }
        return NULL;
    }
    AudioDevice *audio_device = NEW(AudioDevice, 1);
    audio_device->device = device;
    audio_device->context = context;
    alcMakeContextCurrent(context);
    alGenSources(SOURCES, audio_device->sources);
    alGenBuffers(SOUND_COUNT, audio_device->buffers);
    for (Sound sound = 0; sound < SOUND_COUNT; sound++) {
        int count = 0;
        int16_t *samples = synth_render(sound, &count);
        alBufferData(audio_device->buffers[sound], AL_FORMAT_MONO16, samples,
                     count * (int)sizeof *samples, SYNTH_RATE);
        free(samples);
    }
    return audio_device;
}

void audio_device_destroy(AudioDevice *audio_device)
{
    if (audio_device) {
        alDeleteSources(SOURCES, audio_device->sources);
        alDeleteBuffers(SOUND_COUNT, audio_device->buffers);
        alcMakeContextCurrent(NULL);
        alcDestroyContext(audio_device->context);
        alcCloseDevice(audio_device->device);
        free(audio_device);
    }
}

void audio_device_set_volume(AudioDevice *audio_device, float volume)
{
    if (audio_device) {
        alListenerf(AL_GAIN, volume * volume); /* so that equal steps sound about equal */
    }
}

void audio_device_listen(AudioDevice *audio_device, Vec2 position, Vec2 ahead)
{
    if (audio_device) {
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

static void sound_out(const AudioDevice *audio_device, int index, SoundParams params)
{
    const ALuint source = audio_device->sources[index];
    const Vec2 position = params.reach > 0 ? params.position : (Vec2){0, 0};
    alSourcef(source, AL_GAIN, params.gain);
    alSourcef(source, AL_PITCH, params.pitch);
    alSourcei(source, AL_SOURCE_RELATIVE, params.reach <= 0);
    alSourcef(source, AL_REFERENCE_DISTANCE, max_float(params.reach, 1));
    alSource3f(source, AL_POSITION, position.x, position.y, 0);
    if (!is_playing(source)) {
        alSourcei(source, AL_BUFFER, (ALint)audio_device->buffers[params.sound]);
        alSourcei(source, AL_LOOPING, index < AUDIO_LOOPS);
        alSourcePlay(source);
    }
}

void audio_device_play(AudioDevice *audio_device, SoundParams params)
{
    for (int i = AUDIO_LOOPS; audio_device && i < SOURCES; i++) {
        if (!is_playing(audio_device->sources[i])) {
            sound_out(audio_device, i, params);
            return;
        }
    }
}

void audio_device_loop(AudioDevice *audio_device, int loop, SoundParams params)
{
    if (audio_device && params.gain > 0) {
        sound_out(audio_device, loop, params);
    } else if (audio_device && is_playing(audio_device->sources[loop])) {
        alSourceStop(audio_device->sources[loop]);
    }
}

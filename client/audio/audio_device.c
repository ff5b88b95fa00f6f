#include "audio/audio_device.h"

#include <AL/al.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/memory.h"

enum { SOURCES = AUDIO_LOOPS + 32 };

/* A raised listener keeps a close sound from jumping between left and right. */
static const float ear_height = 4;

struct AudioDevice {
    ALCdevice *device;
    ALCcontext *context;
    ALuint buffers[SOUND_COUNT];
    ALuint sources[SOURCES]; /* the loops come first */
};

/* Mutes standard error, where ALSA and JACK write pages if there is no output device. */
AudioDevice *audio_device_open(void)
{
    const int saved_stderr = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int dev_null = open("/dev/null", O_WRONLY | O_CLOEXEC);
    const bool is_muted = saved_stderr >= 0 && dev_null >= 0 && dup2(dev_null, STDERR_FILENO) >= 0;
    AudioDevice *audio = audio_device_create(alcOpenDevice(NULL), NULL);
    if (is_muted) {
        dup2(saved_stderr, STDERR_FILENO);
    }
    close(saved_stderr);
    close(dev_null);
    return audio;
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
    AudioDevice *audio = NEW(AudioDevice, 1);
    audio->device = device;
    audio->context = context;
    alcMakeContextCurrent(context);
    alGenSources(SOURCES, audio->sources);
    alGenBuffers(SOUND_COUNT, audio->buffers);
    for (Sound sound = 0; sound < SOUND_COUNT; sound++) {
        int count = 0;
        int16_t *samples = synth_render(sound, &count);
        alBufferData(audio->buffers[sound], AL_FORMAT_MONO16, samples, count * (int)sizeof *samples,
                     SYNTH_RATE);
        free(samples);
    }
    return audio;
}

void audio_device_destroy(AudioDevice *audio)
{
    if (audio) {
        alDeleteSources(SOURCES, audio->sources);
        alDeleteBuffers(SOUND_COUNT, audio->buffers);
        alcMakeContextCurrent(NULL);
        alcDestroyContext(audio->context);
        alcCloseDevice(audio->device);
        free(audio);
    }
}

void audio_device_set_volume(AudioDevice *audio, float volume)
{
    if (audio) {
        alListenerf(AL_GAIN, volume * volume); /* so that equal steps sound about equal */
    }
}

void audio_device_listen(AudioDevice *audio, Vec2 position, Vec2 ahead)
{
    if (audio) {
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

static void start_source(const AudioDevice *audio, int index, SoundParams params)
{
    const ALuint source = audio->sources[index];
    const Vec2 position = params.reach > 0 ? params.position : (Vec2){0, 0};
    alSourcef(source, AL_GAIN, params.gain);
    alSourcef(source, AL_PITCH, params.pitch);
    alSourcei(source, AL_SOURCE_RELATIVE, params.reach <= 0);
    alSourcef(source, AL_REFERENCE_DISTANCE, max_float(params.reach, 1));
    alSource3f(source, AL_POSITION, position.x, position.y, 0);
    if (!is_playing(source)) {
        alSourcei(source, AL_BUFFER, (ALint)audio->buffers[params.sound]);
        alSourcei(source, AL_LOOPING, index < AUDIO_LOOPS);
        alSourcePlay(source);
    }
}

void audio_device_play(AudioDevice *audio, SoundParams params)
{
    for (int i = AUDIO_LOOPS; audio && i < SOURCES; i++) {
        if (!is_playing(audio->sources[i])) {
            start_source(audio, i, params);
            return;
        }
    }
}

void audio_device_loop(AudioDevice *audio, int loop, SoundParams params)
{
    if (audio && params.gain > 0) {
        start_source(audio, loop, params);
    } else if (audio && is_playing(audio->sources[loop])) {
        alSourceStop(audio->sources[loop]);
    }
}

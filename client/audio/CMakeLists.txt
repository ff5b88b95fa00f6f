muster_library(audio
    SOURCES audio_device.c game_sounds.c synth.c
    USES scene PkgConfig::openal)

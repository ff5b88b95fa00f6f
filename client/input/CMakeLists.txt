muster_library(input
    SOURCES bindings.c button.c control_sampler.c gamepads.c input_state.c touch.c
    USES world)

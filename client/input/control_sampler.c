#include "input/control_sampler.h"

float levers_axis(const Bindings *bindings, const Devices *devices, Action less, Action more)
{
    return (float)(bindings_held(bindings, devices, more) - bindings_held(bindings, devices, less));
}

Vec2 levers_way(const Bindings *bindings, const Devices *devices)
{
    const Vec2 keys = {levers_axis(bindings, devices, ACTION_LEFT, ACTION_RIGHT),
                       levers_axis(bindings, devices, ACTION_BACK, ACTION_FORWARD)};
    Vec2 pad = devices->sticks.left;
    if (devices->sticks.triggers != 0) {
        pad.y = devices->sticks.triggers; /* and the stick only steers */
    }
    return box_clamp(box_around((Vec2){0, 0}, 1), vec2_add(keys, pad));
}

static void hold(int8_t *unsent, int8_t now)
{
    if (now != 0) {
        *unsent = now;
    }
}

void levers_update(Levers *levers, const Bindings *bindings, const Devices *devices)
{
    const Vec2 way = levers_way(bindings, devices);
    levers->now = (Controls){
        .drive = excavator_lever(way.y),
        .steer = excavator_lever(-way.x),
        .swing =
            excavator_lever(levers_axis(bindings, devices, ACTION_SWING_RIGHT, ACTION_SWING_LEFT)),
        .lift = excavator_lever(levers_axis(bindings, devices, ACTION_LOWER, ACTION_RAISE)),
        .horn = bindings_held(bindings, devices, ACTION_HORN),
    };
    hold(&levers->unsent.drive, levers->now.drive);
    hold(&levers->unsent.steer, levers->now.steer);
    hold(&levers->unsent.swing, levers->now.swing);
    hold(&levers->unsent.lift, levers->now.lift);
    levers->unsent.horn |= levers->now.horn;
}

Controls levers_take(Levers *levers)
{
    Controls controls = levers->unsent;
    hold(&controls.drive, levers->now.drive);
    hold(&controls.steer, levers->now.steer);
    hold(&controls.swing, levers->now.swing);
    hold(&controls.lift, levers->now.lift);
    controls.horn |= levers->now.horn;
    levers->unsent = (Controls){0};
    return controls;
}

#include "bot/bot_skill.h"

enum { CYCLE_TICKS = 12 * TICK_RATE, STAGGER_TICKS = 137 };

static const struct {
    int max_drive;
    int pause_ticks; /* in each cycle */
} handicaps[SKILL_COUNT] = {
    [SKILL_HARD] = {CONTROL_FULL, 0},
    [SKILL_NORMAL] = {CONTROL_FULL * 60 / 100, 3 * TICK_RATE},
    [SKILL_EASY] = {CONTROL_FULL * 40 / 100, 5 * TICK_RATE},
};

Controls bot_skill_apply(Skill skill, Controls controls, Tick tick, int id)
{
    const bool pauses =
        (tick + (Tick)id * STAGGER_TICKS) % CYCLE_TICKS < handicaps[skill].pause_ticks;
    controls.drive = (int8_t)min_int(controls.drive, pauses ? 0 : handicaps[skill].max_drive);
    controls.horn &= skill == SKILL_HARD;
    return controls;
}

/* Vicsek et al. 1995: each sheep takes the mean direction of all within the alignment radius,
 * itself included. The kernel then adds the noise. Fear, goal and avoid are not in the paper. */
#include "flock/kernel/neighbours.h"
#include "flock/kernel/surroundings.h"

static void steer(Block *sheep)
{
    const Rules *rules = sheep->step->rules;
    const Neighbours near = neighbours_sense(sheep, 0);
    Surroundings around;
    surroundings_sense(sheep, &around);

    const Vecs total = plus(sheep->velocity, times(to_floats(near.flow_count), near.flow));
    Vecs sum = unit_or(total, sheep->heading);
    sum = weigh_in(sum, rules->fear.weight, around.fear);
    sum = weigh_in(sum, rules->goal.weight, around.goal);
    sum = weigh_in(sum, rules->avoid.weight, around.avoid);
    block_run(sheep, sum);
}

const Model WIDE(model_vicsek) = {
    .steer = steer,
    .defaults =
        {
            .speed = 3,
            .view = 360,
            .alignment = {1, 4},
            .fear = {0.3F, 8},
            .goal = {0, 15},
            .avoid = {0, 2},
        },
};

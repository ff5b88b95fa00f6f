"""One round of tests/bench/library.c: steps a second of muster/Herd-v0, as JSON."""
import json
import time

import gymnasium
import numpy as np

import muster  # noqa: F401 (it registers the environment)

WORLDS, STEPS = 64, 1500  # as in library.c
ACTIONS = np.random.default_rng(0).uniform(-1, 1, (STEPS, WORLDS, 5)).astype(np.float32)


def single():
    env = gymnasium.make("muster/Herd-v0", scenario="paddock")
    start = time.perf_counter()
    for world in range(WORLDS):
        env.reset(seed=world)
        for action in ACTIONS[:, world]:
            env.step(action)
    return WORLDS * STEPS / (time.perf_counter() - start)


def vector(threads):
    env = gymnasium.make_vec("muster/Herd-v0", num_envs=WORLDS, scenario="paddock", threads=threads)
    start = time.perf_counter()
    env.reset(seed=0)
    for actions in ACTIONS:
        env.step(actions)
    return WORLDS * STEPS / (time.perf_counter() - start)


print(json.dumps({"single": single(), "vector": vector(1), "two_threads": vector(2)}))

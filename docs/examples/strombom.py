#!/usr/bin/env python3
"""Herds by the rule of Strömbom and colleagues (2014), beside the built-in bot, over 20 seeds.

    python3 docs/examples/strombom.py [SCENARIO]
"""
import sys

import numpy as np

import muster

SPACING = 1.0  # metres between sheep, which is r_a in the paper
STANDOFF = 5.0  # metres from the sheep; an excavator is larger than a dog


def strombom(sim: muster.Simulation) -> list[float]:
    """Collects the farthest sheep if it is outside the flock, and otherwise drives the flock."""
    is_out = ~np.isnan(sim.sheep_positions[:, 0])
    sheep = sim.sheep_positions[is_out]
    centre = sheep.mean(axis=0)
    distances = np.linalg.norm(sheep - centre, axis=1)
    if distances.max() > SPACING * len(sheep) ** (2 / 3) + STANDOFF:
        stray = sheep[distances.argmax()]
        post = stray + STANDOFF * (stray - centre) / distances.max()
    else:  # the paper's field is open, but ours has fences, so home is along the route
        homewards = sim.sheep_routes[is_out, :2].mean(axis=0)
        homewards /= np.linalg.norm(homewards) + 1e-6
        post = centre - (SPACING * len(sheep) ** 0.5 / 2 + STANDOFF) * homewards

    x, y = post - sim.excavator_positions[0]
    turn = (np.arctan2(y, x) - sim.excavator_headings[0] + np.pi) % (2 * np.pi) - np.pi
    drive = min(np.hypot(x, y) / 4, 1) * max(np.cos(turn), 0)
    return [drive, 2 * turn, 0, 0, 0]


def main(scenario: str = "paddock") -> None:
    ours = muster.Simulation(scenario, drivers=1)
    bots = muster.Simulation(scenario, drivers=0, bots=1)
    for name, sim in ("Strömbom", ours), ("the bot", bots):
        times = []
        for seed in range(1, 21):
            sim.reset(seed)
            while not sim.finished and sim.tick < 300 * 30:
                sim.step([strombom(sim)] if sim is ours else None, ticks=5)
            times.append(sim.tick / 30 if sim.home == sim.sheep else np.inf)
        print(f"{name}: won {np.isfinite(times).sum()} of 20, median {np.median(times):.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:2])

#!/usr/bin/env python3
"""Plots the bot's time on `paddock` against the weight of cohesion. Needs matplotlib.

    python3 docs/examples/sweep.py [PICTURE]
"""
import sys

import numpy as np
from matplotlib.figure import Figure

import muster

WEIGHTS = [0, 0.25, 0.5, 1, 1.5, 2, 3]


def seconds_to_herd(weight: float, seed: int) -> float:
    with muster.Simulation("paddock", seed=seed, drivers=0, bots=1,
                           set={"cohesion.weight": weight}) as sim:
        sim.step(ticks=600 * 30)
        return sim.tick / 30


def main(picture: str = "sweep.png") -> None:
    times = np.array([[seconds_to_herd(weight, seed) for seed in range(8)] for weight in WEIGHTS])
    medians = np.median(times, axis=1)
    for weight, median in zip(WEIGHTS, medians):
        print(f"cohesion {weight}: median {median:.1f} s")

    figure = Figure(figsize=(6, 3.4))
    axes = figure.subplots()
    axes.plot(WEIGHTS, times, ".", color="#0072b2", alpha=0.35)
    axes.plot(WEIGHTS, medians, color="#0072b2", label="median of 8 seeds")
    axes.set(xlabel="cohesion.weight", ylabel="seconds until the round ends", ylim=0,
             title="One bot on paddock")
    axes.legend()
    figure.savefig(picture, dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    main(*sys.argv[1:2])

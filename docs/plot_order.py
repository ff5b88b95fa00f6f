#!/usr/bin/env python3
"""Plots order against noise for the case of Vicsek et al. 1995. Needs matplotlib.

    python3 docs/plot_order.py build/bin/muster-server order.png
"""
import argparse
import csv
import statistics
import subprocess

from matplotlib.figure import Figure

# Sheep and the field's side in metres: about 4 a square metre, with a radius of 1 m.
CASES = {40: 3.1, 100: 5, 400: 10}
NOISES = range(0, 361, 20)
SETTLING_TICKS = 2000
TICKS = 10000


def order(server: str, count: int, side: float, noise: float) -> float:
    keys = {"field.size": f"{side} {side}", "motion.speed": 0.9, "motion.noise": noise,
            "alignment.radius": 1, "flock all.count": count, "excavator 1.position": "0 0",
            "flock all.from": f"{-side / 2} {-side / 2}", "flock all.to": f"{side / 2} {side / 2}"}
    command = [server, "simulate", "--scenario", "vicsek", "--ticks", str(TICKS),
               "--stats", "-", "--trace-every", "20"]
    for key, value in keys.items():
        command += ["--set", f"{key}={value}"]
    stats = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return statistics.mean(float(row["polarisation"]) for row in csv.DictReader(stats.splitlines())
                           if int(row["tick"]) > SETTLING_TICKS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("server", help="the path of muster-server")
    parser.add_argument("picture", help="the PNG, SVG or PDF file to write")
    options = parser.parse_args()

    figure = Figure(figsize=(7, 4.2))
    axes = figure.subplots()
    for (count, side), marker in zip(CASES.items(), "s^o"):
        axes.plot(NOISES, [order(options.server, count, side, noise) for noise in NOISES],
                  marker=marker, markersize=4, label=f"{count} sheep, side {side} m")
    axes.set(xlabel="noise (degrees)", ylabel="order", xlim=(0, 360), ylim=(0, 1.02),
             xticks=range(0, 361, 45))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(options.picture, dpi=90, bbox_inches="tight")


if __name__ == "__main__":
    main()

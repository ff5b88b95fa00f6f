#!/usr/bin/env python3
"""Plots a trace: each body's path, and an arrow where it was last seen. Needs matplotlib.

    muster-server simulate --scenario tribes --ticks 450 --trace tribes.csv
    muster-server scenario tribes > tribes.ini
    python3 docs/plot_trace.py tribes.csv tribes.png --map tribes.ini

Given a file written by --stats, it plots each statistic against time instead.
"""
import argparse
import configparser
import csv
import math
from collections import defaultdict
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon

COLOURS = {"none": "#33413a", "red": "#d55e00", "blue": "#0072b2", "excavator": "#e6a700"}
PANELS = {"sheep": ["out", "home"], "speed (m/s)": ["speed"], "polarisation": ["polarisation"],
          "spread (m)": ["spread"], "nearest (m)": ["nearest"], "hull (m²)": ["hull_area"],
          "share running": ["running"]}
TICK_RATE = 30
ENDLESS = (math.inf, math.inf)


class Row(NamedTuple):
    tick: int
    colour: str
    x: float
    y: float
    heading: float


def read_paths(file_name: str) -> list[list[Row]]:
    paths: dict[tuple[str, str], list[Row]] = defaultdict(list)
    with open(file_name, newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            colour = COLOURS[row["tribe"] if row["kind"] == "sheep" else "excavator"]
            heading = math.atan2(float(row["vy"]), float(row["vx"]))
            paths[row["kind"], row["id"]].append(
                Row(int(row["tick"]), colour, float(row["x"]), float(row["y"]), heading))
    return list(paths.values())


def broken_at_seam(path: list[Row], size: tuple[float, float]) -> tuple[list[float], list[float]]:
    """Its x and y, with a gap wherever it jumps over half of a field that wraps."""
    xs: list[float] = []
    ys: list[float] = []
    for row in path:
        if xs and (abs(row.x - xs[-1]) > size[0] / 2 or abs(row.y - ys[-1]) > size[1] / 2):
            xs.append(math.nan)
            ys.append(math.nan)
        xs.append(row.x)
        ys.append(row.y)
    return xs, ys


def draw_paths(axes: Any, paths: list[list[Row]], tail: float, size: tuple[float, float]) -> None:
    end = max((path[-1].tick for path in paths), default=0)
    for path in paths:
        recent = [row for row in path if row.tick >= end - tail]
        axes.plot(*broken_at_seam(recent, size),
                  color=path[0].colour, linewidth=0.5, alpha=0.35)
    last = [path[-1] for path in paths if path[-1].tick == end]
    axes.quiver([row.x for row in last], [row.y for row in last],
                [math.cos(row.heading) for row in last], [math.sin(row.heading) for row in last],
                color=[row.colour for row in last], scale=75, width=0.003, pivot="middle",
                headlength=5, headaxislength=4, zorder=3)


def points(text: str) -> list[tuple[float, float]]:
    return [(float(x), float(y)) for x, y in (pair.split() for pair in text.split(","))]


def draw_map(axes: Any, file_name: str) -> tuple[float, float]:
    """Returns the size at which the field wraps."""
    scenario = configparser.ConfigParser(inline_comment_prefixes=";", interpolation=None)
    with open(file_name, encoding="utf-8") as file:
        scenario.read_file(file)
    width, height = points(scenario["field"]["size"])[0]
    axes.set(xlim=(-width / 2, width / 2), ylim=(-height / 2, height / 2))
    for name, part in scenario.items():
        if name.startswith("house"):
            axes.add_patch(Circle(points(part["position"])[0], float(part["radius"]),
                                  color=COLOURS[part["tribe"]], fill=False, linewidth=2))
        elif part.get("shape") == "circle":
            axes.add_patch(Circle(points(part["position"])[0], float(part["radius"]), color="0.7"))
        elif "shape" in part:
            solid = part["shape"] == "polygon"
            axes.add_patch(Polygon(points(part["points"]), closed=solid, fill=solid,
                                   color="0.7" if solid else "#8a5a2b", linewidth=1.5))
    return (width, height) if scenario["field"].get("edges") == "wrap" else ENDLESS


def holds_stats(file_name: str) -> bool:
    with open(file_name, newline="", encoding="utf-8") as file:
        return "polarisation" in next(csv.reader(file), [])


def draw_stats(figure: Any, file_name: str) -> None:
    with open(file_name, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    seconds = [int(row["tick"]) / TICK_RATE for row in rows]
    figure.set_size_inches(8, 12)
    panels = figure.subplots(len(PANELS), sharex=True)
    for axes, (label, columns) in zip(panels, PANELS.items()):
        for column in columns:
            axes.plot(seconds, [float(row.get(column) or math.nan) for row in rows], label=column)
        axes.set_ylabel(label)
        axes.set_ylim(0, 1.05 if label == "polarisation" else 1.05 * axes.get_ylim()[1])
        axes.grid(alpha=0.3)
    panels[0].legend()
    panels[-1].set_xlabel("time (s)")
    figure.align_ylabels()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("trace", help="a CSV file written by --trace or --stats")
    parser.add_argument("picture", help="the PNG, SVG or PDF file to write")
    parser.add_argument("--map", help="the scenario, as `muster-server scenario` prints it")
    parser.add_argument("--tail", type=float, default=math.inf, metavar="TICKS",
                        help="draw only this much of each path")
    options = parser.parse_args()

    figure = Figure(figsize=(8, 5))
    try:
        if holds_stats(options.trace):
            draw_stats(figure, options.trace)
        else:
            axes = figure.subplots()
            axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
            size = draw_map(axes, options.map) if options.map else ENDLESS
            draw_paths(axes, read_paths(options.trace), options.tail, size)
        figure.savefig(options.picture, dpi=90, bbox_inches="tight")
    except (OSError, ValueError, configparser.Error) as error:
        parser.error(str(error))
    except KeyError as name:
        parser.error(f"found no {name}; give a trace, and a map as `muster-server scenario` prints")


if __name__ == "__main__":
    main()

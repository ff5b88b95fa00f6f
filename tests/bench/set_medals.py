#!/usr/bin/env python3
"""Measures the built-in farms' medal times, and writes them to resources/scenarios.

Build muster-bench first, and build again afterwards."""
import json
import pathlib
import re
import subprocess

ROOT = pathlib.Path(__file__).resolve().parents[2]
MEDALS = ("gold", "silver", "bronze")
LESSON_LENIENCE = 1.6  # a beginner's first round should win a medal


def lines_for(farm):
    """A crew's times are never slower than a smaller crew's, as its extra drivers can stand by."""
    lenience = LESSON_LENIENCE if farm["name"] == "lesson" else 1
    times = [float("inf")] * len(MEDALS)
    own, others = [], []
    for crew in farm["crews"]:
        if crew["won"] == 0:
            print(f"{farm['name']}: {crew['drivers']} bots won no round, so they get no times")
            continue
        times = [min(old, round(lenience * crew[medal])) for old, medal in zip(times, MEDALS)]
        is_own = crew["drivers"] == farm["crew"]
        suffix = "" if is_own else f"_{crew['drivers']}"
        lines = [f"{medal}{suffix} = {time}\n" for medal, time in zip(MEDALS, times)]
        (own if is_own else others).extend(lines)
    return own + others if own else None


def main():
    command = [ROOT / "build/tests/muster-bench", "--only", "medals", "--seeds", "1", "--json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    *table, last = output.splitlines()
    print("\n".join(table))
    for farm in json.loads(last)["medals"]:
        if lines := "crews" in farm and lines_for(farm):
            path = ROOT / "resources/scenarios" / f"{farm['name']}.ini"
            path.write_text(re.sub(r"(?m)(^(gold|silver|bronze)(_\d)? = .*\n)+", "".join(lines),
                                   path.read_text()))


if __name__ == "__main__":
    main()

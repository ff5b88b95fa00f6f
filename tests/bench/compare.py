#!/usr/bin/env python3
"""Times the programs in build/bin against a release's, in turn, and prints the ratios.

It needs an idle machine, and takes about 4 minutes. Run `./run build` first.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parents[2]
TOLERANCE = 1.05


def output(*command):
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(f"{command[0]} ended with status {result.returncode}: {result.stderr}")
    return result.stdout


@contextmanager
def running(*command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def await_line(process, pattern):
    for line in process.stdout:
        if match := re.match(pattern, line):
            return match[1]
    sys.exit(f"{process.args[0]} ended before it printed {pattern}")


def build_release(commit):
    commit = output("git", "-C", ROOT, "rev-parse", "--verify", f"{commit}^{{commit}}").strip()
    source = ROOT / "build" / "compare" / commit
    if not (source / "CMakeLists.txt").exists():
        source.mkdir(parents=True, exist_ok=True)
        output("git", "-C", ROOT, "archive", "--output", source / "source.tar", commit)
        output("tar", "-C", source, "-xf", source / "source.tar")
    print(f"building {commit}", file=sys.stderr)
    output("cmake", "-S", source, "-B", source / "build", "-DMUSTER_TESTS=OFF")
    output("cmake", "--build", source / "build", "--parallel", str(os.cpu_count()),
           "--target", "muster", "muster-server", "muster-soak")
    return source / "build" / "bin"


def simulate(options):
    def measure(programs, _release):
        result = json.loads(output(programs / "muster-server", "simulate", "--json",
                                   *options.split()))
        return {"ns a sheep": result["ns_per_sheep_step"]}
    return measure


def read_metrics(url):
    text = build_opener(ProxyHandler({})).open(url).read().decode()
    totals = Counter()
    for name, value in re.findall(r"^muster_(\w+)\S* (\S+)$", text, re.M):
        totals[name] += float(value)
    return totals


def host_a_million(programs, release):
    """Both servers get the release's players, so that only the server differs."""
    with running(programs / "muster-server", "--scenario=station", "--sheep=1000000", "--port=0",
                 "--bind=127.0.0.1", "--max-players=128", "--metrics=0") as server:
        address = await_line(server, r"listening on (\S+)")
        url = await_line(server, r"metrics (\S+)")
        with running(release / "muster-soak", "--connect", address, "--clients=128",
                     "--duration=600") as players:
            while read_metrics(url)["players"] < 128:
                if players.poll() is not None:
                    sys.exit("the 128 players could not join")
                time.sleep(0.2)
            time.sleep(2)
            before, start = read_metrics(url), time.monotonic()
            time.sleep(7)
            after, seconds = read_metrics(url), time.monotonic() - start
    if after["players"] < 128:
        sys.exit("the hosted game lost players")
    ticks, total = (after[name] - before[name]
                    for name in ("tick_duration_seconds_count", "tick_duration_seconds_sum"))
    return {"ms a tick": 1000 * total / ticks, "game speed": ticks / 30 / seconds}


def child_game_speed(programs):
    """Releases up to 0.2 play alone on a server of its own, and do not print its speed."""
    for socket in Path(os.environ["XDG_RUNTIME_DIR"]).glob("muster-*.sock"):
        reply = subprocess.run([programs / "muster-server", "admin", "--admin-socket", socket,
                                "stats", "--json"], capture_output=True)
        if reply.returncode == 0:
            return json.loads(reply.stdout)["game_speed"]
    return None


def play_alone(programs, _release):
    with running(programs / "muster", "--scenario=station", "--sheep=100000", "--bots=4", "--mute",
                 "--size=640x360", "--frames=1200", "--json") as game:
        speed = None
        while game.poll() is None:
            time.sleep(1)
            speed = child_game_speed(programs) or speed
        result = json.loads(await_line(game, r"(\{.*)"))
    return {"ms a frame, median": result["frame_ms_p50"], "ms a frame, p99": result["frame_ms_p99"],
            "game speed": result.get("game_speed", speed)}


# Each with how many times it runs in a round, as the short ones vary more.
CASES = {
    "crowd, 100,000 sheep, one thread":
        (simulate("--scenario=crowd --sheep=100000 --ticks=200 --threads=1"), 3),
    "crowd, 100,000 sheep, two threads":
        (simulate("--scenario=crowd --sheep=100000 --ticks=300 --threads=2"), 3),
    "station, 5,000 sheep, 8 bots": (simulate("--scenario=station --bots=8 --ticks=2400"), 3),
    "station, 100,000 sheep, 16 bots":
        (simulate("--scenario=station --sheep=100000 --bots=16 --ticks=600"), 3),
    "station, 1,000,000 sheep, 16 bots":
        (simulate("--scenario=station --sheep=1000000 --bots=16 --ticks=300"), 1),
    "hosted station, 1,000,000 sheep, 128 players": (host_a_million, 1),
    "local station, 100,000 sheep, in a window": (play_alone, 1),
}


def compare(name, ours, release, rounds):
    """Prints the medians, and the median and range of each turn's ratio. False for a miss."""
    measure, repeats = CASES[name]
    turns = []
    for turn in range(rounds * repeats):
        sides = [("release", release), ("today", ours)][::-1 if turn % 2 else 1]
        turns.append({side: measure(programs, release) for side, programs in sides})
    print(name)
    has_met_all = True
    for figure in turns[0]["today"]:
        old, new = ([turn[side][figure] for turn in turns] for side in ("release", "today"))
        ratios = [a / b for a, b in zip(new, old)]
        ratio = statistics.median(ratios)
        is_met = (1 / ratio if figure == "game speed" else ratio) <= TOLERANCE
        has_met_all &= is_met
        print(f"  {figure:20} {statistics.median(old):9.2f} {statistics.median(new):9.2f} "
              f"{ratio:7.3f}  {min(ratios):.2f} to {max(ratios):.2f}  "
              f"{'met' if is_met else 'MISSED'}", flush=True)
    return has_met_all


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="The target is to be no slower, "
                                     "within 5%. The exit status is 1 if it is missed.")
    parser.add_argument("release", help="a commit to build, or a folder of built programs")
    parser.add_argument("--rounds", type=int, default=3, help="turns of each long case (3)")
    parser.add_argument("--only", default="", help="the cases with this in their name")
    options = parser.parse_args()
    names = [name for name in CASES if options.only in name]
    if not names or options.rounds < 1:
        parser.error("that leaves nothing to run")
    release = Path(options.release)
    release = release.resolve() if release.is_dir() else build_release(options.release)

    xvfb = ("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset")
    with tempfile.TemporaryDirectory() as home, running(*xvfb) as display:
        for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR"):
            os.environ[name] = home
        os.environ.pop("WAYLAND_DISPLAY", None)
        os.environ.update(DISPLAY=":" + await_line(display, r"(\d+)"), MUSTER_PASSWORD="")
        print(f"{'':22} {'release':>9} {'today':>9} {'ratio':>7}  range")
        results = [compare(name, ROOT / "build" / "bin", release, options.rounds) for name in names]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

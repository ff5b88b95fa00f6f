"""muster.Simulation, with numpy alone."""
import copy
import csv
import json
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np

import muster

FLOCK = "[flock a]\ncount = 5\nposition = 20 -20\nradius = 5\n"


def server(*arguments):
    return subprocess.run([os.environ["SERVER"], *map(str, arguments)], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def in_a_child(code, **environment):
    """What it prints, on either stream. It must end with status 0."""
    return subprocess.run([sys.executable, "-c", f"import muster, os\n{code}"], check=True,
                          text=True, timeout=120, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          env={**os.environ, "OPENBLAS_NUM_THREADS": "1", **environment}).stdout


class SimulationTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_with_no_drivers_it_is_what_simulate_reports_for_each_seed(self):
        lines = server("simulate", "--seeds", "3-8", "--threads", 3, "--bots", 1, "--json",
                       "--set", "fear.weight=2.5", "--scenario", "lesson").splitlines()
        self.assertEqual(len(lines), 6)
        keys = "seed", "ticks", "home", "finished", "outcome", "hash", "version", "set"
        for seed, result in enumerate(map(json.loads, lines), 3):
            sim = muster.Simulation("lesson", seed=seed, drivers=0, bots=1,
                                    set={"fear.weight": 2.5})
            sim.step([], ticks=10**12)
            sim.step()
            self.assertEqual(
                [sim.seed, sim.tick, sim.home, sim.finished, sim.outcome, sim.hash,
                 muster.__version__, ["fear.weight=2.5"]],
                [result[key] for key in keys])

    def test_the_arrays_are_the_rows_of_a_trace_and_nan_once_home(self):
        sim = muster.Simulation(drivers=0, bots=1)
        while sim.home == 0 and not sim.finished:
            sim.step()
        trace = server("simulate", "--bots", 1, "--ticks", sim.tick, "--trace-every", sim.tick,
                       "--trace", "-", "--json").splitlines()[:-1]
        expected = {"sheep": np.full((60, 4), np.nan, np.float32),
                    "excavator": np.zeros((1, 4), np.float32)}
        for tick, kind, index, _, *numbers in csv.reader(trace[1:]):
            if int(tick) > 0:
                expected[kind][int(index)] = numbers
        for kind, rows in expected.items():
            arrays = [getattr(sim, f"{kind}_{name}") for name in ("positions", "velocities")]
            self.assertEqual({array.dtype.name for array in arrays}, {"float32"})
            np.testing.assert_array_equal(np.hstack(arrays), rows)
        self.assertTrue(0 < np.isnan(sim.sheep_routes[:, 2]).sum() == sim.home)

    def test_the_drivers_come_before_parked_excavators_and_levers_are_clamped(self):
        text = ("[scenario]\nmode = free\n[excavator old]\nposition = 9 9\nparked = yes\n"
                "[excavator new]\nposition = 0 0\nheading = 90\n" + FLOCK)
        ends = []
        for drive in 1, 1e30:
            sim = muster.Simulation(text=text, set={"excavator new.position": (-5, 0)})
            sim.step([[drive, 0, 0, 0, 0]], ticks=30)
            ends.append(sim.excavator_positions)
        np.testing.assert_array_equal(*ends)
        np.testing.assert_allclose(ends[0], [[-5, 4], [9, 9]], atol=0.1)
        self.assertAlmostEqual(sim.excavator_headings[0], np.pi / 2, 5)

    def test_bad_controls_raise_and_change_nothing(self):
        sim = muster.Simulation()
        for controls in ([], [1, 0, 0, 0, 0], [[1, 0, 0]], np.zeros((2, 5)), 1, "abcde",
                         [[np.nan] * 5], [[0, 0, 0, np.inf, -np.inf]], [[None] * 5], [[1j] * 5]):
            with self.subTest(controls), self.assertRaisesRegex(ValueError, "controls"):
                sim.step(controls)
        self.assertRaisesRegex(ValueError, "ticks is -1", sim.step, ticks=-1)
        self.assertRaisesRegex(TypeError, "ticks must be an integer", sim.step, ticks=1.5)
        self.assertRaisesRegex(ValueError, "seed is -1", sim.reset, -1)
        self.assertEqual(sim.hash, muster.Simulation().hash)

    def test_numbers_are_never_cut_to_size(self):
        for name in "seed", "drivers", "bots", "sheep", "threads":
            for value in -1, 2**64 + 1, *([] if name == "seed" else [2**32 + 1, 5_000_000]):
                with self.assertRaisesRegex(ValueError, f"{name} is {value},"):
                    muster.Simulation(**{name: value})
        self.assertEqual(muster.Simulation(seed=2**63 - 1).seed, 2**63 - 1)

    def test_a_bad_scenario_names_its_file_and_line_and_a_doubtful_one_warns(self):
        path = self.folder / "hill.ini"
        path.write_text("[flock a]\ncount = 5\nradius = wide\n")
        self.assertRaisesRegex(ValueError, "hill.ini:3", muster.Simulation, path)
        self.assertRaisesRegex(ValueError, "NUL", muster.Simulation, "lesson\0")
        self.assertRaisesRegex(ValueError, "nan", muster.Simulation, set={"fear.weight": np.nan})
        self.assertRaisesRegex(TypeError, "dict", muster.Simulation, set=["fear.weight=2"])
        with self.assertWarnsRegex(UserWarning, "text:5: .* radians") as caught:
            muster.Simulation(text=FLOCK + "heading = 3.14159\n")
        self.assertEqual(caught.filename, __file__)

    def test_every_use_of_a_closed_simulation_raises(self):
        with muster.Simulation() as sim:
            for duplicate in pickle.dumps, copy.copy, copy.deepcopy:
                self.assertRaisesRegex(TypeError, "cannot be pickled", duplicate, sim)
        sim.close()
        for name in {name for name in dir(sim) if name[0] != "_"} - {"close"}:
            with self.subTest(name), self.assertRaisesRegex(ValueError, "closed"):
                getattr(sim, name)(*([None] if name == "record" else []))

    def test_threads_may_share_a_simulation_and_close_it(self):
        sim = muster.Simulation("crowd", sheep=500, drivers=0)
        endings, has_run = [], threading.Semaphore(0)

        def use(action):
            try:
                while True:
                    action()
                    has_run.release()
            except ValueError as error:
                endings.append(str(error))

        threads = [threading.Thread(target=use, args=[action], daemon=True)
                   for action in (sim.step, sim.step, sim.reset, lambda: sim.sheep_positions)]
        for thread in threads:
            thread.start()
        for _ in range(2000):
            self.assertTrue(has_run.acquire(timeout=60))
        sim.close()
        for thread in threads:
            thread.join()
        self.assertEqual(endings, ["the simulation is closed"] * 4)

    def test_a_forked_child_goes_on_without_the_threads(self):
        lines = in_a_child("""
import threading
sim = muster.Simulation("crowd", sheep=5000, threads=4, drivers=0)
sim.step(ticks=3)
busy = muster.Simulation()
holder = threading.Thread(target=busy._batch.lock.acquire)
holder.start(), holder.join()
if os.fork():
    assert os.wait()[1] == 0
else:
    try:
        busy.step()
    except ValueError as error:
        print(error)
sim.step(ticks=3)
print(sim.hash, flush=True)
sim.close()
os._exit(0)""", PYTHONWARNINGS="ignore").splitlines()
        self.assertIn("when the process forked", lines[0])
        self.assertEqual(lines[1], lines[2])

    def test_running_out_of_memory_raises(self):
        self.assertEqual(in_a_child("""
import resource
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 100_000_000,) * 2)
try:
    muster.Simulation("crowd", sheep=4_000_000)
except MemoryError as error:
    print(error, muster.Simulation().sheep)"""), "out of memory 60\n")

    def test_a_locale_with_a_decimal_comma_changes_nothing(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de"],
                       check=True)
        said = in_a_child("import locale\nlocale.setlocale(locale.LC_NUMERIC, 'de')\n"
                          "print(muster.Simulation().hash, locale.str(1.5))",
                          LOCPATH=str(self.folder))
        self.assertEqual(said, f"{muster.Simulation().hash} 1,5\n")

    def test_a_recording_holds_every_tick_even_if_the_program_just_ends(self):
        path = self.folder / "a.mrec"
        in_a_child(f"sim = muster.Simulation(bots=1)\nsim.record({str(path)!r})\n"
                   "sim.step([[1, 0, 0, 0, 0]], ticks=100)")
        sim = muster.Simulation(bots=1)
        self.assertRaisesRegex(OSError, "already exists", sim.record, path)
        sim.step([[1, 0, 0, 0, 0]], ticks=100)
        rows = list(csv.reader(server("export", path, "--trace", "-").splitlines()[1:]))
        self.assertEqual(len(rows), 101 * 62)
        np.testing.assert_allclose(np.array([row[4:6] for row in rows[-62:]], float),
                                   np.vstack([sim.excavator_positions, sim.sheep_positions]),
                                   atol=0.02)

    def test_the_picture_has_each_thing_in_its_place(self):
        sim = muster.Simulation()
        picture = sim.render().astype(int)
        self.assertEqual(picture.shape, (426, 640, 3))

        def at(x, y):
            return picture[int(213 - y * 640 / 120), int(320 + x * 640 / 120)]

        self.assertGreater(min(at(*position).min() for position in sim.sheep_positions), 200)
        self.assertEqual([at(33, -21).argmax(), at(33, 21).argmax(), at(42, 4).argmax()], [2, 1, 0])
        self.assertGreater(at(*sim.excavator_positions[0]) @ [1, 0, -1], 150)


if __name__ == "__main__":
    unittest.main()

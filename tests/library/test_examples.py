"""Runs the README's Python, and the examples that need no Gymnasium."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def python(*arguments):
    return subprocess.check_output([sys.executable, *arguments], encoding="utf-8", cwd="/")


class ExamplesTest(unittest.TestCase):
    def test_the_readme_brings_the_flock_home(self):
        [code] = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)
        self.assertRegex(python("-c", code), r"^60 \d+")

    def test_stromboms_controller_and_the_bot_both_herd(self):
        said = python(ROOT / "docs/examples/strombom.py")
        ours, bots = map(int, re.findall(r"won (\d+) of 20", said))
        self.assertTrue(ours >= 10 and bots == 20, said)

    def test_the_sweep_finds_that_cohesion_helps_and_plots_it(self):
        with tempfile.TemporaryDirectory() as folder:
            said = python(ROOT / "docs/examples/sweep.py", f"{folder}/a.png")
            self.assertEqual(Path(folder, "a.png").read_bytes()[1:4], b"PNG")
        medians = [float(time) for time in re.findall(r"median (\S+) s", said)]
        self.assertGreater(medians[0], 1.2 * min(medians), said)


if __name__ == "__main__":
    unittest.main()

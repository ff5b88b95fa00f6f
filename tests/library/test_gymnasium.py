"""muster/Herd-v0, against the real Gymnasium."""
import json
import os
import pickle
import re
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env

import muster

ID = "muster/Herd-v0"
SHORT = {"scenario": "lesson", "ticks": 7, "set": {"scenario.time_limit": 3}}


def play(env, policy, **reset):
    env.reset(**reset)
    total, terminated, truncated = 0, False, False
    while not (terminated or truncated):
        observation, reward, terminated, truncated, info = env.step(policy())
        assert observation in env.observation_space
        total += reward
    return total, terminated, truncated, info


class GymnasiumTest(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error")

    def test_check_env_passes_with_no_warning(self):
        for scenario in "paddock", "rivals", "arc":
            check_env(gymnasium.make(ID, scenario=scenario, render_mode="rgb_array").unwrapped)

    def test_the_bot_wins_with_the_documented_return_and_the_episode_is_recorded(self):
        env = gymnasium.make(ID, scenario="lesson", ticks=3)
        route = muster.Simulation("lesson", seed=4).sheep_routes[:, 2].mean()
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/a.mrec"
            total, terminated, truncated, info = play(env, env.unwrapped.bot_action, seed=4,
                                                      options={"record": path})
            exported = json.loads(subprocess.check_output(
                [os.environ["SERVER"], "export", path, "--trace", f"{folder}/a.csv", "--json"]))
        self.assertEqual((terminated, truncated, info["home"]), (True, False, 16))
        self.assertAlmostEqual(total, 10 + 0.1 * route - 0.01 * info["tick"] / 30, 3)
        self.assertEqual((exported["ticks"], exported["damaged"]), (info["tick"] + 1, False))

    def test_the_time_limit_truncates_and_the_reward_can_be_replaced(self):
        env = gymnasium.make(ID, reward=lambda sim, info: sim.tick == info["tick"], **SHORT)
        total, terminated, truncated, info = play(env, env.action_space.sample)
        self.assertEqual((total, terminated, truncated, info["tick"]), (13, False, True, 90))

    def test_the_observation_is_as_documented(self):
        env = gymnasium.make(ID, ticks=150)
        env.reset(seed=1)
        observation, *_ = env.step([0.7, 0.05, 0, 0, 0])
        sim = env.unwrapped.simulation
        heading, routes = sim.excavator_headings[0], sim.sheep_routes
        turn = np.array([[np.cos(heading), -np.sin(heading)], [np.sin(heading), np.cos(heading)]])
        sheep = (sim.sheep_positions - sim.excavator_positions[0]) @ turn
        house = (sim.houses[0, :2] - sim.excavator_positions[0]) @ turn
        distances, last = np.linalg.norm(sheep, axis=1), routes[:, 2].argmax()
        offsets = [sheep.mean(axis=0), sheep[distances.argmin()], sheep[last], house]
        np.testing.assert_allclose(
            observation[:12].reshape(6, 2),
            [offset / (np.linalg.norm(offset) + 20) for offset in offsets]
            + [routes[:, :2].mean(axis=0) @ turn, routes[last, :2] @ turn], atol=1e-4)
        spread, route = np.sqrt(sheep.var(axis=0).sum()), routes[:, 2].mean()
        np.testing.assert_allclose(observation[23:27],
                                   [spread / (spread + 20), route / (route + 20), 0, 5 / 600],
                                   atol=1e-4)
        sectors = np.arctan2(sheep[:, 1], sheep[:, 0]) // (np.pi / 4) % 8
        np.testing.assert_allclose(
            observation[27:35],
            [1 - distances[sectors == i].min(initial=30) / 30 for i in range(8)], atol=1e-4)

        # The field's north edge is 4 m from the hull, and 80 degrees to the right.
        env = gymnasium.make(ID, set={"excavator first.position": (-40, 34.5),
                                      "excavator first.heading": 170})
        np.testing.assert_allclose(env.reset()[0][35:], [0, 0, 0, 0, 0, 0, 0.5, 0], atol=1e-4)

    def test_the_native_vector_environment_gives_what_single_ones_do(self):
        for extra in {}, {"reward": lambda sim, info: sim.tick + info["progress"],
                          "max_episode_steps": 5}:
            native = gymnasium.make_vec(ID, 5, threads=2, **SHORT, **extra)
            singles = gymnasium.make_vec(ID, 5, "sync", **SHORT, **extra)
            self.assertEqual(type(native).__name__, "HerdVectorEnv")
            self.assertEqual(native.metadata["autoreset_mode"], singles.metadata["autoreset_mode"])
            np.testing.assert_equal(native.reset(seed=7), singles.reset(seed=7))
            ends = 0
            for step in range(45):
                actions = native.action_space.sample()
                result = native.step(actions)
                np.testing.assert_equal(result, singles.step(actions))
                ends += result[3].sum()
                if step in (4, 12):  # when they have all just ended
                    mask = np.arange(5) % 2 == 0
                    np.testing.assert_equal(native.reset(options={"reset_mask": mask})[0],
                                            singles.reset(options={"reset_mask": mask})[0])
            self.assertGreaterEqual(ends, 10)

    def test_it_works_under_gymnasiums_wrappers_and_in_other_processes(self):
        envs = gymnasium.wrappers.vector.RecordEpisodeStatistics(
            gymnasium.make_vec(ID, 2, render_mode="rgb_array", **SHORT))
        envs.reset(seed=1)
        for _ in range(13):
            *_, info = envs.step(envs.unwrapped.bot_action())
        self.assertEqual(info["episode"]["l"].tolist(), [13, 13])
        self.assertEqual([frame.shape for frame in envs.render()], [(358, 640, 3)] * 2)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of forking with threads
            forked = gymnasium.make_vec(ID, 2, "async", **SHORT)
        np.testing.assert_equal(forked.reset(seed=3)[0], envs.reset(seed=3)[0])
        forked.close()
        copied = pickle.loads(pickle.dumps(envs.unwrapped))
        np.testing.assert_equal(copied.reset(seed=3)[0], envs.reset(seed=3)[0])

    def test_misuse_raises(self):
        for env in gymnasium.make(ID).unwrapped, gymnasium.make_vec(ID, 3):
            env.reset(seed=1)
            action = env.action_space.sample()
            self.assertRaisesRegex(ValueError, "shape", env.step, action[..., :2])
            self.assertRaisesRegex(ValueError, "NaN", env.step, action * np.nan)
            self.assertWarnsRegex(UserWarning, "recrod", env.reset, options={"recrod": "a.mrec"})
            env.close()
            self.assertRaisesRegex(ValueError, "closed", env.step, action)
            self.assertRaisesRegex(ValueError, "closed", env.reset)
        self.assertRaisesRegex(ValueError, "at least 1", gymnasium.make_vec, ID, 0)
        self.assertRaisesRegex(ValueError, "65536", gymnasium.make_vec, ID, 10**6)
        self.assertRaisesRegex(MemoryError, "GB", gymnasium.make_vec, ID, 60_000, scenario="crowd",
                               sheep=400_000)
        self.assertRaisesRegex(ValueError, "ticks", gymnasium.make, ID, ticks=0)
        self.assertRaisesRegex(TypeError, "drivers", gymnasium.make, ID, drivers=2)

    def test_the_manuals_examples_run(self):
        manual = (Path(__file__).parents[2] / "docs/library.md").read_text("utf-8")
        blocks = re.findall(r"```python\n(.*?)```", manual, re.S)
        self.assertGreater(len(blocks), 1)
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            exec("\n".join(blocks), {})
            os.chdir("/")


if __name__ == "__main__":
    unittest.main()

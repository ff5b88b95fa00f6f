"""muster/Herd-v0: one excavator brings the flock home. The library does all the arithmetic."""
# mypy: allow-subclassing-any
import struct
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box
from gymnasium.utils import EzPickle, seeding
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from muster._library import (CONTROLS, MAX_SEED, OBSERVATION_SIZE, TRANSITION, Batch, Floats,
                             StrPath, copy_controls, lib, whole)
from muster.simulation import Simulation

Info = dict[str, Any]
Flags = NDArray[np.bool_]
Reward = Callable[[Simulation, Info], float]

_INFO_KEYS = ("tick", "home", "arrived", "progress")
_unpack_transition = struct.Struct("qiiff??").unpack_from


class _Worlds:
    """A batch of worlds with one driver each, and the arrays that the library steps them by."""

    def __init__(self, count: int, scenario: StrPath | None, ticks: int, reward: Reward | None,
                 render_mode: str | None, options: dict[str, Any]) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ValueError(f"render_mode must be 'rgb_array' or None, not {render_mode!r}")
        if reward is not None and not callable(reward):
            raise TypeError(f"reward must be a function of (simulation, info), not {reward!r}")
        for name in options.keys() - {"bots", "set", "sheep", "skill", "text", "threads"}:
            raise TypeError(f"muster/Herd-v0 has no argument {name!r}")
        self.ticks = whole("ticks", ticks, low=1)
        self.batch = Batch(count, scenario, drivers=1, **options)
        self.simulations = tuple(Simulation._of(self.batch, index) for index in range(count))
        self.controls = np.zeros((count, CONTROLS), np.float32)
        self.seeds = np.full(count, -1, np.int64)  # a world that has one is reset, not stepped
        self.observations = np.zeros((count, OBSERVATION_SIZE), np.float32)
        self.transitions = np.zeros(count, TRANSITION)
        self._arrays = (self.seeds.ctypes.data, self.observations.ctypes.data,
                        self.transitions.ctypes.data, self.batch.error)
        self._controls_address = self.controls.ctypes.data

    def step(self) -> None:
        if not lib.muster_batch_step(self.batch.handle(), self._controls_address, self.ticks,
                                     *self._arrays):
            self.batch.fail()

    def reset(self, seeds: ArrayLike, paths: Sequence[StrPath | None]) -> None:
        """Resets each world whose seed is not -1, and records each that has a path."""
        self.seeds[:] = seeds
        is_done = lib.muster_batch_step(self.batch.handle(), None, 0, *self._arrays)
        self.seeds[:] = -1
        if not is_done:
            self.batch.fail()
        for simulation, path in zip(self.simulations, paths):
            if path is not None:
                simulation.record(path)


def _round_seed(seed: int | None, random: np.random.Generator) -> int:
    """A given seed is the round's own, so that `simulate --seed` starts the same round."""
    return int(random.integers(MAX_SEED)) if seed is None else seed & MAX_SEED


def _check_options(options: Info | None, *known: str) -> Info:
    for name in (options or {}).keys() - known:
        warnings.warn(f"reset ignores the option {name!r}; it has {known}", stacklevel=3)
    return options or {}


def _box(size: int) -> Box:
    return Box(-1, 1, (size,), np.float32)


class HerdEnv(gymnasium.Env[Floats, Floats], EzPickle):
    """Make it by gymnasium.make("muster/Herd-v0").

    ticks: of 1/30 s in each step
    reward: a function of (simulation, info), in place of the built-in reward
    options: bots, set, sheep, skill, text and threads, as for Simulation
    """

    metadata = {"render_modes": ["rgb_array"], "render_fps": 30}

    def __init__(self, scenario: StrPath | None = None, *, ticks: int = 1,
                 reward: Reward | None = None, render_mode: str | None = None,
                 **options: Any) -> None:
        EzPickle.__init__(self, scenario, ticks=ticks, reward=reward, render_mode=render_mode,
                          **options)
        self._worlds = _Worlds(1, scenario, ticks, reward, render_mode, options)
        self._action = self._worlds.controls[0]
        self._observation = self._worlds.observations[0]
        self._transition = self._worlds.transitions.data
        self._reward = reward
        self.simulation = self._worlds.simulations[0]
        self.action_space, self.observation_space = _box(CONTROLS), _box(OBSERVATION_SIZE)
        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": 30 / ticks}

    def _outcome(self) -> tuple[Floats, float, bool, bool, Info]:
        tick, home, arrived, progress, reward, won, timed_out = _unpack_transition(self._transition)
        return (self._observation.copy(), reward, won, timed_out,
                {"tick": tick, "home": home, "arrived": arrived, "progress": progress})

    def reset(self, *, seed: int | None = None,
              options: Info | None = None) -> tuple[Floats, Info]:
        """With options={"record": path}, it saves the episode for `muster --replay`."""
        super().reset(seed=seed)
        path = _check_options(options, "record").get("record")
        with self._worlds.batch.lock:
            self._worlds.reset([_round_seed(seed, self.np_random)], [path])
            observation, *_, info = self._outcome()
        return observation, info

    def step(self, action: ArrayLike) -> tuple[Floats, float, bool, bool, Info]:
        with self._worlds.batch.lock:
            copy_controls(self._action, action)
            self._worlds.step()
            observation, reward, terminated, truncated, info = self._outcome()
        if self._reward:
            reward = float(self._reward(self.simulation, info))
        if terminated or truncated:
            self.simulation._warn()
        return observation, reward, terminated, truncated, info

    def bot_action(self) -> Floats:
        """What the built-in bot would do now: the baseline."""
        action: Floats = self.simulation.bot_controls()[0]
        return action

    def render(self) -> Any:
        return self.simulation.render() if self.render_mode else None

    def close(self) -> None:
        self.simulation.close()


class HerdVectorEnv(VectorEnv[Floats, Floats, NDArray[Any]], EzPickle):
    """Make it by gymnasium.make_vec("muster/Herd-v0", num_envs=64).

    It gives what as many HerdEnv would, from one call into the library. `threads` is for all the
    worlds together, and by default up to one for each core.
    """

    metadata = {**HerdEnv.metadata, "autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(self, num_envs: int = 1, scenario: StrPath | None = None, *, ticks: int = 1,
                 reward: Reward | None = None, render_mode: str | None = None,
                 max_episode_steps: int | None = None, **options: Any) -> None:
        EzPickle.__init__(self, num_envs, scenario, ticks=ticks, reward=reward,
                          render_mode=render_mode, max_episode_steps=max_episode_steps, **options)
        self.num_envs = num_envs = whole("num_envs", num_envs, low=1)
        self._last_tick = (None if max_episode_steps is None
                           else whole("max_episode_steps", max_episode_steps, low=1) * ticks)
        self._worlds = _Worlds(num_envs, scenario, ticks, reward, render_mode, options)
        self._reward = reward
        self._randoms = [seeding.np_random()[0] for _ in range(num_envs)]
        self._has_seeds = False
        self._fields = {name: self._worlds.transitions[name] for name in TRANSITION.names or ()}
        everywhere = np.ones(num_envs, np.bool_)
        everywhere.flags.writeable = False
        self._masks = {f"_{key}": everywhere for key in _INFO_KEYS}
        self.simulations = self._worlds.simulations
        self.single_action_space = _box(CONTROLS)
        self.single_observation_space = _box(OBSERVATION_SIZE)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.render_mode = render_mode
        self.metadata = {**self.metadata, "render_fps": 30 / ticks}

    def _info(self) -> Info:
        info: Info = self._masks.copy()
        for key in _INFO_KEYS:
            info[key] = self._fields[key].copy()
        return info

    def _for_each(self, name: str, values: Any) -> list[Any]:
        if np.shape(values) != (self.num_envs,):
            raise ValueError(f"{name} must have one item for each of {self.num_envs} environments")
        return list(values)

    def reset(self, *, seed: int | Sequence[int | None] | None = None,
              options: Info | None = None) -> tuple[Floats, Info]:
        """Environment i takes seed + i. The options may have a "reset_mask", and in "record", a
        path or None for each environment."""
        count, options = self.num_envs, _check_options(options, "record", "reset_mask")
        if seed is None or isinstance(seed, (int, np.integer)):
            seed = None if seed is None else int(seed)
            super().reset(seed=seed)
            seed = [None if seed is None else seed + index for index in range(count)]
        given = self._for_each("seed", seed)
        mask = self._for_each("reset_mask", options.get("reset_mask", [True] * count))
        paths = self._for_each("record", options.get("record", [None] * count))
        with self._worlds.batch.lock:
            pending = self._worlds.seeds.copy()  # drawn already, for the episodes that have ended
            for index in np.flatnonzero(mask):
                if given[index] is not None:
                    given[index] = whole("seed", given[index], high=2**128)
                    self._randoms[index] = seeding.np_random(given[index])[0]
                if given[index] is not None or pending[index] < 0:
                    pending[index] = _round_seed(given[index], self._randoms[index])
            self._worlds.reset(np.where(mask, pending, -1), paths)
            self._worlds.seeds[:] = np.where(mask, -1, pending)
            return self._worlds.observations.copy(), self._info()

    def step(self, actions: ArrayLike) -> tuple[Floats, NDArray[np.float64], Flags, Flags, Info]:
        worlds, fields = self._worlds, self._fields
        with worlds.batch.lock:
            copy_controls(worlds.controls, actions)
            worlds.step()
            rewards, info = fields["reward"].astype(np.float64), self._info()
            terminated, truncated = fields["terminated"].copy(), fields["truncated"].copy()
            if self._last_tick:
                truncated |= info["tick"] >= self._last_tick
            if self._has_seeds:
                worlds.seeds[:] = -1
            self._has_seeds = bool(np.count_nonzero(terminated) or np.count_nonzero(truncated))
            if self._has_seeds:
                for index in np.flatnonzero(terminated | truncated):
                    worlds.seeds[index] = _round_seed(None, self._randoms[index])
                    self.simulations[index]._warn()
            if self._reward:
                columns = zip(*(info[key].tolist() for key in _INFO_KEYS))
                for index, row in enumerate(columns):
                    if row[0] > 0:  # the step that resets has no reward
                        rewards[index] = self._reward(self.simulations[index],
                                                      dict(zip(_INFO_KEYS, row)))
            return worlds.observations.copy(), rewards, terminated, truncated, info

    def bot_action(self) -> Floats:
        """What the built-in bot would do now, in each environment: the baseline."""
        return np.concatenate([simulation.bot_controls() for simulation in self.simulations])

    def render(self) -> Any:
        return tuple(each.render() for each in self.simulations) if self.render_mode else None

    def close_extras(self, **kwargs: Any) -> None:
        self._worlds.batch.close()

    def __del__(self) -> None:
        """The batch frees itself. Gymnasium 1.2 would close it here, under an unpickled copy."""

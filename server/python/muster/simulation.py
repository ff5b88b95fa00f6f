"""One round, stepped by the caller."""
import warnings
from collections.abc import Mapping
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from muster import _picture
from muster._library import (CONTROLS, MAX_SEED, Batch, Floats, State, StrPath, c_text,
                             copy_controls, lib, whole)

# Each MusterArray, and the length of its rows.
(_POSITIONS, _VELOCITIES, _TRIBES, _ROUTES, _EXCAVATORS, _HOUSES,
 _OBSTACLE_EDGES) = enumerate((2, 2, 1, 3, 9, 4, 8))

_SHEEP_STEPS_PER_CALL = 200_000  # Python notices Ctrl-C only between calls


class Simulation:
    """One round of a scenario. Units are metres, seconds and radians, and a tick is 1/30 s.

    Each array is a fresh float32 copy. Sheep are in order of id, and NaN once home. The drivers
    come first among the excavators.
    """

    def __init__(self, scenario: StrPath | None = None, *, seed: int | None = None,
                 drivers: int = 1, bots: int = 0, set: Mapping[str, object] | None = None,
                 sheep: int | None = None, skill: str = "hard", text: str | None = None,
                 threads: int = 0) -> None:
        """Raises ValueError for a bad scenario, with the file and line.

        scenario: a built-in name or a path; "paddock" by default
        seed: the scenario's by default
        drivers: how many excavators `step` controls
        bots, skill: how many the built-in bot drives, and how well: "easy", "normal" or "hard"
        set: overrides, such as {"fear.weight": 2}
        sheep: this many sheep; the map grows to keep the density
        text: a scenario file's text, which `scenario` then only names
        threads: for a large flock; 0 chooses by its size
        """
        self._attach(Batch(1, scenario, seed=seed, drivers=drivers, bots=bots, set=set, sheep=sheep,
                           skill=skill, text=text, threads=threads), 0)

    @classmethod
    def _of(cls, batch: Batch, index: int) -> "Simulation":
        simulation = cls.__new__(cls)
        simulation._attach(batch, index)
        return simulation

    def _attach(self, batch: Batch, index: int) -> None:
        self._batch = batch
        self._address: int = lib.muster_batch_world(batch.handle(), index)
        self._controls = np.zeros((batch.drivers, CONTROLS), np.float32)
        self._controls_address = self._controls.ctypes.data
        self._ticks_per_call = max(_SHEEP_STEPS_PER_CALL // (self.sheep + 100), 1)
        self._ground: _picture.Picture | None = None
        self._warn(stacklevel=4)

    def _world(self) -> int:
        self._batch.handle()
        return self._address

    def _warn(self, stacklevel: int = 3) -> None:
        with self._batch.lock:
            while lib.muster_world_take_warning(self._world(), self._batch.error):
                warnings.warn(self._batch.message(), stacklevel=stacklevel)

    def _state(self) -> State:
        with self._batch.lock:
            state: State = lib.muster_world_state(self._world())
        return state

    def _read(self, which: tuple[int, int]) -> Floats:
        array, columns = which
        with self._batch.lock:
            size = (self.sheep * columns if array <= _ROUTES[0]
                    else lib.muster_world_read(self._world(), array, None, 0))
            rows = np.empty((size // columns, columns), np.float32)
            lib.muster_world_read(self._world(), array, rows.ctypes.data, size)
        return rows

    def step(self, controls: ArrayLike | None = None, ticks: int = 1) -> None:
        """Holds the controls for that many ticks, or until the round ends, and stands still after.

        There is a row for each driver: drive, steer, swing and lift, which are clamped to -1 to 1,
        and horn, 0 or 1. With None, every lever is at rest.
        """
        ticks = whole("ticks", ticks, high=MAX_SEED)
        batch = self._batch
        with batch.lock:
            if controls is not None:
                copy_controls(self._controls, controls)
            address = None if controls is None else self._controls_address
            while True:
                part = min(ticks, self._ticks_per_call)
                if not lib.muster_world_step(self._world(), address, part, batch.error):
                    batch.fail()
                ticks -= part
                if ticks == 0 or self.finished:
                    break
        self._warn()

    def reset(self, seed: int | None = None) -> None:
        """Goes back to tick 0, as if made with this seed; by default, with the same one again."""
        seed = self.seed if seed is None else whole("seed", seed, high=MAX_SEED)
        with self._batch.lock:
            if not lib.muster_world_reset(self._world(), seed, self._batch.error):
                self._batch.fail()

    def bot_controls(self) -> Floats:
        """What the built-in bot would do now in each driver's place, ready for `step`."""
        controls = np.empty_like(self._controls)
        with self._batch.lock:
            if not lib.muster_world_ask_bot(self._world(), controls.ctypes.data, self._batch.error):
                self._batch.fail()
        return controls

    def record(self, path: StrPath | None) -> None:
        """Records to a new file, for `muster --replay`, until the round ends, or `reset`, `close`
        or `record(None)`. Raises OSError if the file exists."""
        with self._batch.lock:
            if not lib.muster_world_record(self._world(), c_text("path", path), self._batch.error):
                self._batch.fail()

    def render(self) -> NDArray[np.uint8]:
        """The field from above, as RGB rows, with y upwards."""
        with self._batch.lock:
            if self._ground is None:
                self._ground = _picture.draw_ground(self.size, self.obstacle_edges, self.houses)
            return _picture.draw_bodies(self._ground, self.sheep_positions, self.sheep_tribes,
                                        self._read(_EXCAVATORS))

    def close(self) -> None:
        """Frees the world. Any later use raises ValueError."""
        self._batch.close()

    def __enter__(self) -> "Simulation":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        self._batch.__reduce__()

    @property
    def seed(self) -> int:
        return int(self._state().seed)

    @property
    def tick(self) -> int:
        return int(self._state().tick)

    @property
    def sheep(self) -> int:
        """How many there are, out or home."""
        return int(self._state().sheep)

    @property
    def home(self) -> int:
        return int(self._state().home)

    @property
    def finished(self) -> bool:
        """Whether the round has ended, by a win or by its time limit."""
        return bool(self._state().outcome)

    @property
    def outcome(self) -> str:
        """One of "running", "all_home" and "time_up"."""
        return ("running", "all_home", "time_up")[int(self._state().outcome)]

    @property
    def winner(self) -> str | None:
        """In versus, "red" or "blue". None for a draw, or until the end."""
        return (None, "red", "blue")[int(self._state().winner)]

    @property
    def hash(self) -> str:
        """16 hexadecimal digits over every sheep and excavator, as `simulate` prints them."""
        with self._batch.lock:
            return f"{lib.muster_world_hash(self._world()):016x}"

    @property
    def size(self) -> tuple[float, float]:
        """The width and height of the field, whose centre is the origin."""
        state = self._state()
        return state.width, state.height

    @property
    def sheep_positions(self) -> Floats:
        return self._read(_POSITIONS)

    @property
    def sheep_velocities(self) -> Floats:
        return self._read(_VELOCITIES)

    @property
    def sheep_tribes(self) -> NDArray[np.int32]:
        """0 for none, 1 for red and 2 for blue."""
        return self._read(_TRIBES)[:, 0].astype(np.int32)

    @property
    def sheep_routes(self) -> Floats:
        """The way home, round obstacles: direction x, y, and length, infinite if there is none."""
        return self._read(_ROUTES)

    @property
    def excavator_positions(self) -> Floats:
        return self._read(_EXCAVATORS)[:, 0:2].copy()

    @property
    def excavator_velocities(self) -> Floats:
        return self._read(_EXCAVATORS)[:, 2:4].copy()

    @property
    def excavator_headings(self) -> Floats:
        """Counter-clockwise from +x."""
        return self._read(_EXCAVATORS)[:, 4].copy()

    @property
    def excavator_tribes(self) -> NDArray[np.int32]:
        return self._read(_EXCAVATORS)[:, 7].astype(np.int32)

    @property
    def excavator_scores(self) -> NDArray[np.int32]:
        return self._read(_EXCAVATORS)[:, 8].astype(np.int32)

    @property
    def houses(self) -> Floats:
        """A row for each: x, y, radius, tribe."""
        return self._read(_HOUSES)

    @property
    def obstacle_edges(self) -> Floats:
        """A row for each: x0, y0, x1, y1, radius, the obstacle's index, its shape (0 circle,
        1 polygon, 2 line) and its look (0 tree, 1 fence, 2 pond, 3 rock)."""
        return self._read(_OBSTACLE_EDGES)

"""muster.h for ctypes, and the one class that owns what it allocates."""
import atexit
import ctypes
import operator
import os
import threading
import weakref
from collections.abc import Iterable, Mapping
from ctypes import c_bool, c_char_p, c_float, c_int, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float32]
StrPath = str | os.PathLike[str]

MAX_INT, MAX_SEED = 2**31 - 1, 2**63 - 1
CONTROLS, OBSERVATION_SIZE = 5, 43
TRANSITION = np.dtype([("tick", "i8"), ("home", "i4"), ("arrived", "i4"), ("progress", "f4"),
                       ("reward", "f4"), ("terminated", "?"), ("truncated", "?")], align=True)


class Error(ctypes.Structure):
    _fields_ = [("code", c_int), ("text", ctypes.c_char * 1020)]


class WorldDef(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("scenario", c_char_p), ("text", c_char_p),
                ("set", ctypes.POINTER(c_char_p)), ("skill", c_char_p), ("simd", c_char_p),
                ("seed", c_int64), ("sheep", c_int), ("drivers", c_int), ("bots", c_int),
                ("threads", c_int)]


class State(ctypes.Structure):
    _fields_ = [("seed", c_int64), ("tick", c_int64), ("sheep", c_int), ("home", c_int),
                ("outcome", c_int), ("winner", c_int), ("width", c_float), ("height", c_float),
                ("reserved", c_int64 * 8)]


def _load() -> ctypes.CDLL:
    library = ctypes.CDLL(str(Path(__file__).with_name("libmuster.so")))
    pointer = c_void_p
    signatures: dict[str, list[Any]] = {  # the result, then the arguments
        "version": [c_char_p],
        "world_reset": [c_bool, pointer, c_int64, pointer],
        "world_step": [c_bool, pointer, pointer, c_int, pointer],
        "world_ask_bot": [c_bool, pointer, pointer, pointer],
        "world_record": [c_bool, pointer, c_char_p, pointer],
        "world_take_warning": [c_bool, pointer, pointer],
        "world_state": [State, pointer],
        "world_hash": [c_uint64, pointer],
        "world_read": [c_size_t, pointer, c_int, pointer, c_size_t],
        "batch_create": [pointer, pointer, c_int, pointer],
        "batch_destroy": [None, pointer],
        "batch_world": [pointer, pointer, c_int],
        "batch_step": [c_bool, pointer, pointer, c_int, pointer, pointer, pointer, pointer],
    }
    for name, (result, *arguments) in signatures.items():
        function = getattr(library, f"muster_{name}")
        function.restype, function.argtypes = result, arguments
    return library


lib = _load()
VERSION: str = lib.muster_version().decode()


def whole(name: str, value: SupportsIndex, low: int = 0, high: int = MAX_INT) -> int:
    """Checks an integer, which ctypes would cut to size without a word."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not low <= number <= high:
        raise ValueError(f"{name} is {number}, but must be "
                         + (f"at least {low}" if number < low else f"at most {high}"))
    return number


def c_text(name: str, text: StrPath | None) -> bytes | None:
    if text is not None and not isinstance(text, (str, bytes, os.PathLike)):
        raise TypeError(f"{name} must be a string, not {text!r}")
    encoded = None if text is None else os.fsencode(text)
    if encoded and b"\0" in encoded:
        raise ValueError(f"{name} has a NUL character")
    return encoded


def copy_controls(target: Floats, controls: ArrayLike) -> None:
    """Copies without broadcasting. The library refuses NaN."""
    array = np.asarray(controls)
    if array.shape != target.shape and (array.size > 0 or target.size > 0):
        raise ValueError(f"the controls have shape {array.shape}, but must have {target.shape}: "
                         "drive, steer, swing, lift and horn for each driver")
    if array.dtype.kind not in "biuf":
        raise ValueError(f"the controls must be real numbers, but have dtype {array.dtype}")
    if array.size > 0:
        target[...] = array


def _scenario_value(value: object) -> str:
    """As a scenario file writes it: True is "yes", and [(1, 2), (3, 4)] is "1 2, 3 4"."""
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, (list, tuple, np.ndarray)):
        items = np.asarray(value)
        if items.ndim > 0:
            return (", " if items.ndim > 1 else " ").join(map(_scenario_value, items))
    return str(value)


class Batch:
    """A MusterBatch. Hold `lock` for every call into the library, as a call releases the GIL."""

    def __init__(self, count: int, scenario: StrPath | None = None, *, seed: int | None = None,
                 drivers: int = 1, bots: int = 0, set: Mapping[str, object] | None = None,
                 sheep: int | None = None, skill: str = "hard", text: str | None = None,
                 threads: int = 0) -> None:
        self._handle: int | None = None
        self._count = count
        self._why_closed = "the simulation is closed"
        self.lock = threading.RLock()
        self._error = Error()
        self.error = ctypes.addressof(self._error)
        if not isinstance(set, Mapping | None):
            raise TypeError(f"set must be a dict, such as {{'fear.weight': 2}}, not {set!r}")
        overrides: Iterable[tuple[str, object]] = (set or {}).items()
        sets = [c_text("set", f"{key}={_scenario_value(value)}") for key, value in overrides]
        definition = WorldDef(
            ctypes.sizeof(WorldDef), c_text("scenario", scenario), c_text("text", text),
            (c_char_p * (len(sets) + 1))(*sets), c_text("skill", skill), None,
            -1 if seed is None else whole("seed", seed, high=MAX_SEED),
            0 if sheep is None else whole("sheep", sheep, low=1),
            whole("drivers", drivers), whole("bots", bots), whole("threads", threads))
        self.drivers: int = definition.drivers
        self._handle = lib.muster_batch_create(ctypes.byref(definition), count, self.error)
        if not self._handle:
            self.fail()
        _batches.add(self)

    def handle(self) -> int:
        if not self._handle:
            raise ValueError(self._why_closed)
        return self._handle

    def message(self) -> str:
        return str(self._error.text, errors="replace")

    def fail(self) -> NoReturn:
        raise {2: OSError, 3: MemoryError}.get(self._error.code, ValueError)(self.message())

    def close(self) -> None:
        """Raises OSError if the end of a recording could not be written."""
        with self.lock:
            handle, self._handle = self._handle, None
            if handle:
                worlds = (lib.muster_batch_world(handle, index) for index in range(self._count))
                are_saved = [lib.muster_world_record(world, None, self.error) for world in worlds]
                lib.muster_batch_destroy(handle)
                if not all(are_saved):
                    self.fail()

    __del__ = close

    def __reduce__(self) -> NoReturn:
        raise TypeError("a simulation cannot be pickled or copied; make another with the same "
                        "arguments, and repeat its steps")

    def recover_from_fork(self) -> None:
        if self.lock.acquire(blocking=False):
            self.lock.release()
        else:
            self.lock, self._handle = threading.RLock(), None
            self._why_closed = "another thread was using the simulation when the process forked"


def _recover_from_fork() -> None:
    for batch in list(_batches):
        batch.recover_from_fork()


@atexit.register
def _finish_recordings() -> None:
    for batch in list(_batches):
        batch.close()


_batches: "weakref.WeakSet[Batch]" = weakref.WeakSet()
os.register_at_fork(after_in_child=_recover_from_fork)

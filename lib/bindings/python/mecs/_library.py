"""Loads the library, and carries calls, handles, arrays and failures between it and Python.

The library is the file that MECS_LIBRARY names, or the package's own, or the one on the loader's path.
"""

from __future__ import annotations

import ctypes
import operator
import os
import sys
import threading
import weakref
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_int32, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Callable, Iterator, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _structs

Reals = NDArray[np.float64]
Records = NDArray[np.void]
Particles = Records
_T = TypeVar("_T")


def _load() -> tuple[ctypes.CDLL, ctypes.CDLL]:
    name, loops = (("libmecs.1.dylib", "libmecs-python.dylib") if sys.platform == "darwin"
                   else ("libmecs.so.1", "libmecs-python.so"))
    own = Path(__file__).with_name(name)
    path = os.environ.get("MECS_LIBRARY") or (str(own) if own.exists() else name)
    beside = [p for p in (Path(path).resolve().with_name(loops), own.with_name(loops)) if os.sep in path and p.exists()]
    try:
        return ctypes.CDLL(path), ctypes.CDLL(str(beside[0]) if beside else loops)
    except OSError as error:
        raise ImportError(f"{error}: put the folder of {name} in LD_LIBRARY_PATH, or its path in MECS_LIBRARY") from None


library, loops = _load()
library.mecs_version.restype = c_char_p
for _name in ("reader_run", "reader_sample", "qcd_kernel_sized", "photon_kernel"):
    getattr(library, "mecs_" + _name).restype = c_void_p
for _name in ("shower", "sampler", "correction"):
    getattr(library, f"mecs_{_name}_count").restype = c_uint64
loops.mecs_batch_info_size.restype = loops.mecs_batch_measure.restype = c_size_t
version: str = library.mecs_version().decode()
if loops.mecs_batch_info_size() != _structs.INFO.itemsize:
    raise ImportError("libmecs-python is of another release than this package")


class Error(RuntimeError):
    """A failure of the library, with its message and its mecs_status."""

    status = 0


_thread = threading.local()


def call(name: str, *arguments: Any) -> None:
    """Calls a function whose last argument is its error. Raises what a callback raised, if one did."""
    error, outer = _structs.Error(), getattr(_thread, "raised", None)
    _thread.raised = None
    try:
        status = getattr(loops if name.startswith("batch_") else library, "mecs_" + name)(*arguments, byref(error))
        if _thread.raised is not None:
            raise _thread.raised
    finally:
        _thread.raised = outer
    if status != 0:
        failure = Error(error.message.decode(errors="replace"))
        failure.status = status
        raise failure


class Keeper(list[object]):
    """Keeps alive all that a C struct points to."""

    def address(self, thing: Any) -> int:
        self.append(thing)
        return int(thing.ctypes.data) if isinstance(thing, np.ndarray) else ctypes.addressof(thing)

    def handle(self, owner: Any, kind: type) -> int | None:
        return None if owner is None else self.addresses([owner], kind)[0]

    def addresses(self, owners: Any, kind: type) -> list[int]:
        handles = [expect(owner, kind)._handle for owner in owners]
        self.append(handles)
        return [handle.address for handle in handles]

    def array(self, addresses: list[int]) -> tuple[int, int]:
        return self.address(np.array(addresses, np.uintp)), len(addresses)

    def callback(self, given: object, arguments: int, function: Callable[..., object]) -> int | None:
        """`function` gets the arguments after `user`, as whole numbers. It stands for `given`, which may be None."""
        if given is None:
            return None
        if not callable(given):
            raise TypeError(f"a function is needed, not {given!r}")

        def guarded(_: int, *values: int) -> int:
            try:
                if getattr(_thread, "raised", None) is None:
                    function(*values)
                    return 0
            except BaseException as failure:  # it cannot pass through C
                _thread.raised = failure
            return 1

        made = ctypes.CFUNCTYPE(c_int32, *[c_size_t] * (1 + arguments))(guarded)
        self.append(made)
        return ctypes.cast(made, c_void_p).value


class Held:
    """Memory of C's. It cannot be pickled, and a copy is the thing itself."""

    def __deepcopy__(self: _T, memo: object) -> _T:
        return self

    def __copy__(self: _T) -> _T:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("this object of mecs cannot be pickled: make one in each process")


class Handle(Held):
    """Owns a handle, and what that needs. At exit nothing is freed, since a thread may still be using it."""

    def __init__(self, kind: str, *arguments: Any, needs: object = None) -> None:
        self._as_parameter_ = pointer = c_void_p()
        call(kind + "_create", *arguments, byref(pointer))
        self.address = int(pointer.value or 0)
        self._lock, self._is_busy = threading.RLock(), False
        destroy = getattr(library, f"mecs_{kind}_destroy")
        self._needs = needs
        weakref.finalize(self, destroy, pointer).atexit = False

    @contextmanager
    def alone(self) -> Iterator[Handle]:
        """For a handle that belongs to one thread at a time."""
        with self._lock:
            if self._is_busy:
                raise Error("an object cannot be used from within its own callback")
            self._is_busy = True
            try:
                yield self
            finally:
                self._is_busy = False


class Struct(Held):
    """A plug-in's struct, with what that points to."""

    def __init__(self, struct: Any, needs: object) -> None:
        self.struct, self._needs, self.address = struct, needs, ctypes.addressof(struct)


def sized(kind: Any, **fields: Any) -> Any:
    return kind(size=ctypes.sizeof(kind), **fields)


def expect(thing: object, kind: type) -> Any:
    if not isinstance(thing, kind):
        raise TypeError(f"a mecs.{kind.__name__} is needed, not {type(thing).__name__}")
    return thing


def choose(name: str, word: object) -> int:
    words = _structs.WORDS[name]
    if not isinstance(word, str) or word not in words:
        raise ValueError(f"{name}={word!r} is none of {words}")
    return words.index(word)


def whole(name: str, value: Any) -> int:
    """Takes 1e6 too."""
    number = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    if not 0 <= number < 2**63:
        raise ValueError(f"{name} is {number}, but must lie between 0 and 2^63")
    return number


def seeded(seed: int) -> Any:
    return _structs.Random(operator.index(seed) % 2**64)


def counters(kind: str, handles: list[Handle]) -> dict[str, int]:
    count = getattr(library, f"mecs_{kind}_count")
    return {name: sum(count(handle, k) for handle in handles) for k, name in enumerate(_structs.WORDS["counter"])}


def pointer(array: NDArray[Any] | None) -> c_void_p:
    """It keeps its array alive."""
    return c_void_p() if array is None else array.ctypes.data_as(c_void_p)


def fetch(address: int | None, count: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A copy, which a callback may keep."""
    array = np.empty(count, dtype)
    ctypes.memmove(array.ctypes.data, address or 0, array.nbytes)
    return array


def store(address: int, shape: int | tuple[int, ...], values: ArrayLike, dtype: DTypeLike = np.float64) -> None:
    """Gives C a callback's result. One number stands for all."""
    if values is None:
        raise TypeError("a callback returned None")
    array = np.empty(shape, dtype)
    array[...] = values
    ctypes.memmove(address, array.ctypes.data, array.nbytes)


def of_arrays(keeper: Keeper, function: Callable[..., ArrayLike] | None, inputs: int) -> int | None:
    """A callback that has a count, that many arrays, and one for its results."""

    def value(count: int, *arrays: int) -> None:
        assert function is not None
        store(arrays[-1], count, function(*(fetch(array, count) for array in arrays[:-1])))

    return keeper.callback(function, inputs + 2, value)


def of_records(keeper: Keeper, function: Callable[[Records], ArrayLike] | None, given: DTypeLike,
               result: DTypeLike) -> int | None:
    """A callback that has a count, an array of structs, and one for its results."""

    def value(count: int, records: int, results: int) -> None:
        assert function is not None
        store(results, count, function(fetch(records, count, given)), result)

    return keeper.callback(function, 3, value)


def map_reals(name: str, handle: Handle, *given: ArrayLike, row: tuple[int, ...] = ()) -> Reals:
    """Calls a function from arrays to an array, with NumPy's broadcasting."""
    arrays = [np.array(array, np.float64, order="C") for array in np.broadcast_arrays(*given)]
    result = np.empty(arrays[0].shape + row)
    call(name, handle, c_size_t(arrays[0].size), *map(pointer, arrays), pointer(result))
    return result

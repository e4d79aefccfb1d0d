"""Events as columns."""

from __future__ import annotations

import ctypes
import importlib
import weakref
from ctypes import byref, c_size_t, c_void_p
from typing import Any, Iterator, NamedTuple, Sequence, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Held, Particles, Reals, Records, call, loops, pointer
from ._structs import BRANCHING, INFO, PARTICLE

Starts = NDArray[np.int64]
CHUNK = 2048  # events that C works on at a time


class _Columns(ctypes.Structure):
    _fields_ = [*((name, c_void_p) for name in "particles starts history history_starts info weights".split()),
                ("weight_count", c_size_t)]


class Batch(Held):
    """Event records of the library's."""

    def __init__(self, count: int) -> None:
        self.events = np.empty(0, np.uintp)
        self.grow(count)

    def grow(self, count: int) -> None:
        more = np.zeros(count, np.uintp)
        weakref.finalize(self, loops.mecs_batch_destroy, c_size_t(count), pointer(more)).atexit = False
        call("batch_create", c_size_t(count), pointer(more))
        self.events = np.concatenate([self.events, more])


class Event(NamedTuple):
    """One event, as views of the columns. It prints as a listing."""

    particles: Particles
    weights: Reals
    info: np.void
    history: Records

    def __repr__(self) -> str:
        lines = [f"event {self.info['number']}, weight {self.weights[0]:.6g}, hardest pT {self.info['hardest_pt']:.4g} GeV",
                 f"{'':4}{'id':>9}{'status':>7}{'mothers':>10}{'colour':>12}"
                 + "".join(f"{name:>11}" for name in ("px", "py", "pz", "E", "mass"))]
        for place, p in enumerate(self.particles, 1):
            lines.append(f"{place:4}{p['id']:9}{p['status']:7}{p['mothers'][0]:5}{p['mothers'][1]:5}{p['colour'][0]:6}"
                         f"{p['colour'][1]:6}" + "".join(f" {value:10.3f}" for value in (*p["p"], p["mass"])))
        return "\n".join(lines)


def _starts_of(counts: ArrayLike) -> Starts:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def _gather(items: Records, starts: Starts, chosen: NDArray[np.intp]) -> tuple[Records, Starts]:
    counts = starts[chosen + 1] - starts[chosen]
    made = _starts_of(counts)
    return items[np.repeat(starts[chosen] - made[:-1], counts) + np.arange(made[-1])], made


class Events:
    """Event k is particles[starts[k]:starts[k + 1]], with all_weights[k] and info[k]. Its history is likewise.

    A number picks one Event, and a slice, a mask or a list picks Events. The arrays may be changed in place.
    """

    def __init__(self, particles: Particles, starts: ArrayLike, weights: ArrayLike = 1,
                 hardest_pt: ArrayLike = 0) -> None:
        self.particles, self.starts = particles, np.asarray(starts, np.int64)
        count = len(self.starts) - 1
        given = np.asarray(weights, np.float64)
        self.all_weights: Reals = given if given.ndim == 2 else np.broadcast_to(given, count).reshape(count, 1).copy()
        self.info: Records = np.zeros(count, INFO)
        self.info["number"], self.info["hardest_pt"] = np.arange(count), hardest_pt
        self.history: Records = np.empty(0, BRANCHING)
        self.history_starts: Starts = np.zeros(count + 1, np.int64)
        self.hard: Events | None = None  # from which these were showered
        self.key = 0  # of their file, which a shower adds to its seed
        self._sources: tuple[Batch, NDArray[np.uintp]] | None = None  # with all else that a reader found

    @staticmethod
    def of(events: Sequence[Particles] | Particles) -> Events:
        """From an array of PARTICLE for each event."""
        is_table = isinstance(events, np.ndarray) and events.ndim == 2
        rows = [np.asarray(events).reshape(-1)] if is_table else [np.asarray(event) for event in events]
        if any(row.dtype != PARTICLE or row.ndim != 1 for row in rows):
            raise TypeError("an event must be a one-dimensional array of mecs.PARTICLE")
        counts = [np.shape(events)[1]] * len(events) if is_table else [len(row) for row in rows]
        return Events(_joined(rows, PARTICLE), _starts_of(counts))

    @property
    def weights(self) -> Reals:
        """The nominal ones."""
        return self.all_weights[:, 0]

    @property
    def hardest_pt(self) -> Reals:
        return self.info["hardest_pt"]

    @property
    def momenta(self) -> Records:
        """A view with the fields px, py, pz and E, as Vector takes it."""
        fields: Any = {"names": ["px", "py", "pz", "E"], "formats": ["f8"] * 4, "itemsize": PARTICLE.itemsize}
        return self.particles.view(np.dtype(fields))

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """A view of each property of the particles."""
        p = self.particles
        return {**dict(zip(("px", "py", "pz", "E"), p["p"].T)),
                **{name: p[name] for name in ("mass", "lifetime", "spin", "id", "status")},
                **dict(zip(("mother1", "mother2", "colour", "anticolour"), (*p["mothers"].T, *p["colour"].T)))}

    def to_awkward(self) -> Any:
        """The columns as an Awkward Array of Momentum4D, with no copy."""
        ak = importlib.import_module("awkward")
        columns = self.columns
        columns["m0"] = columns.pop("mass")  # Vector would take that name for a coordinate
        records = ak.contents.RecordArray([ak.contents.NumpyArray(c) for c in columns.values()], list(columns),
                                          parameters={"__record__": "Momentum4D"})
        return ak.Array(ak.contents.ListOffsetArray(ak.index.Index64(self.starts), records))

    def sum(self, values: ArrayLike, where: ArrayLike = True) -> Reals:
        """The sum over each event of a number or a row for each particle, or for those of a mask."""
        chosen = np.flatnonzero(np.broadcast_to(where, len(self.particles)))
        given = np.asarray(values)[chosen]
        sums = np.zeros((len(self), *given.shape[1:]))
        firsts = np.searchsorted(chosen, self.starts)
        filled = firsts[:-1] < firsts[1:]
        sums[filled] = np.add.reduceat(given, firsts[:-1][filled], dtype=np.float64)
        return sums

    def event(self, k: int) -> Event:
        k = range(len(self))[k]
        return Event(self.particles[self.starts[k]:self.starts[k + 1]], self.all_weights[k], self.info[k],
                     self.history[self.history_starts[k]:self.history_starts[k + 1]])

    def take(self, which: slice | ArrayLike) -> Events:
        chosen = np.atleast_1d(np.arange(len(self))[which])  # type: ignore[index]
        made = Events(*_gather(self.particles, self.starts, chosen), self.all_weights[chosen])
        made.history, made.history_starts = _gather(self.history, self.history_starts, chosen)
        made.info, made.key = self.info[chosen], self.key
        made.hard = None if self.hard is None else self.hard.take(chosen)
        made._sources = self._sources and (self._sources[0], self._sources[1][chosen])
        return made

    @overload
    def __getitem__(self, which: int) -> Event: ...
    @overload
    def __getitem__(self, which: slice | Sequence[int] | NDArray[Any]) -> Events: ...
    def __getitem__(self, which: Any) -> Any:
        return self.event(int(which)) if isinstance(which, (int, np.integer)) else self.take(which)

    def __iter__(self) -> Iterator[Event]:
        return map(self.event, range(len(self)))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __repr__(self) -> str:
        return f"<{len(self)} events of mecs, with {len(self.particles)} particles>"

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_sources": None}


class TupleOfColumns(Events):
    """What a shower makes of plain arrays. It also unpacks and indexes as a tuple of these fields."""

    _fields = ("particles", "starts", "weights", "hardest_pt")

    def _asdict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._fields}

    def _replace(self, **fields: Any) -> TupleOfColumns:
        return TupleOfColumns(**{**self._asdict(), **fields})

    def __iter__(self) -> Iterator[Any]:
        return iter(self._asdict().values())

    def __getitem__(self, which: Any) -> Any:
        return tuple(self._asdict().values())[which]


def _joined(arrays: Sequence[Records], dtype: np.dtype[np.void]) -> Records:
    """As bytes, since NumPy copies records field by field."""
    parts = [np.ascontiguousarray(array).view(np.uint8) for array in arrays]
    joined: Records = np.concatenate([np.empty(0, np.uint8), *parts]).view(dtype)
    return joined


def join(parts: Sequence[Events]) -> Events:
    if len(parts) == 1:
        return parts[0]
    made = Events(_joined([p.particles for p in parts], PARTICLE),
                  _starts_of(np.concatenate([np.diff(p.starts) for p in parts])), np.concatenate([p.all_weights for p in parts]))
    made.history = _joined([p.history for p in parts], BRANCHING)
    made.history_starts = _starts_of(np.concatenate([np.diff(p.history_starts) for p in parts]))
    made.info = _joined([p.info for p in parts], INFO)
    return made


def from_records(events: NDArray[np.uintp], owner: Batch | None = None) -> Events:
    """With an owner, the events keep their records."""
    count = len(events)
    made = Events(np.empty(0, PARTICLE), np.zeros(count + 1, np.int64))
    to = _Columns(None, pointer(made.starts), None, pointer(made.history_starts), pointer(made.info))
    to.weight_count = loops.mecs_batch_measure(c_size_t(count), pointer(events), byref(to))
    made.particles, made.history = np.empty(made.starts[-1], PARTICLE), np.empty(made.history_starts[-1], BRANCHING)
    made.all_weights = np.zeros((count, to.weight_count))
    to.particles, to.history, to.weights = map(pointer, (made.particles, made.history, made.all_weights))
    loops.mecs_batch_take(c_size_t(count), pointer(events), byref(to))
    made._sources = None if owner is None else (owner, events)
    return made


def to_records(given: Events, first: int, events: NDArray[np.uintp], info: Records | None = None) -> None:
    """Fills the records from event `first` on. The arrays are the user's, so C gets them only if they fit."""
    count, end = len(events), first + len(events)
    particles, starts = np.ascontiguousarray(given.particles), np.array(given.starts[first:end + 1], np.int64)
    info = np.ascontiguousarray((given.info if info is None else info)[first:end])
    weights = np.ascontiguousarray(given.all_weights[first:end], np.float64)
    held = given._sources or (given.hard._sources if given.hard is not None else None)
    sources = None if held is None or len(held[1]) != len(given) else held[1][first:end]
    if (particles.dtype, particles.ndim, info.dtype, weights.ndim) != (PARTICLE, 1, INFO, 2):
        raise TypeError("particles must be a list of mecs.PARTICLE, info one of mecs.INFO, and all_weights a table")
    if (starts.shape, info.shape, len(weights)) != ((count + 1,), (count,), count) or not (
            0 <= starts[0] and np.all(starts[:-1] <= starts[1:]) and starts[-1] <= len(particles)):
        raise ValueError("starts must rise within the particles, and each event needs its info and its weights")
    columns = _Columns(pointer(particles), pointer(starts), None, None, pointer(info), pointer(weights), weights.shape[1])
    call("batch_fill", c_size_t(count), pointer(events), byref(columns), pointer(sources))


def one_record(event: Event | Events | Particles) -> Batch:
    """That of an event, or of the first of several."""
    if isinstance(event, Event):
        info, event = event.info, Events(event.particles, [0, len(event.particles)], [event.weights])
        event.info[0] = info
    batch = Batch(1)
    to_records(event if isinstance(event, Events) else Events.of([event]), 0, batch.events)
    return batch

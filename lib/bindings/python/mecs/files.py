"""Les Houches files in, and Les Houches or HepMC3 files out."""

from __future__ import annotations

import ctypes
import gzip
import os
import threading
from contextlib import ExitStack
from ctypes import byref, c_char_p, c_size_t
from typing import IO, Any, Iterator, NamedTuple, Sequence

from . import _structs
from ._library import Error, Handle, Held, Keeper, call, choose, expect, library, pointer, sized, whole
from ._sources import File, opened, source_of
from .events import CHUNK, Batch, Events, from_records, to_records
from .shower import Shower


class Run(NamedTuple):
    """What holds for a whole file. A subprocess is its cross-section, error, largest weight and number."""

    beam_id: tuple[int, int]
    beam_energy: tuple[float, float]
    subprocesses: Sequence[tuple[float, float, float, int]] = ((0, 0, 1, 1),)
    weight_names: Sequence[str] = ("Default",)
    weighting: int = 3
    pdf_group: tuple[int, int] = (0, 0)
    pdf_set: tuple[int, int] = (0, 0)
    has_emission: bool = False


def _texts(address: int, count: int) -> list[str]:
    return [(text or b"").decode(errors="replace") for text in (c_char_p * count).from_address(address)]


class Reader(Held):
    """Reads a Les Houches file, plain or packed. A loop over it gives Events, `batch` at a time. Damage raises an
    Error once every event before it has been given, unless `skip_bad` allows for it."""

    def __init__(self, file: File, batch: int = CHUNK, skip_bad: int = 0) -> None:
        keeper, self._files = Keeper(), ExitStack()
        self._batch, self._may_skip, self.skipped = max(whole("batch", batch), 1), skip_bad, 0
        self._failure: Exception | None = None
        name = os.fsdecode(file) if isinstance(file, (str, os.PathLike)) else str(getattr(file, "name", "the file"))
        with ExitStack() as files:
            source = keeper.address(source_of(keeper, files.enter_context(opened(file)), name))
            self._handle = Handle("reader", None, ctypes.c_void_p(source), needs=keeper)
            self._files = files.pop_all()
        sample = _structs.Sample.from_address(library.mecs_reader_sample(self._handle))
        self.header: str = (sample.header or b"").decode(errors="replace")
        self.key: int = sample.key

    @property
    def run(self) -> Run:
        with self._handle.alone() as handle:
            run = _structs.Run.from_address(library.mecs_reader_run(handle))
            listed = (_structs.Subprocess * run.subprocess_count).from_address(run.subprocesses or 0)
            return Run((run.beam_id[0], run.beam_id[1]), (run.beam_energy[0], run.beam_energy[1]),
                       [(s.cross_section, s.error, s.largest_weight, s.id) for s in listed],
                       _texts(run.weight_names, run.weight_count), run.weighting, (run.pdf_group[0], run.pdf_group[1]),
                       (run.pdf_set[0], run.pdf_set[1]), bool(run.has_emission))

    def _fill(self, batch: Batch, done: c_size_t) -> None:
        while self._failure is None:
            try:
                return call("batch_read", self._handle, c_size_t(len(batch.events)), pointer(batch.events), byref(done))
            except Exception as failure:
                if isinstance(failure, Error) and self.skipped < self._may_skip and not library.mecs_reader_skip(self._handle, None):
                    self.skipped += 1
                else:
                    self._failure = failure

    def read(self, count: int | None = None) -> Events:
        """The next events, or all the rest. There are none at the end."""
        batch, done = Batch(0), c_size_t()
        wanted = 2**62 if count is None else whole("count", count)
        with self._handle.alone():
            while done.value == len(batch.events) < wanted and self._failure is None:
                batch.grow(min(wanted - done.value, max(done.value, CHUNK)))
                self._fill(batch, done)
        if self._failure is not None and (done.value == 0 or count is None):
            raise self._failure
        events = from_records(batch.events[:done.value], batch)
        events.key = self.key
        return events

    def __iter__(self) -> Iterator[Events]:
        while len(events := self.read(self._batch)) > 0:
            yield events

    def close(self) -> None:
        self._files.close()

    def __enter__(self) -> Reader:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def read(file: File, skip_bad: int = 0) -> Events:
    """All the events of a Les Houches file."""
    with Reader(file, skip_bad=skip_bad) as reader:
        return reader.read()


class Writer(Held):
    """Writes events as "hepmc3" or "lhe"; a name with .lhe in it chooses the second, and one in .gz is packed.

    `run` is a Run, or the Reader of the hard events. Without it, the first events describe the file. `shower` adds
    the names of its variations. It must be closed, or used in a `with`.
    """

    def __init__(self, file: str | os.PathLike[str] | IO[bytes], run: Run | Reader | None = None,
                 shower: Shower | None = None, format: str | None = None) -> None:
        name = os.fsdecode(file) if isinstance(file, (str, os.PathLike)) else None
        self._format = choose("format", format or ("lhe" if ".lhe" in os.path.basename(name or "") else "hepmc3"))
        self._reader = run if isinstance(run, Reader) else None
        self._run: Run | None = run.run if isinstance(run, Reader) else run and expect(run, Run)
        self._shower: Shower | None = shower and expect(shower, Shower)
        self._handle: Handle | None = None
        self._files, self._is_closed, self._lock = ExitStack(), False, threading.RLock()
        self._file: Any = file if name is None else self._files.enter_context(
            gzip.open(name, "wb", 6) if name.endswith(".gz") else open(name, "wb"))

    def _start(self, run: Run) -> Handle:
        keeper, file, shower = Keeper(), self._file, self._shower
        names = [*run.weight_names, *(shower.variation_names if shower else ())]
        config = sized(_structs.Writer, format=self._format, along_beams=1,
                       write=keeper.callback(file.write, 2, lambda at, count: file.write(ctypes.string_at(at, count))))
        config.run = keeper.address(sized(
            _structs.Run, weight_names=keeper.address((c_char_p * len(names))(*(name.encode() for name in names))),
            weight_count=len(names), subprocess_count=len(run.subprocesses),
            subprocesses=keeper.address((_structs.Subprocess * len(run.subprocesses))(*run.subprocesses)),
            **{name: tuple(getattr(run, name)) for name in ("beam_energy", "beam_id", "pdf_group", "pdf_set")},
            weighting=run.weighting, has_emission=run.has_emission))
        config.sample = self._reader and library.mecs_reader_sample(self._reader._handle)
        handle = Handle("writer", byref(config), needs=(keeper, self._reader))
        call("writer_begin", handle)
        return handle

    def _run_of(self, events: Events) -> Run:
        if self._run is not None:
            return self._run._replace(has_emission=self._run.has_emission or events.hard is not None)
        info = events.info[-1]
        own = events.all_weights.shape[1] - (len(self._shower.variation_names) if self._shower else 0)
        return Run(tuple(info["beam_id"]), tuple(info["beam_energy"]), [(*info["cross_section"], 1, info["process"])],  # type: ignore[arg-type, list-item]
                   ["Default", *(f"weight_{k}" for k in range(1, own))], 3 if all(events.weights == 1) else -4,
                   has_emission=events.hard is not None)

    def write(self, events: Events) -> None:
        count = len(expect(events, Events))
        with self._lock:
            if self._is_closed:
                raise ValueError("the writer is closed")
            if count == 0:
                return
            self._handle = self._handle or self._start(self._run_of(events))
            hard, showered = Batch(min(count, CHUNK)), Batch(min(count, CHUNK))
            for first in range(0, count, CHUNK):
                records = showered.events[:count - first]
                to_records(events, first, records)
                if events.hard is not None:
                    to_records(events.hard, first, hard.events[:len(records)])
                with self._handle.alone() as handle:
                    call("batch_write", handle, c_size_t(len(records)),
                         pointer(None if events.hard is None else hard.events), pointer(records))

    def close(self) -> None:
        with self._lock, self._files:
            if not self._is_closed:
                self._is_closed = True
                with (self._handle or self._start(self._run or Run((0, 0), (0, 0)))).alone() as handle:
                    call("writer_end", handle)

    def __enter__(self) -> Writer:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

"""The shower."""

from __future__ import annotations

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from ctypes import byref, c_size_t, c_void_p
from typing import Any, Callable, Iterator, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._library import (Handle, Held, Keeper, Particles, Records, call, choose, counters, of_records, pointer, seeded,
                       sized, whole)
from .events import CHUNK, Batch, Event, Events, TupleOfColumns, from_records, join, one_record, to_records
from .plugins import (Kernel, OfMomenta, OfPoints, Process, Provider, Reaction, Variation, as_variations, of_momenta,
                      of_points, reaction_at)
from .qcd import Coupling, Pdf, PdfLike, as_pdf

_NUMBERS = ("alpha_s", "initial_alpha_s", "scale_factor", "cutoff", "intrinsic_kt", "border_value", "loops", "cmw",
            "photons", "give_masses", "alpha_s_ceiling", "initial_alpha_s_ceiling", "headroom", "quark_masses")
_CHOICES = ("splittings", "soft", "hard", "border", "veto")


class _Worker(NamedTuple):
    """What one thread needs while it showers."""

    key: int
    shower: Handle
    hard: Batch
    showered: Batch


class Shower(Held):
    """A shower, which threads may share.

    `settings` are the numbers and choices of mecs_model_config, with the words of mecs-run. A variation may be given
    by its scale factor. `vetoes` gets an array of BRANCHING, and returns which to drop.
    """

    def __init__(self, ordering: str = "angular", seed: int = 1, pdf: PdfLike = None, *, pdf2: PdfLike = None,
                 coupling: Coupling | None = None, kernels: Sequence[Kernel] = (), processes: Sequence[Process] = (),
                 providers: Sequence[Provider] = (), variations: Sequence[Variation | float] = (),
                 region: OfPoints | None = None, cuts: OfMomenta | None = None,
                 vetoes: Callable[[Records], ArrayLike] | None = None, history: bool = False, **settings: Any) -> None:
        keeper, config = Keeper(), sized(_structs.Model)
        call("model_defaults", choose("ordering", ordering), byref(config))
        for name, value in settings.items():
            if name not in _NUMBERS + _CHOICES:
                raise ValueError(f"{name}={value!r} is no setting; there are {_NUMBERS + _CHOICES}")
            setattr(config, name, choose(name, value) if name in _CHOICES else
                    tuple(value) if name == "quark_masses" else value)
        varied = as_variations(variations)
        self.pdf, self.pdf2 = as_pdf(pdf), as_pdf(pdf2)
        self.variation_names = tuple(v.name for v in varied)
        config.pdf, config.pdf2 = keeper.handle(self.pdf, Pdf), keeper.handle(self.pdf2, Pdf)
        config.coupling = keeper.handle(coupling, Coupling)
        config.kernels, config.kernel_count = keeper.array(keeper.addresses(kernels, Kernel))
        config.processes, config.process_count = keeper.array(keeper.addresses(processes, Process))
        config.providers, config.provider_count = keeper.array(keeper.addresses(providers, Provider))
        config.variations, config.variation_count = keeper.array(keeper.addresses(varied, Variation))
        config.region, config.cuts = of_points(keeper, region), of_momenta(keeper, cuts)
        self._veto = of_records(keeper, vetoes, _structs.BRANCHING, np.int32)
        self._handle = Handle("model", byref(config), needs=keeper)
        self._seed, self._history, self._next = seeded(seed).seed, bool(history), 0
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._showers: list[Handle] = []
        self._retired = counters("shower", [])

    @contextmanager
    def _worker(self, key: int) -> Iterator[_Worker]:
        """A file's key is part of the seed, so a worker of another file is retired."""
        with self._lock:
            worker = next((w for w in self._idle if w.key == key), self._idle[0] if self._idle else None)
            self._idle = [w for w in self._idle if w is not worker]
            if worker is not None and worker.key != key:
                self._showers.remove(worker.shower)
                self._retired = {name: n + self._retired[name] for name, n in counters("shower", [worker.shower]).items()}
        if worker is None or worker.key != key:
            config = sized(_structs.Shower, model=self._handle.address, random=seeded(self._seed + key),
                           veto=self._veto, history=self._history)
            worker = _Worker(key, Handle("shower", byref(config), needs=self._handle), Batch(CHUNK), Batch(CHUNK))
            self._showers.append(worker.shower)
        try:
            yield worker
        finally:
            with self._lock:
                self._idle.append(worker)

    def _run_chunk(self, hard: Events, info: Records, first: int) -> Events:
        count = min(CHUNK, len(info) - first)
        with self._worker(hard.key) as worker:
            to_records(hard, first, worker.hard.events[:count], info)
            call("shower_run", worker.shower, c_size_t(count), pointer(worker.hard.events),
                 pointer(worker.showered.events), None)
            return from_records(worker.showered.events[:count])

    def run(self, born: Events | Sequence[Particles] | Particles, first_event: int | None = None,
            beam_id: ArrayLike | None = None, beam_energy: ArrayLike | None = None, scale: ArrayLike | None = None,
            threads: int = 1) -> Events:
        """Showers Events, or an array of PARTICLE for each event. The beams and the scale replace those of the events,
        with one value for all or one for each.

        An event's number and the seed decide its result. `first_event` numbers the events anew. Without it, plain
        arrays go on from the last call.
        """
        hard = born if isinstance(born, Events) else Events.of(born)
        info = hard.info.copy()
        with self._lock:
            if first_event is not None or hard is not born:
                first = self._next if first_event is None else whole("first_event", first_event)
                info["number"], self._next = first + np.arange(len(info)), first + len(info)
        for name, value in (("beam_id", beam_id), ("beam_energy", beam_energy), ("scale", scale)):
            info[name] = info[name] if value is None else value
        firsts = range(0, max(len(info), 1), CHUNK)
        if threads == 1:
            made = join([self._run_chunk(hard, info, first) for first in firsts])
        else:
            with ThreadPoolExecutor(threads) as pool:
                made = join(list(pool.map(lambda first: self._run_chunk(hard, info, first), firsts)))
        made.hard = hard
        if hard is not born:
            made.__class__ = TupleOfColumns
        return made

    def needs(self, event: Event | Events | Particles) -> dict[Reaction, list[Reaction]]:
        """The Born reactions of an event, each with the real ones that a Provider must have to correct it."""
        found: dict[Reaction, list[Reaction]] = {}

        def note(born: int, real: int, _: int) -> None:
            reals = found.setdefault(reaction_at(born), [])
            reals += [] if reaction_at(real) in reals else [reaction_at(real)]

        keeper, record = Keeper(), one_record(event)
        with self._worker(0) as worker:
            call("shower_needs", worker.shower, c_void_p(int(record.events[0])), c_void_p(keeper.callback(note, 3, note)), None)
        return found

    @property
    def counters(self) -> dict[str, int]:
        """By the names of mecs_counter."""
        with self._lock:
            return {name: n + self._retired[name] for name, n in counters("shower", self._showers).items()}

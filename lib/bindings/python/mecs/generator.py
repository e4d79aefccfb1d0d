"""Born events of the three basic processes."""

from __future__ import annotations

import ctypes
from ctypes import byref, c_double, c_size_t, c_uint64

from . import _structs
from ._library import Handle, Keeper, call, choose, library, pointer, seeded, sized, whole
from .events import CHUNK, Batch, Events, from_records, join
from .qcd import Pdf, PdfLike, as_pdf

_ENERGIES = {"ee": (91.1876 / 2,) * 2, "dis": (27.5, 920), "dy": (3500, 3500)}


class Generator:
    """"ee", "dis" or "dy", with the defaults of mecs-run. `energy` is that of the collision, or of each beam."""

    def __init__(self, process: str = "ee", energy: float | tuple[float, float] | None = None, pdf: PdfLike = None,
                 seed: int = 1, boson: str = "z", flavour: int = 0, q2_min: float = 100,
                 mass_window: tuple[float, float] = (66, 116)) -> None:
        keeper = Keeper()
        self.pdf = as_pdf(pdf)
        config = sized(_structs.Generator, process=choose("process", process), pdf=keeper.handle(self.pdf, Pdf),
                       q2_min=q2_min, mass_window=tuple(mass_window), random=seeded(seed),
                       boson=choose("boson", boson), flavour=flavour)
        config.beam_energy = (_ENERGIES[process] if energy is None else
                              tuple(energy) if isinstance(energy, (tuple, list)) else (energy / 2, energy / 2))
        self._handle = Handle("generator", ctypes.byref(config), needs=keeper)

    def events(self, count: int, first: int = 0) -> Events:
        """Event k is the same whatever was asked before."""
        count, first = whole("count", count), whole("first", first)
        batch, parts = Batch(min(count, CHUNK)), []
        for done in range(0, max(count, 1), CHUNK):
            records = batch.events[:count - done]
            call("batch_generate", self._handle, c_uint64(first + done), c_size_t(len(records)), pointer(records))
            parts.append(from_records(records))
        return join(parts)

    @property
    def cross_section(self) -> tuple[float, float]:
        """In pb, with its error."""
        value, error = c_double(), c_double()
        library.mecs_generator_cross_section(self._handle, byref(value), byref(error))
        return value.value, error.value

"""mecs for Python, through ctypes: showers and form factors, with NumPy arrays in and out.

The library is libmecs.so.1 on the loader's path, or the file that MECS_LIBRARY names.
"""

from __future__ import annotations

import ctypes
import os
import weakref
from ctypes import POINTER, byref, c_double, c_int32, c_size_t, c_uint64, c_void_p
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np
from numpy.typing import NDArray

PARTICLE = np.dtype(
    [("p", "f8", 4), ("mass", "f8"), ("lifetime", "f8"), ("spin", "f8"),
     ("id", "i4"), ("status", "i4"), ("mothers", "i4", 2), ("colour", "i4", 2)]
)
INCOMING, FINAL, RESONANCE = -1, 1, 2

Reals = NDArray[np.float64]
Particles = NDArray[np.void]

_CHOICES = {
    "ordering": ("angular", "virtuality", "dipole", "nll"),
    "splittings": ("all", "quark"),
    "soft": ("hardest", "first", "none"),
    "hard": ("exclusive", "inclusive", "none"),
    "border": ("dead-zone", "pt", "mass"),
}
_NUMBERS = ("alpha_s", "initial_alpha_s", "scale_factor", "cutoff", "intrinsic_kt",
            "border_value", "loops", "cmw", "photons", "give_masses", "alpha_s_ceiling",
            "initial_alpha_s_ceiling")
_BATCH = 256

_library = ctypes.CDLL(os.environ.get("MECS_LIBRARY", "libmecs.so.1"))
for _name in ("edit", "particles", "weights"):
    getattr(_library, "mecs_event_" + _name).restype = c_void_p

_REALS = POINTER(c_double)
_DENSITY_FN = ctypes.CFUNCTYPE(c_int32, c_void_p, c_size_t, _REALS, _REALS, _REALS)
_READ_FN = ctypes.CFUNCTYPE(c_int32, c_void_p, c_void_p, c_size_t, POINTER(c_size_t))


class Error(RuntimeError):
    """A failure of the library, with its message."""


def _struct(*groups: tuple[Any, str]) -> Any:
    fields = [(name, kind) for kind, names in groups for name in names.split()]
    return type("Struct", (ctypes.Structure,), {"_fields_": fields})


_Error = _struct((c_int32, "status"), (ctypes.c_char * 508, "message"))
_Source = _struct((_READ_FN, "read"), (c_void_p, "user"), (ctypes.c_char_p, "name"))
_Pdf = _struct((c_size_t, "size"), (c_void_p, "allocator value user grid coupling"))
_Model = _struct(
    (c_size_t, "size"), (c_void_p, "allocator"), (c_double, "alpha_s initial_alpha_s"),
    (c_void_p, "coupling"), (c_double, "scale_factor cutoff"), (c_double * 3, "quark_masses"),
    (c_void_p, "pdf"), (c_double, "intrinsic_kt"),
    (c_size_t, "kernels kernel_count processes process_count variations variation_count"),
    (c_double, "border_value"), (c_void_p, "region region_user"), (c_double, "headroom"),
    (c_int32, "ordering splittings soft hard border veto loops cmw photons give_masses"),
    (c_double, "alpha_s_ceiling initial_alpha_s_ceiling"), (c_void_p, "pdf2"),
)
_Shower = _struct(
    (c_size_t, "size"), (c_void_p, "allocator model"), (c_uint64, "seed"),
    (c_void_p, "uniform random_user veto user"), (c_int32, "history"),
)
_Info = _struct(
    (c_uint64, "number line"), (c_double * 2, "beam_energy"),
    (c_double, "scale alpha_qed alpha_qcd hardest_pt"), (c_double * 2, "cross_section"),
    (c_int32 * 2, "beam_id"), (c_int32, "process has_emission treatment"),
)
_Density = _struct(
    (c_size_t, "size"), (c_void_p, "allocator user"), (_DENSITY_FN, "value"), (c_void_p, "point"),
    (c_double, "t_min t_max z_min z_max"), (c_void_p, "limits overestimate integral inverse draw_z"),
    (_REALS, "t_breaks"), (c_size_t, "t_break_count"), (_REALS, "z_breaks"),
    (c_size_t, "z_break_count"), (c_int32, "smooth"),
)
_Integral = _struct(
    (c_double, "emissions emissions_error form_factor form_factor_error first_emissions"),
    (c_uint64, "evaluations"),
)


def _call(name: str, *arguments: Any) -> None:
    error = _Error()
    if getattr(_library, "mecs_" + name)(*arguments, byref(error)) != 0:
        raise Error(error.message.decode(errors="replace"))


class _Handle:
    """Owns a handle, and keeps alive what that needs."""

    def __init__(self, kind: str, config: Any = None, needs: object = None) -> None:
        self._as_parameter_ = self.pointer = c_void_p()
        if config is not None:
            config.size = ctypes.sizeof(config)
        _call(kind + "_create", None if config is None else byref(config), byref(self.pointer))
        destroy = getattr(_library, f"mecs_{kind}_destroy")
        weakref.finalize(self, lambda pointer, _: destroy(pointer), self.pointer, needs)


def _load_pdf(path: str) -> _Handle:
    if path == "demonstration":
        return _Handle("pdf", _Pdf())
    with open(path, "rb") as file:
        rest = memoryview(file.read())

    def read(_: int, into: int, capacity: int, count: Any) -> int:
        nonlocal rest
        part, rest = bytes(rest[:capacity]), rest[capacity:]
        ctypes.memmove(into, part, len(part))
        count[0] = len(part)
        return 0

    source = _Source(_READ_FN(read), None, os.fsencode(path))
    return _Handle("pdf", _Pdf(grid=ctypes.addressof(source)))


class Events(NamedTuple):
    """Event k is particles[starts[k]:starts[k + 1]]."""

    particles: Particles
    starts: NDArray[np.int64]
    weights: Reals
    hardest_pt: Reals


class Shower:
    """A shower. `settings` are fields of mecs_model_config, with the words of mecs-run for its
    choices. `pdf` is the .dat file of an LHAPDF6 member, or "demonstration"."""

    def __init__(self, ordering: str = "angular", seed: int = 1, pdf: str | None = None,
                 **settings: float | str) -> None:
        config = _Model(size=ctypes.sizeof(_Model))
        first: list[tuple[str, float | str]] = [("ordering", ordering)]
        for name, value in first + list(settings.items()):
            if name not in _NUMBERS and value not in _CHOICES.get(name, ()):
                raise ValueError(f"{name}={value!r} is no setting; there are {_NUMBERS}, {_CHOICES}")
            setattr(config, name, value if name in _NUMBERS else _CHOICES[name].index(str(value)))
            if name == "ordering":
                _call("model_defaults", config.ordering, byref(config))
        densities = None if pdf is None else _load_pdf(pdf)
        config.pdf = None if densities is None else densities.pointer
        model = _Handle("model", config, densities)
        self._shower = _Handle("shower", _Shower(model=model.pointer, seed=seed), model)
        self._events = [_Handle("event") for _ in range(2 * _BATCH)]
        self._next = 0

    def run(self, born: Sequence[Particles] | Particles, first_event: int | None = None,
            beam_id: tuple[int, int] = (0, 0), beam_energy: tuple[float, float] = (0, 0),
            scale: float = 0) -> Events:
        """Showers each array of PARTICLE in `born`. Their numbers, which with the seed decide the
        result, go on from the last call unless `first_event` is given."""
        number = self._next if first_event is None else first_event
        handles = (c_void_p * (2 * _BATCH))(*(event.pointer for event in self._events))
        records: list[bytes] = []
        weights, hardest = np.empty(len(born)), np.empty(len(born))
        for first in range(0, len(born), _BATCH):
            count = min(_BATCH, len(born) - first)
            for i, event in enumerate(self._events[:count]):
                given = np.ascontiguousarray(born[first + i])
                if given.dtype != PARTICLE or given.ndim != 1:
                    raise TypeError("an event must be a one-dimensional array of mecs.PARTICLE")
                _call("event_set_particles", event, c_size_t(len(given)), c_void_p(given.ctypes.data))
                info = _Info.from_address(_library.mecs_event_edit(event))
                info.number, info.scale = number + first + i, scale
                info.beam_id, info.beam_energy = tuple(beam_id), tuple(beam_energy)
            _call("shower_run", self._shower, c_size_t(count), handles,
                  byref(handles, _BATCH * ctypes.sizeof(c_void_p)), None)
            for i, event in enumerate(self._events[_BATCH:_BATCH + count]):
                size = c_size_t()
                address = _library.mecs_event_particles(event, byref(size))
                records.append(ctypes.string_at(address, size.value * PARTICLE.itemsize))
                weights[first + i] = c_double.from_address(_library.mecs_event_weights(event, None)).value
                hardest[first + i] = _Info.from_address(_library.mecs_event_edit(event)).hardest_pt
        self._next = number + len(born)
        starts = np.cumsum([0] + [len(record) // PARTICLE.itemsize for record in records])
        return Events(np.frombuffer(bytearray().join(records), PARTICLE), starts, weights, hardest)


def form_factor(density: Callable[[Reals, Reals], Reals], t: tuple[float, float],
                z: tuple[float, float] = (0, 0), tolerance: float = 1e-10,
                t_breaks: Sequence[float] = (), z_breaks: Sequence[float] = (),
                smooth: bool = False) -> tuple[float, float]:
    """Returns Delta and its error, for density(t, z) over the two ranges; without z, over t. The
    breaks name features too fine for the survey, and `smooth` says that none is needed."""
    raised: list[BaseException] = []

    def value(_: int, count: int, *pointers: Any) -> int:
        ts, zs, values = (np.ctypeslib.as_array(pointer, (count,)) for pointer in pointers)
        try:
            values[:] = density(ts.copy(), zs.copy())
        except BaseException as failure:  # it cannot pass through C
            raised.append(failure)
        return len(raised)

    config = _Density(value=_DENSITY_FN(value), t_min=t[0], t_max=t[1], z_min=z[0], z_max=z[1],
                      t_breaks=(c_double * len(t_breaks))(*t_breaks), t_break_count=len(t_breaks),
                      z_breaks=(c_double * len(z_breaks))(*z_breaks), z_break_count=len(z_breaks),
                      smooth=smooth)
    result = _Integral()
    try:
        _call("form_factor", _Handle("density", config), c_double(t[0]), c_double(t[1]),
              c_double(tolerance), byref(result))
    except Error as error:
        raise raised[0] if raised else error from None
    return float(result.form_factor), float(result.form_factor_error)

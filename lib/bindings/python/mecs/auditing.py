"""The audit of your own physics."""

from __future__ import annotations

from ctypes import addressof, byref, c_double, c_size_t
from typing import NamedTuple

from . import _structs
from ._library import Keeper, Particles, call, expect, of_arrays, sized
from .densities import Density, OfTwo
from .events import Event, Events, one_record
from .plugins import OfPoints, of_points
from .sampling import Correction
from .shower import Shower


class Finding(NamedTuple):
    """The worst point of one kind of fault."""

    fault: str
    point: tuple[float, float]
    ratio: float
    message: str


class Audit(NamedTuple):
    findings: list[Finding]
    enhancement: float


def audit(shower: Shower | None = None, event: Event | Events | Particles | None = None, *,
          density: Density | None = None, shower_region: OfPoints | None = None, hard_region: OfPoints | None = None,
          correction: Correction | None = None, shower_density: Density | None = None,
          matrix_element: Density | None = None, hardness: OfTwo | None = None, line: int = 0) -> Audit:
    """Probes a shower's kernels, and its matrix elements for a Born event. The rest is as in mecs_audit_config."""
    keeper, record = Keeper(), None if event is None else one_record(event)
    config = sized(_structs.Audit, model=keeper.handle(shower, Shower), event=record and int(record.events[0]),
                   density=keeper.handle(density, Density), shower_region=of_points(keeper, shower_region),
                   hard_region=of_points(keeper, hard_region),
                   correction=correction and addressof(expect(correction, Correction)._config),
                   shower=keeper.handle(shower_density, Density), matrix_element=keeper.handle(matrix_element, Density),
                   hardness=of_arrays(keeper, hardness, 2), line=line)
    faults = _structs.WORDS["fault"]
    found, count, enhancement = (_structs.Finding * len(faults))(), c_size_t(), c_double()
    call("audit", byref(config), found, c_size_t(len(faults)), byref(count), byref(enhancement))
    return Audit([Finding(faults[f.fault], (f.point[0], f.point[1]), f.ratio, f.message.decode(errors="replace"))
                  for f in found[:count.value]], enhancement.value)

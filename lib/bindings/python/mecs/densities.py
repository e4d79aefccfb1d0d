"""Emission densities, and their form factors."""

from __future__ import annotations

from ctypes import byref, c_double
from typing import Callable, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._library import Handle, Keeper, Reals, call, expect, fetch, map_reals, of_arrays, sized, store

OfOne = Callable[[Reals], ArrayLike]
OfTwo = Callable[[Reals, Reals], ArrayLike]


class Integral(NamedTuple):
    emissions: float
    emissions_error: float
    form_factor: float
    form_factor_error: float
    first_emissions: float
    evaluations: int


class Density:
    """dP = value(t, z) dt dz over two ranges; without z, over t. `z` may be a function of t that returns both
    limits. The breaks name features too fine for the survey, and `smooth` says that none is needed."""

    def __init__(self, value: OfTwo, t: tuple[float, float],
                 z: tuple[float, float] | Callable[[Reals], tuple[ArrayLike, ArrayLike]] = (0, 0),
                 t_breaks: Sequence[float] = (), z_breaks: Sequence[float] = (), smooth: bool = False,
                 overestimate: OfTwo | None = None, integral: OfOne | None = None, inverse: OfOne | None = None,
                 draw_z: OfTwo | None = None) -> None:
        keeper = Keeper()
        breaks = [np.array(given, np.float64).ravel() for given in (t_breaks, z_breaks)]
        config = sized(_structs.Density, value=of_arrays(keeper, value, 2), t_min=t[0], t_max=t[1],
                       overestimate=of_arrays(keeper, overestimate, 2), integral=of_arrays(keeper, integral, 1),
                       inverse=of_arrays(keeper, inverse, 1), draw_z=of_arrays(keeper, draw_z, 2),
                       t_breaks=keeper.address(breaks[0]), t_break_count=breaks[0].size,
                       z_breaks=keeper.address(breaks[1]), z_break_count=breaks[1].size, smooth=smooth)
        if callable(z):
            limits = z

            def set_limits(count: int, ts: int, low: int, high: int) -> None:
                lows, highs = limits(fetch(ts, count))
                store(low, count, lows)
                store(high, count, highs)

            config.limits = keeper.callback(limits, 4, set_limits)
        else:
            config.z_min, config.z_max = z
        self.t = float(t[0]), float(t[1])
        self._handle = Handle("density", byref(config), needs=keeper)

    def integrate(self, t: tuple[float, float] | None = None, tolerance: float = 1e-10) -> Integral:
        """Between two scales, or over its whole range."""
        result = _structs.Integral()
        low, high = self.t if t is None else t
        call("form_factor", self._handle, c_double(low), c_double(high), c_double(tolerance), byref(result))
        return Integral(*(getattr(result, name) for name in Integral._fields))


class FormTable:
    """Delta(t) from the top of a density's range, tabulated with its inverse."""

    def __init__(self, density: Density, tolerance: float = 1e-8) -> None:
        self._handle = Handle("form_table", expect(density, Density)._handle, c_double(tolerance))

    def __call__(self, t: ArrayLike) -> Reals:
        return map_reals("form_table_value", self._handle, t)

    def inverse(self, delta: ArrayLike) -> Reals:
        return map_reals("form_table_inverse", self._handle, delta)


def form_factor(density: OfTwo, t: tuple[float, float], z: tuple[float, float] = (0, 0), tolerance: float = 1e-10,
                t_breaks: Sequence[float] = (), z_breaks: Sequence[float] = (),
                smooth: bool = False) -> tuple[float, float]:
    """Returns Delta and its error, for the arguments of a Density."""
    result = Density(density, t, z, t_breaks, z_breaks, smooth).integrate(tolerance=tolerance)
    return result.form_factor, result.form_factor_error

"""The veto sampler and the two corrections, for a shower of your own. Each line or event has a stream of random
numbers, which a call advances in place."""

from __future__ import annotations

from ctypes import byref, c_double, c_size_t
from typing import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._library import (Handle, Keeper, Reals, Records, call, choose, counters, library, of_records, pointer, seeded,
                       sized, whole)
from ._structs import EMISSION, STREAM, TRIAL
from .densities import Density


def streams(count: int, first_event: int = 0, leg: int = 0) -> Records:
    """One stream for each of some events."""
    made = np.zeros(whole("count", count), STREAM)
    made["event"], made["leg"] = whole("first_event", first_event) + np.arange(len(made)), leg
    return made


def _in_place(name: str, handle: object, count: int, *arrays: tuple[Records, np.dtype[np.void]]) -> None:
    for array, dtype in arrays:
        if not isinstance(array, np.ndarray) or array.dtype != dtype or array.shape != (count,):
            raise TypeError(f"an array of {count} with the fields {dtype.names} is needed")
    copies = [array.copy() for array, _ in arrays]
    call(name, handle, c_size_t(count), *map(pointer, copies))
    for (array, _), changed in zip(arrays, copies):
        array[...] = changed


def uniform(seed: int, lines: Records) -> Reals:
    """One number between 0 and 1 from each stream."""
    result, stream = np.empty(len(lines)), _structs.Stream()
    for i, (stream.event, stream.leg, stream.draw) in enumerate(lines.tolist()):
        call("random_draw", byref(seeded(seed)), byref(stream), c_size_t(1), pointer(result[i:]))
        lines["draw"][i] = stream.draw
    return result


class Sampler:
    """Draws emissions from one density, or from several that compete."""

    def __init__(self, channels: Density | Sequence[Density], seed: int = 1, enhancement: float = 1,
                 veto: str = "strict") -> None:
        keeper = Keeper()
        config = sized(_structs.Sampler, enhancement=enhancement, random=seeded(seed), veto=choose("veto", veto))
        config.channels, config.channel_count = keeper.array(
            keeper.addresses([channels] if isinstance(channels, Density) else channels, Density))
        self._handle = Handle("sampler", byref(config), needs=keeper)

    def next(self, lines: Records, t: ArrayLike) -> Records:
        """The first emission of each stream below t. Its channel is -1 if there is none."""
        emissions = np.zeros(len(lines), EMISSION)
        emissions["t"] = t
        with self._handle.alone() as handle:
            _in_place("sampler_next", handle, len(emissions), (lines, STREAM), (emissions, EMISSION))
        return emissions

    @property
    def counters(self) -> dict[str, int]:
        return counters("sampler", [self._handle])


class Correction:
    """`ratio` gives matrix element over shower for an array of TRIAL. `region` is the matrix element where the
    shower does not reach. A correction whose argument is None is off."""

    def __init__(self, ratio: Callable[[Records], ArrayLike] | None = None, region: Density | None = None,
                 enhancement: float = 1, seed: int = 1, soft: str = "hardest", hard: str = "exclusive",
                 veto: str = "strict") -> None:
        keeper = Keeper()
        self._config = sized(
            _structs.Correction, region=keeper.handle(region, Density), enhancement=enhancement, random=seeded(seed),
            ratio=of_records(keeper, ratio, TRIAL, np.float64),
            soft=choose("soft", soft if ratio is not None else "none"),
            hard=choose("hard", hard if region is not None else "none"), veto=choose("veto", veto))
        self._handle = Handle("correction", byref(self._config), needs=keeper)

    def soft(self, lines: Records, trials: Records) -> None:
        """Sets `keep`, `weight` and `hardest_so_far` of each of an array of TRIAL."""
        with self._handle.alone() as handle:
            _in_place("correction_soft", handle, len(trials), (lines, STREAM), (trials, TRIAL))

    def hard(self, events: Records) -> Records:
        """An emission in the region for each stream, or the channel -1."""
        emissions = np.zeros(len(events), EMISSION)
        with self._handle.alone() as handle:
            _in_place("correction_hard", handle, len(emissions), (events, STREAM), (emissions, EMISSION))
        return emissions

    def takes_hard(self, hardness: float, shower_hardness: float) -> bool:
        with self._handle.alone() as handle:
            return bool(library.mecs_correction_takes_hard(handle, c_double(hardness), c_double(shower_hardness)))

    @property
    def counters(self) -> dict[str, int]:
        return counters("correction", [self._handle])

"""Your own physics for a Shower, as functions of NumPy arrays."""

from __future__ import annotations

import ctypes
from typing import Any, Callable, Mapping, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._library import Keeper, Reals, Records, Struct, choose, expect, fetch, library, loops, pointer, sized, store
from .qcd import Coupling


class Splittings(NamedTuple):
    """The points at which a kernel is asked for."""

    z: Reals
    z_bar: Reals
    pt2: Reals
    mass_term: Reals
    emitted_mass_term: Reals


def _of_splittings(keeper: Keeper, function: Callable[[Splittings], ArrayLike] | None) -> int | None:
    def value(address: int, results: int) -> None:
        at = _structs.Splittings.from_address(address)
        assert function is not None
        store(results, at.count, function(Splittings(*(fetch(getattr(at, f), at.count) for f in Splittings._fields))))

    return keeper.callback(function, 2, value)


class Kernel:
    """A splitting function P(z), as mecs_kernel describes it."""

    ANY_TRIPLET, ANY_OCTET, EACH_QUARK = 81, 82, 83

    def __init__(self, value: Callable[[Splittings], ArrayLike], parent: int, daughters: tuple[int, int],
                 factor: float = 1, coupling: Coupling | None = None, mass: float = 0, cutoff: float = 0,
                 partners: str = "colour", replaces: bool = False) -> None:
        keeper = Keeper()
        self._handle = Struct(sized(
            _structs.Kernel, value=_of_splittings(keeper, value), coupling=keeper.handle(coupling, Coupling),
            factor=factor, parent=parent, daughters=tuple(daughters), mass=mass, cutoff=cutoff,
            partners=choose("partners", partners), replaces=replaces), keeper)

    @classmethod
    def built_in(cls, which: str | int) -> Kernel:
        """For a Variation: a splitting of QCD by its name, or the photon's kernel by its parent's code."""
        size = ctypes.c_size_t(ctypes.sizeof(_structs.Kernel))
        address = (library.mecs_qcd_kernel_sized(choose("qcd_splitting", which), size) if isinstance(which, str)
                   else library.mecs_photon_kernel(ctypes.c_int32(which)))
        if not address:
            raise ValueError(f"{which} emits no photons")
        made = cls.__new__(cls)
        made._handle = Struct(_structs.Kernel.from_address(address), None)
        return made


class Variation:
    """One more weight: for a factor on the coupling's scale, or for another value of a kernel."""

    def __init__(self, scale_factor: float = 1, kernel: Kernel | None = None,
                 value: Callable[[Splittings], ArrayLike] | None = None) -> None:
        keeper = Keeper()
        self.name = f"shower_scale_{scale_factor:g}" if kernel is None else "shower_kernel"
        self._handle = Struct(sized(_structs.Variation, scale_factor=scale_factor, kernel=keeper.handle(kernel, Kernel),
                                    value=_of_splittings(keeper, value)), keeper)


class Points(NamedTuple):
    """The points at which a matrix element is asked for. `born` is an array of BORN."""

    y0: Reals
    y1: Reals
    channel: str
    born: Records


OfPoints = Callable[[Points], ArrayLike]


def of_points(keeper: Keeper, function: OfPoints | None, row: tuple[int, ...] = ()) -> int | None:
    def value(address: int, results: int) -> None:
        at = _structs.Points.from_address(address)
        born = np.zeros(at.count, _structs.BORN)
        loops.mecs_batch_borns(ctypes.byref(at), pointer(born))
        assert function is not None
        store(results, (at.count, *row), function(Points(fetch(at.y[0], at.count), fetch(at.y[1], at.count),
                                                         _structs.WORDS["channel"][at.channel], born)))

    return keeper.callback(function, 2, value)


class Process:
    """A Born process with two coloured lines, as mecs_process describes it. `recognise` gets one BORN, and may set
    its `enhancement` and `parameters`. `angles` returns a row of two for each point."""

    UNEQUAL_MASSES, COLOURLESS_LINES, COLOURED_SOURCE = 1, 2, 4

    def __init__(self, topology: str, recognise: Callable[[np.void], object], value: OfPoints,
                 bound: OfPoints | None = None, angles: OfPoints | None = None, accepts: int = 0) -> None:
        def ask(address: int, answer: int) -> None:
            born, given = fetch(address, 1, _structs.BORN)[0], _structs.Born.from_address(address)
            ctypes.c_int32.from_address(answer).value = bool(recognise(born))
            given.enhancement, given.parameters = born["enhancement"], tuple(born["parameters"])

        keeper = Keeper()
        self._handle = Struct(sized(
            _structs.Process, recognise=keeper.callback(recognise, 2, ask), value=of_points(keeper, value),
            bound=of_points(keeper, bound), angles=of_points(keeper, angles, (2,)),
            topology=choose("topology", topology), accepts=accepts), keeper)


class Reaction(NamedTuple):
    """The codes of the particles that come in and go out."""

    incoming: tuple[int, ...]
    outgoing: tuple[int, ...]


OfMomenta = Callable[[Reaction, Reals], ArrayLike]


def reaction_at(address: int) -> Reaction:
    given = _structs.Reaction.from_address(address)
    codes = tuple(fetch(given.id, given.count, np.int32).tolist())
    return Reaction(codes[:given.incoming], codes[given.incoming:])


def of_momenta(keeper: Keeper, function: OfMomenta | None) -> int | None:
    def value(address: int, count: int, p: int, results: int) -> None:
        reaction = reaction_at(address)
        particles = len(reaction.incoming + reaction.outgoing)
        assert function is not None
        store(results, count, function(reaction, fetch(p, count * particles * 4).reshape(count, particles, 4)))

    return keeper.callback(function, 4, value)


class Provider:
    """|M|^2 from momenta, as mecs_provider describes it. `offers` says whether it has a reaction in that order.
    `value` gets the reaction and p[point, particle], each px, py, pz and E. `masses` has those that it needs."""

    def __init__(self, offers: Callable[[Reaction], object], value: OfMomenta, alpha_s: float,
                 masses: Mapping[int, float] | None = None, enhancement: float = 1) -> None:
        known = {abs(code): float(mass) for code, mass in (masses or {}).items()}

        def ask(address: int, answer: int, wanted: int) -> None:
            reaction = reaction_at(address)
            codes = reaction.incoming + reaction.outgoing
            ctypes.c_int32.from_address(answer).value = bool(offers(reaction))
            store(wanted, len(codes), [known.get(abs(code), -1) for code in codes])

        keeper = Keeper()
        self._handle = Struct(sized(_structs.Provider, offers=keeper.callback(offers, 3, ask),
                                    value=of_momenta(keeper, value), alpha_s=alpha_s, enhancement=enhancement), keeper)


def as_variations(given: Sequence[Any]) -> list[Variation]:
    return [Variation(v) if isinstance(v, (int, float, np.number)) else expect(v, Variation) for v in given]  # type: ignore[arg-type]

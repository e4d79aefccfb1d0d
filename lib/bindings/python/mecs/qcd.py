"""The coupling, and parton densities."""

from __future__ import annotations

import ctypes
import os
import re
from contextlib import ExitStack
from pathlib import Path
from typing import Callable, Sequence, Union

from numpy.typing import ArrayLike

from . import _structs
from ._library import Handle, Keeper, Reals, fetch, map_reals, of_arrays, sized, store
from ._sources import opened, source_of


class Coupling:
    """alpha_s from its value at M_Z; or any coupling, from a function of mu^2."""

    def __init__(self, alpha: float | Callable[[Reals], ArrayLike], loops: int = 2, cmw: bool = False,
                 thresholds: Sequence[float] = (0, 0, 0), ceiling: float = 0) -> None:
        keeper = Keeper()
        config = (sized(_structs.Coupling, value=of_arrays(keeper, alpha, 1)) if callable(alpha) else
                  sized(_structs.Coupling, alpha=alpha, loops=loops, cmw=cmw, thresholds=tuple(thresholds), ceiling=ceiling))
        self._handle = Handle("coupling", ctypes.byref(config), needs=keeper)

    def __call__(self, mu2: ArrayLike) -> Reals:
        return map_reals("coupling_value", self._handle, mu2)


def _search_paths() -> list[Path]:
    """LHAPDF's own, and then where it may be installed."""
    given = os.environ.get("LHAPDF_DATA_PATH", os.environ.get("LHAPATH", ""))
    prefixes = [] if given.endswith("::") else [os.environ.get("CONDA_PREFIX"), "/usr/local", "/usr"]
    return [Path(p) for p in given.split(":") if p] + [Path(p, "share/LHAPDF") for p in prefixes if p]


def _file_in(folder: Path, end: str) -> Path | None:
    """A folder may have been renamed, so a file is known by the end of its name."""
    return min((p for packed in ("", ".gz") for p in folder.glob(f"[!.]*{end}{packed}")), default=None)


def _sets_numbered(place: Path, number: int) -> list[tuple[int, str]]:
    """The first number and the name of each set up to this number, by the index or their own files."""
    index = place / "pdfsets.index"
    found = re.findall(r"^\s*(\d+)\s+(\S+)", index.read_text("latin-1"), re.M) if index.is_file() else []
    if not found:
        found = [(first, info.parent.name) for info in place.glob("*/*.info")
                 for first in re.findall(r"^SetIndex:\s*(\d+)", info.read_text("latin-1"), re.M)]
    return [(int(first), name) for first, name in found if 0 < int(first) <= number]


def _find(name: str) -> tuple[Path, Path | None]:
    """The grid of one member, and its set's .info file."""
    path, places = Path(name), _search_paths()
    if path.exists() and not path.is_dir() and path.suffix != ".info":
        info = path.with_name(path.name.rpartition("_")[0] + ".info")
        return path, info if info.is_file() else None
    if name.isdigit() and not path.exists():
        first, known = max((s for place in places for s in _sets_numbered(place, int(name))), default=(0, name))
        path = Path(known, str(int(name) - first))
    has_member = path.name.isdigit() and not path.exists()
    folder = path.parent if has_member or path.suffix == ".info" else path
    for place in [Path(), *places]:
        grid = _file_in(place / folder, f"_{int(path.name) if has_member else 0:04d}.dat")
        if grid is not None:
            return grid, _file_in(place / folder, ".info")
    raise FileNotFoundError(f"{name}: there is no such folder or file of parton densities, nor such a set in "
                            "LHAPDF_DATA_PATH or LHAPATH")


class Pdf:
    """Parton densities: an LHAPDF6 set by its folder, file, NAME, NAME/MEMBER or number; "demonstration"; or a
    function of x and Q^2 that returns a row of 13 for each point, as a call of this object does."""

    def __init__(self, given: str | int | os.PathLike[str] | Callable[[Reals, Reals], ArrayLike],
                 particle: int = 0, nucleus: int = 0) -> None:
        keeper = Keeper()
        config = sized(_structs.Pdf, particle=particle, nucleus=nucleus)
        with ExitStack() as files:
            if callable(given):
                function = given
                config.value = keeper.callback(function, 4, lambda count, x, q2, xf: store(
                    xf, (count, _structs.FLAVOURS), function(fetch(x, count), fetch(q2, count))))
            elif given != "demonstration":
                config.grid, config.info = (
                    path and keeper.address(source_of(keeper, files.enter_context(opened(path)), str(path)))
                    for path in _find(str(given) if isinstance(given, int) else os.fsdecode(given)))
            self._handle = Handle("pdf", ctypes.byref(config), needs=keeper)

    def __call__(self, x: ArrayLike, q2: ArrayLike) -> Reals:
        """x f for t-bar .. d-bar, g, d .. t, at the index code + 6."""
        return map_reals("pdf_value", self._handle, x, q2, row=(_structs.FLAVOURS,))


PdfLike = Union[Pdf, str, int, "os.PathLike[str]", Callable[[Reals, Reals], ArrayLike], None]


def as_pdf(given: PdfLike) -> Pdf | None:
    return given if given is None or isinstance(given, Pdf) else Pdf(given)

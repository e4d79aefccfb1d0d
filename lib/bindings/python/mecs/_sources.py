"""Python's files as the library's sources of text."""

from __future__ import annotations

import ctypes
import importlib
import os
from contextlib import contextmanager
from typing import IO, Any, Iterator, Union

from . import _structs
from ._library import Keeper

File = Union[str, "os.PathLike[str]", IO[bytes], IO[str]]

_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}


@contextmanager
def opened(file: File) -> Iterator[Any]:
    """A packed file is known by its content. One that comes open is left so."""
    if not isinstance(file, (str, os.PathLike)):
        yield file
        return
    with open(file, "rb") as raw:
        packer = next((name for magic, name in _PACKERS.items() if raw.peek(8).startswith(magic)), None)
        yield raw if packer is None else importlib.import_module(packer).open(raw)


def source_of(keeper: Keeper, file: Any, name: str) -> Any:
    """A packed file that ends early still gives all that it holds, since read1 reads it only once."""
    fetch, rest = getattr(file, "read1", None) or file.read, memoryview(b"")

    def read(into: int, capacity: int, count: int) -> None:
        nonlocal rest
        if not rest:
            part = fetch(1 << 20)
            rest = memoryview(part.encode() if isinstance(part, str) else part)
        given, rest = bytes(rest[:capacity]), rest[capacity:]
        ctypes.memmove(into, given, len(given))
        ctypes.c_size_t.from_address(count).value = len(given)

    return _structs.Source(keeper.callback(read, 3, read), None, os.fsencode(name))

"""Builds the package's wheel and source archive, as PEP 517 asks, with the standard library alone."""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# A source archive carries the library in a folder of its own.
TOP = HERE / "library" if (HERE / "library").is_dir() else HERE.parents[2]
VERSION = re.findall(r'define MECS_VERSION "(.*)"', (TOP / "include/mecs/base.h").read_text("utf-8"))[0]
METADATA = f"""Metadata-Version: 2.1
Name: mecs
Version: {VERSION}
Summary: Matrix-element corrected parton showers
License: MIT
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
""".encode()


def _modules() -> dict[str, bytes]:
    paths = [*(HERE / "mecs").glob("*.py"), HERE / "mecs/py.typed"]
    return {f"mecs/{path.name}": path.read_bytes() for path in sorted(paths)}


def _libraries() -> dict[str, bytes]:
    names = (["libmecs.1.dylib", "libmecs-python.dylib"] if sys.platform == "darwin"
             else ["libmecs.so.1", "libmecs-python.so"])
    with tempfile.TemporaryDirectory() as build:
        subprocess.run([os.environ.get("MAKE", "make"), "-s", f"-j{os.cpu_count() or 1}", "-C", str(TOP),
                        f"BUILD={build}", f"CFLAGS=-O3 {os.environ.get('CFLAGS', '')}", "shared"],
                       check=True, stdout=sys.stderr)
        return {f"mecs/{name}": (Path(build) / name).read_bytes() for name in names}


def _record_of(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    """The library is loaded through ctypes, so one wheel serves every Python."""
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"mecs-{VERSION}.dist-info"
    files = {**_modules(), **_libraries(), f"{info}/METADATA": METADATA,
             f"{info}/COPYING": (TOP / "COPYING").read_bytes(),
             f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: mecs\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()}
    files[f"{info}/RECORD"] = ("".join(_record_of(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    name = f"mecs-{VERSION}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sources = [TOP / "Makefile", TOP / "COPYING", TOP / "lib/mecs.map", *TOP.glob("include/**/*.h"),
               *TOP.glob("lib/**/*.[ch]")]
    files = {"PKG-INFO": METADATA, **_modules(),
             **{name: (HERE / name).read_bytes() for name in ("pyproject.toml", "backend.py")},
             **{f"library/{path.relative_to(TOP)}": path.read_bytes() for path in sorted(sources)}}
    name = f"mecs-{VERSION}.tar.gz"
    with tarfile.open(Path(sdist_directory) / name, "w:gz") as archive:
        for path, content in files.items():
            entry = tarfile.TarInfo(f"mecs-{VERSION}/{path}")
            entry.size, entry.mtime = len(content), int((TOP / "Makefile").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(content))
    return name


if __name__ == "__main__":
    print(build_sdist(sys.argv[1]), build_wheel(sys.argv[1]))

"""Installed as mecs.py, for a program that loads that file by its path. It stands for the package beside it."""

import sys
from importlib import util
from pathlib import Path

_spec = util.spec_from_file_location("_mecs_package", Path(__file__).resolve().parent / "mecs/__init__.py")
assert _spec is not None and _spec.loader is not None
_package = sys.modules[_spec.name] = util.module_from_spec(_spec)
_spec.loader.exec_module(_package)
globals().update({name: getattr(_package, name) for name in _package.__all__})

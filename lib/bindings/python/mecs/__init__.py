"""Matrix-element corrected parton showers, with NumPy arrays in and out.

    events = mecs.Shower("nll").run(mecs.Generator("ee").events(1000))
    print(events[0])

Names follow the C headers, which describe each field. A failure of the library raises `Error`.
"""

from ._library import Error, Particles, Reals, version as __version__
from ._structs import BORN, BRANCHING, EMISSION, FINAL, INCOMING, INFO, PARTICLE, RESONANCE, STREAM, TRIAL
from .auditing import Audit, Finding, audit
from .densities import Density, FormTable, Integral, form_factor
from .events import Event, Events
from .files import Reader, Run, Writer, read
from .generator import Generator
from .plugins import Kernel, Points, Process, Provider, Reaction, Splittings, Variation
from .qcd import Coupling, Pdf
from .sampling import Correction, Sampler, streams, uniform
from .shower import Shower

__all__ = [
    "Audit", "BORN", "BRANCHING", "Correction", "Coupling", "Density", "EMISSION", "Error", "Event", "Events",
    "FINAL", "Finding", "FormTable", "Generator", "INCOMING", "INFO", "Integral", "Kernel", "PARTICLE",
    "Particles", "Pdf", "Points", "Process", "Provider", "RESONANCE", "Reaction", "Reader", "Reals", "Run",
    "STREAM", "Sampler", "Shower", "Splittings", "TRIAL", "Variation", "Writer", "__version__", "audit",
    "form_factor", "read", "streams", "uniform",
]

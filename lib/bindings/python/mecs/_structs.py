"""The structs and enumerations of the C headers. A test compares them with those."""

from __future__ import annotations

import ctypes
from ctypes import c_char, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_uint64, c_void_p
from typing import Any

import numpy as np

INCOMING, FINAL, RESONANCE = -1, 1, 2
FLAVOURS = 13

# The words for each enumeration, in the order of its values.
WORDS = {
    "ordering": ("angular", "virtuality", "dipole", "nll"),
    "splittings": ("all", "quark", "none"),
    "soft": ("hardest", "first", "none"),
    "hard": ("exclusive", "inclusive", "none"),
    "border": ("dead-zone", "pt", "mass", "region"),
    "veto": ("strict", "weighted"),
    "partners": ("colour", "charge"),
    "qcd_splitting": ("quark_to_quark_gluon", "gluon_to_gluons", "gluon_to_quarks", "octet_to_octet_gluon"),
    "topology": ("decay", "scattering", "annihilation"),
    "channel": ("emit_gluon", "convert_line_0", "convert_line_1"),
    "process": ("ee", "dis", "dy"),
    "boson": ("z", "w", "photon"),
    "format": ("hepmc3", "lhe"),
    "counter": ("trials", "emissions", "reweighted", "soft_tried", "soft_kept", "hard_drawn", "hard_taken",
                "events", "corrected", "retries", "given_up", "repeated", "productions",
                "productions_corrected", "decays", "decays_corrected", "provided", "provider_points"),
    "fault": ("exceeded", "inverse", "soft_limit", "collinear_limit", "overlap", "hole", "duplicate",
              "negative", "asymmetric", "ratio", "unreachable", "stops", "normalisation", "mass"),
}

STRUCTS: dict[str, Any] = {}


def _struct(name: str, *groups: tuple[Any, str]) -> Any:
    fields = [(field, kind) for kind, names in groups for field in names.split()]
    return STRUCTS.setdefault(name, type(name, (ctypes.Structure,), {"_fields_": fields, "__slots__": ()}))


_HEAD = (c_size_t, "size"), (c_void_p, "allocator")

Error = _struct("error", (c_int32, "status"), (c_char * 508, "message"))
Stream = _struct("stream", (c_uint64, "event"), (c_uint32, "leg draw"))
Random = _struct("random", (c_uint64, "seed"), (c_void_p, "uniform user"))
Source = _struct("source", (c_void_p, "read user"), (c_char_p, "name"))
Particle = _struct("particle", (c_double * 4, "p"), (c_double, "mass lifetime spin"), (c_int32, "id status"),
                   (c_int32 * 2, "mothers colour"))
Info = _struct("event_info", (c_uint64, "number line"), (c_double * 2, "beam_energy"),
               (c_double, "scale alpha_qed alpha_qcd hardest_pt"), (c_double * 2, "cross_section"),
               (c_int32 * 2, "beam_id"), (c_int32, "process has_emission treatment"), (c_double, "trials"))
Branching = _struct("branching", (c_uint64, "event"), (c_double, "t z pt"), (c_double * 2, "y"), (c_int32, "id"),
                    (c_int32 * 2, "daughters"), (c_int32, "previous line kind"))
Density = _struct("density_config", *_HEAD, (c_void_p, "user value point"), (c_double, "t_min t_max z_min z_max"),
                  (c_void_p, "limits overestimate integral inverse draw_z t_breaks"), (c_size_t, "t_break_count"),
                  (c_void_p, "z_breaks"), (c_size_t, "z_break_count"), (c_int32, "smooth"))
Integral = _struct("integral", (c_double, "emissions emissions_error form_factor form_factor_error first_emissions"),
                   (c_uint64, "evaluations"))
Emission = _struct("emission", (c_double, "t z weight"), (c_int32, "channel"))
Sampler = _struct("sampler_config", *_HEAD, (c_void_p, "channels"), (c_size_t, "channel_count"),
                  (c_double, "enhancement"), (Random, "random"), (c_int32, "veto"))
Trial = _struct("trial", (c_double, "t z hardness hardest_so_far weight"), (c_int32, "line keep"))
Correction = _struct("correction_config", *_HEAD, (c_void_p, "ratio user"), (c_double, "enhancement"),
                     (c_void_p, "region"), (Random, "random"), (c_int32, "soft hard veto"))
Coupling = _struct("coupling_config", *_HEAD, (c_void_p, "value user"), (c_double, "alpha"),
                   (c_double * 3, "thresholds"), (c_int32, "loops cmw"), (c_double, "ceiling"))
Pdf = _struct("pdf_config", *_HEAD, (c_void_p, "value user grid coupling info"), (c_int32, "particle nucleus"))
Splittings = _struct("splittings", (c_size_t, "count"), (c_void_p, "z z_bar pt2 mass_term emitted_mass_term"))
Kernel = _struct("kernel", (c_size_t, "size"), (c_void_p, "value user coupling"), (c_double, "factor"),
                 (c_int32, "parent"), (c_int32 * 2, "daughters"), (c_double, "mass cutoff"),
                 (c_int32, "partners replaces"))
Born = _struct("born", (c_size_t, "event"), (c_double, "q2 mass2 inelasticity"), (c_int32 * 2, "id"),
               (c_int32, "source"), (c_double, "enhancement"), (c_double * 4, "parameters"),
               (c_double * 2, "line_mass2"))
Points = _struct("points", (c_size_t, "count"), (c_void_p, "born"), (c_void_p * 2, "y"), (c_int32, "channel"))
Process = _struct("process", (c_size_t, "size"), (c_void_p, "user recognise value bound angles"),
                  (c_int32, "topology"), (c_uint64, "accepts"))
Reaction = _struct("reaction", (c_size_t, "incoming count"), (c_void_p, "id"))
Provider = _struct("provider", (c_size_t, "size"), (c_void_p, "user offers value"), (c_double, "alpha_s enhancement"))
Variation = _struct("variation", (c_size_t, "size"), (c_double, "scale_factor"), (c_void_p, "kernel value user"))
Generator = _struct("generator_config", *_HEAD, (c_void_p, "pdf"), (c_double * 2, "beam_energy"),
                    (c_double, "q2_min"), (c_double * 2, "mass_window"), (Random, "random"),
                    (c_int32, "process boson flavour"))
Model = _struct("model_config", *_HEAD, (c_double, "alpha_s initial_alpha_s"), (c_void_p, "coupling"),
                (c_double, "scale_factor cutoff"), (c_double * 3, "quark_masses"), (c_void_p, "pdf"),
                (c_double, "intrinsic_kt"), (c_void_p, "kernels"), (c_size_t, "kernel_count"),
                (c_void_p, "processes"), (c_size_t, "process_count"), (c_void_p, "variations"),
                (c_size_t, "variation_count"), (c_double, "border_value"), (c_void_p, "region region_user"),
                (c_double, "headroom"),
                (c_int32, "ordering splittings soft hard border veto loops cmw photons give_masses"),
                (c_double, "alpha_s_ceiling initial_alpha_s_ceiling"), (c_void_p, "pdf2 providers"),
                (c_size_t, "provider_count"), (c_void_p, "cuts cuts_user"))
Shower = _struct("shower_config", *_HEAD, (c_void_p, "model"), (Random, "random"), (c_void_p, "veto user"),
                 (c_int32, "history"))
Finding = _struct("finding", (c_double * 2, "point"), (c_double, "ratio"), (c_int32, "fault"), (c_char * 228, "message"))
Audit = _struct("audit_config", *_HEAD,
                (c_void_p, "density model event shower_region hard_region user correction shower matrix_element hardness"),
                (c_int32, "line"))
Subprocess = _struct("subprocess", (c_double, "cross_section error largest_weight"), (c_int32, "id"))
Run = _struct("run", (c_size_t, "size"), (c_void_p, "weight_names"), (c_size_t, "weight_count"),
              (c_void_p, "subprocesses"), (c_size_t, "subprocess_count"), (c_uint64, "absent_weights"),
              (c_double * 2, "beam_energy"), (c_int32 * 2, "beam_id pdf_group pdf_set"),
              (c_int32, "weighting has_emission"))
Sample = _struct("sample", (c_char_p, "header"), (c_void_p, "weight_labels"), (c_size_t, "weight_count header_weights"),
                 (c_uint64, "key"), (c_double * 3 * 2, "beam_direction"), (c_uint32, "notes"))
Writer = _struct("writer_config", *_HEAD, (c_void_p, "run write user"), (c_int32, "format"), (c_void_p, "sample"),
                 (c_char_p, "provenance"), (c_void_p * 2, "pdf"), (c_int32, "along_beams"))


def _dtype(struct: Any) -> np.dtype[np.void]:
    return np.dtype([(name, np.dtype(kind)) for name, kind in struct._fields_], align=True)


PARTICLE = np.dtype(_dtype(Particle).descr)
INFO, BRANCHING, STREAM, EMISSION, TRIAL, BORN = map(_dtype, (Info, Branching, Stream, Emission, Trial, Born))

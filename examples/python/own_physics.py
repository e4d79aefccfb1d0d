"""A kernel and a matrix element of your own, for e+ e- -> q qbar g. At a weak coupling, the rate of hard gluons
must be the integral of that matrix element."""

import numpy as np

import mecs

C_F, ALPHA_S, LEAST = 4 / 3, 0.005, 0.05


def matrix_element(y0: mecs.Reals, y1: mecs.Reals) -> mecs.Reals:
    """Nature's, made harder on purpose."""
    value: mecs.Reals = C_F * ((1 - y0) ** 2 + (1 - y1) ** 2) / (y0 * y1) * (1 + 8 * y0 * y1)
    return value


kernel = mecs.Kernel(lambda at: (1 + at.z**2) / at.z_bar, parent=1, daughters=(1, 21), factor=C_F)
process = mecs.Process("decay", lambda born: born["id"][0] == -born["id"][1], lambda at: matrix_element(at.y0, at.y1))
shower = mecs.Shower(alpha_s=ALPHA_S, loops=0, cutoff=2, splittings="none", kernels=[kernel], processes=[process])
hard = mecs.Generator("ee", energy=100, flavour=1).events(300_000)
assert not mecs.audit(shower, hard).findings

# With three partons, the least y is 1 - 2 E / Q of the hardest.
events = shower.run(hard)
energies = events.columns["E"] * (events.columns["status"] == mecs.FINAL)
found = np.sum(1 - np.maximum.reduceat(energies, events.starts[:-1]) / 50 > LEAST)

triangle = mecs.Density(matrix_element, t=(LEAST, 1 - 2 * LEAST), z=lambda y0: (LEAST, 1 - LEAST - y0), smooth=True)
expected = len(hard) * ALPHA_S / (2 * np.pi) * triangle.integrate().emissions
print(f"hard gluons, over first order: {found / expected:.3f} +- {expected**-0.5:.3f}")
assert abs(found / expected - 1) < 4 / np.sqrt(expected) + 0.01

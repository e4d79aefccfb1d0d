"""Showers ten thousand quark pairs, and integrates a density."""

import numpy as np

import mecs

born = np.zeros((10000, 4), mecs.PARTICLE)
born["id"] = [11, -11, 2, -2]
born["status"] = [mecs.INCOMING, mecs.INCOMING, mecs.FINAL, mecs.FINAL]
born["p"] = [[0, 0, 50, 50], [0, 0, -50, 50], [30, 0, 40, 50], [-30, 0, -40, 50]]
born["colour"] = [[0, 0], [0, 0], [501, 0], [0, 501]]

events = mecs.Shower("angular", cutoff=1, soft="hardest").run(born)
final = events.particles["status"] == mecs.FINAL
energies = np.add.reduceat(events.particles["p"][:, 3] * final, events.starts[:-1])
print(f"{final.sum() / len(born):.2f} partons an event, mean hardest p_T {events.hardest_pt.mean():.2f} GeV")
assert np.allclose(energies, 100) and final.sum() > 4 * len(born)

delta, error = mecs.form_factor(lambda t, z: 0.1 / (t * z), t=(1, 100), z=(0.01, 1))
print(f"Delta = {delta:.12f} +- {error:.0e}")
assert abs(delta - np.exp(-0.1 * np.log(100) ** 2)) <= error

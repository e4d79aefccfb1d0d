"""usage: boson_pt.py EVENTS.lhe.gz PDF. Showers a file, and histograms the p_T of its leptons' boson."""

import sys
import numpy as np
import mecs

shower, edges, heights = mecs.Shower(pdf=sys.argv[2]), np.linspace(0, 100, 21), np.zeros(20)
for hard in mecs.Reader(sys.argv[1]):
    events = shower.run(hard)
    p = events.particles
    boson = events.sum(p["p"], where=(p["status"] == mecs.FINAL) & (abs(p["id"]) > 10) & (abs(p["id"]) < 17))
    heights += np.histogram(np.hypot(boson[:, 0], boson[:, 1]), edges, weights=events.weights)[0]
print(heights / heights.sum())

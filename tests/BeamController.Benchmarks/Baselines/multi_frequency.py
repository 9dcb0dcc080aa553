"""The paper's alternating projections in NumPy, for its 720 iterations, on a circular array's file. The figure is the highest side lobe."""
import json
import sys

import numpy as np

from serve import serve

with open(sys.argv[1]) as file:
    array = json.load(file)
beam, count = array["synthesis"]["beams"][0], array["layout"]["count"]


def synthesise():
    degrees = np.arange(0, 360, 0.25)
    step = np.radians(0.25)
    upper = 10 ** (np.interp(degrees, *np.transpose(beam["upperDb"])) / 20)
    lower = 10 ** (np.interp(degrees, *np.transpose(beam["lowerDb"]), left=-np.inf, right=-np.inf) / 20)
    radii = array["layout"]["radiusWavelengths"] * np.array(array["synthesis"]["frequenciesHz"]) / array["frequencyHz"]
    a = np.exp(2j * np.pi * radii[:, None, None] * np.cos(np.radians(degrees)[:, None] - 2 * np.pi * np.arange(count) / count))
    inverse = np.linalg.inv(np.eye(count) + step * a.conj().transpose(0, 2, 1) @ a)
    u, g = np.zeros((len(radii), count), complex), np.tile(lower + 0j, (len(radii), 1))
    v = u.copy()
    for _ in range(720):
        for s in range(len(radii)):
            v[s] = inverse[s] @ (u[s] + step * (g[s].conj() @ a[s]).conj())
            field = a[s] @ v[s]
            size = np.abs(field)
            g[s] = field * (np.clip(size, lower, upper) / size)
        u = v * (np.abs(v).mean(axis=0) / np.abs(v))
    return 20 * np.log10(np.abs(a @ u[..., None])[:, upper < 1].max())


serve(synthesise)

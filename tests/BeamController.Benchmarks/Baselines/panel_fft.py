"""A Taylor-tapered half-wave panel's side-lobe level by NumPy's FFT, at four samples per lobe and with no search between them.

Arguments: a file of one row's amplitudes, the number of patterns, and the rms phase error in degrees.
"""
import sys

import numpy as np

from serve import serve

row = np.loadtxt(sys.argv[1])
patterns, error = int(sys.argv[2]), np.radians(float(sys.argv[3]))
weights = np.outer(row, row)
size = 1 << int(np.ceil(np.log2(4 * (len(row) - 1))))
cosines = 2 * np.fft.fftfreq(size)
radii = np.hypot(*np.meshgrid(cosines, cosines))

# The first null of this taper lies about three reciprocals of the row's length from the beam.
beside = (radii <= 1) & (np.maximum.outer(abs(cosines), abs(cosines)) > 3.05 / len(row))
random = np.random.default_rng(1)


def side_lobe_db():
    levels = []
    for _ in range(patterns):
        disturbed = weights * np.exp(1j * error * random.standard_normal(weights.shape)) if error else weights
        field = np.fft.fft2(disturbed, (size, size))
        power = field.real ** 2 + field.imag ** 2
        levels.append(10 * np.log10(power[beside].max() / power.max()))
    return np.median(levels)


serve(side_lobe_db)

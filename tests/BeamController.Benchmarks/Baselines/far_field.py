"""The far field in NumPy. Arguments: a file of positions in wavelengths, the counts of theta and of phi, and the form."""
import sys

import numpy as np

from serve import serve

positions = 2 * np.pi * np.loadtxt(sys.argv[1]).T
weights = np.exp(-1j * (np.array([0.3, 0.2]) @ positions))
thetas, phis = int(sys.argv[2]), int(sys.argv[3])
theta, phi = np.meshgrid(np.radians(np.linspace(-90 if phis == 1 else 0, 90, thetas)), np.radians(np.arange(phis)))
directions = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)], axis=-1).reshape(-1, 2)

# In blocks that stay in the cache, with buffers that are made once. NumPy only vectorises between buffers that do not touch.
rows = 65536 // len(weights)
phases, _, values = np.empty((3, rows, len(weights)))
phasors = np.empty((rows, len(weights)), complex)
parts = weights.view(float).reshape(-1, 2)


def by_exponential(x):
    z = np.multiply(x, 1j, out=phasors[:len(x)])
    return np.exp(z, out=z) @ weights


def by_cosine_and_sine(x):
    """Far quicker where NumPy has AVX-512 versions of them."""
    y = values[:len(x)]
    return (np.cos(x, out=y) @ parts).view(complex) + 1j * (np.sin(x, out=y) @ parts).view(complex)


def total_power():
    field = by_exponential if sys.argv[4] == "exp" else by_cosine_and_sine
    blocks = (directions[first:first + rows] for first in range(0, len(directions), rows))
    return sum(np.sum(np.abs(field(np.matmul(block, positions, out=phases[:len(block)]))) ** 2) for block in blocks)


serve(total_power)

"""The far field in NumPy. Arguments: a file of positions in wavelengths, and the counts of theta and of phi."""
import sys

import numpy as np

from serve import serve

positions = 2 * np.pi * np.loadtxt(sys.argv[1]).T
weights = np.exp(-1j * (np.array([0.3, 0.2]) @ positions))
thetas, phis = int(sys.argv[2]), int(sys.argv[3])
theta, phi = np.meshgrid(np.radians(np.linspace(-90 if phis == 1 else 0, 90, thetas)), np.radians(np.arange(phis)))
directions = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)], axis=-1).reshape(-1, 2)


def total_power():
    # In blocks that stay in the cache.
    blocks = np.array_split(directions, 1 + len(directions) * len(weights) // 65536)
    return sum(np.sum(np.abs(np.exp(1j * (block @ positions)) @ weights) ** 2) for block in blocks)


serve(total_power)

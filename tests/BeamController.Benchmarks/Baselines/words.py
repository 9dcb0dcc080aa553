"""A direction to 6-bit words in NumPy. Arguments: a file of positions in wavelengths, u, v, and how often to repeat."""
import sys

import numpy as np

from serve import serve

positions = np.ascontiguousarray(np.loadtxt(sys.argv[1]).T * -64)
direction = np.array(sys.argv[2:4], float)


def steer():
    for _ in range(int(sys.argv[4])):
        words = np.rint(direction @ positions).astype(np.int32) & 63
    return words @ np.arange(1, len(words) + 1)


serve(steer)

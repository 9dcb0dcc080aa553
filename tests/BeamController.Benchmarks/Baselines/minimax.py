"""The gain form of the minimax problem in CVXOPT. Arguments: a file of port fields, and the least gain in dBi."""
import sys

import numpy as np
from cvxopt import matrix, solvers

from serve import serve

# One row a direction, real and imaginary parts alternating. The first row is toward the scan angle.
fields = np.loadtxt(sys.argv[1]).view(complex)
norm_limit = 10 ** (-float(sys.argv[2]) / 20)
solvers.options["show_progress"] = False


def solve():
    count, n = len(fields) - 1, 2 * fields.shape[1]
    parts = np.stack([np.hstack([fields.real, -fields.imag]), np.hstack([fields.imag, fields.real])], axis=1)
    lobes = np.zeros((count, 3, n + 1))
    lobes[:, 0, n] = -1
    lobes[:, 1:, :n] = -parts[1:]
    g = np.vstack([lobes.reshape(-1, n + 1), np.zeros(n + 1), -np.eye(n, n + 1)])
    h = np.zeros(len(g))
    h[3 * count] = norm_limit
    a = np.hstack([parts[0], np.zeros((2, 1))])
    dims = {"l": 0, "q": [3] * count + [n + 1], "s": []}
    return solvers.conelp(matrix(np.eye(n + 1)[n]), matrix(g), matrix(h), dims, matrix(a), matrix([1.0, 0.0]))["primal objective"]


serve(solve)

"""Nulls in 4-bit words in NumPy, by beamctl's method. Arguments: a file of x, y and amplitude, and one of cases.

Each case is u and v of the target, and then of each null. The figure is the median of the shallowest nulls, in dB.
"""
import sys

import numpy as np

from serve import serve

STEP = 2 * np.pi / 16
GOLDEN = 0.6180339887498949
ports = np.loadtxt(sys.argv[1])
positions, amplitudes = 2 * np.pi * ports[:, :2], ports[:, 2]
cases = np.loadtxt(sys.argv[2]).reshape(-1, 4, 2)
nudge = 0.02 * np.pi * (np.arange(len(ports)) ** 2 * GOLDEN % 1 - 0.5)


def smooth(paths):
    """Returns the changes of phase that zero the nulls' rows, and the imaginary part of the signal's."""
    change = nudge.copy()
    for _ in range(24):
        parts = paths * np.exp(1j * change)
        fields = parts.sum(1)
        if np.abs(fields[1:]).max() < 0.15 * STEP * amplitudes.mean():
            break
        slopes = np.vstack([-parts[1:].imag, parts.real])
        normal = (slopes / amplitudes) @ slopes.T + 2e-5 * amplitudes.sum() * np.eye(len(slopes))
        step = np.linalg.solve(normal, -np.concatenate([fields[1:].real, fields.imag])) @ slopes / amplitudes
        change += step * min(1, 0.6 / np.abs(step).max())
    return change


def choose(paths, wanted, change):
    """Rounds the ports in turn, walks, and returns the best fields met."""
    lower = np.floor((wanted + change) / STEP) * STEP - wanted
    exact = (paths * np.exp(1j * change)).T
    options = [(paths * np.exp(1j * (lower + step))).T for step in (0, STEP)]
    errors = np.stack([option[:, 1:] - exact[:, 1:] for option in options], 1)
    own_costs = 3 * (np.abs(errors) ** 2).sum(2)
    fields = exact[:, 1:].sum(0)
    is_upper = np.zeros(len(ports), bool)
    for port, error in enumerate(errors):
        costs = 2 * (error @ fields.conj()).real + own_costs[port]
        is_upper[port] = costs[1] < costs[0]
        fields += error[int(is_upper[port])]

    fields = np.where(is_upper[:, None], options[1], options[0]).sum(0)
    swaps = np.where(is_upper[:, None], -1, 1) * (options[1] - options[0])
    squares = (np.abs(swaps[:, 1:]) ** 2).sum(1)
    rests_until = np.zeros(len(ports))
    best = fields.copy()
    for move in range(1, 171):
        costs = 2 * (swaps[:, 1:] @ fields[1:].conj()).real + squares
        port = np.argmin(np.where(rests_until < move, costs, np.inf))
        fields += swaps[port]
        swaps[port] *= -1
        rests_until[port] = move + 1 + int(8 * (move * GOLDEN % 1))
        if np.abs(fields[1:]).max() < np.abs(best[1:]).max():
            best = fields.copy()
    return best


def depth_db(case):
    paths = amplitudes * np.exp(1j * (case - case[0]) @ positions.T)
    fields = np.abs(choose(paths, -positions @ case[0], smooth(paths)))
    return 20 * np.log10(fields[1:].max() / fields[0])


serve(lambda: np.median([depth_db(case) for case in cases]))

"""3-bit words for a square half-wave panel in NumPy, by beamctl's methods.

Arguments: a file of x, y, amplitude and dither in turns; one of u and v; and "dither" or "search". The figure is a
checksum of the words, or the mean side-lobe level in dB.
"""
import sys

import numpy as np

from serve import serve

ports = np.loadtxt(sys.argv[1])
targets = np.loadtxt(sys.argv[2])
side = round(len(ports) ** 0.5)
terms = np.ascontiguousarray(np.c_[-8 * ports[:, :2], 8 * ports[:, 3]].T)
amplitudes = ports[:, 2].reshape(side, side)
size = 4 * side
u, v = np.meshgrid(np.fft.fftfreq(size, 0.5), np.fft.fftfreq(size, 0.5))
is_visible = u * u + v * v <= 1


def dithered(target):
    return np.rint(np.array([*target, 1]) @ terms).astype(np.int32) & 7


def pattern(weights):
    return np.fft.ifft2(weights, (size, size), norm="forward")


def searched_side_lobe_db(target):
    ideal = amplitudes * np.exp(-2j * np.pi * ports[:, :2] @ target).reshape(side, side)
    floor = 5 * (np.pi / 4) ** 2 / 12 * (amplitudes**2).sum()
    over_ceiling = is_visible / np.maximum(np.abs(pattern(ideal)) ** 2, floor)
    weights = amplitudes * np.exp(0.25j * np.pi * dithered(target)).reshape(side, side)
    turns = np.exp(0.25j * np.pi * np.array([-1, 1]))[:, None, None]
    rests_until = np.zeros(side * side)
    best_cost, best = np.inf, None
    for number in range(1, 201):
        field = pattern(weights)
        excess = np.abs(field) ** 2 * over_ceiling
        slope = excess * excess * excess * over_ceiling
        total = (excess * excess * excess * excess).sum()
        signal = abs(np.vdot(ideal, weights))
        if total**0.25 / signal**8 < best_cost:
            best_cost, best = total**0.25 / signal**8, np.abs(field)
        pull = np.fft.fft2(slope * field)[:side, :side] - 4 * total * ideal / signal
        changes = weights * (turns - 1)
        costs = (2 * (pull.conj() * changes).real + 4 * slope.sum() * np.abs(changes) ** 2).reshape(2, -1)
        moves = round((0.03 * side * side) ** (1 - number / 200))
        chosen = np.argsort(np.where(rests_until < number, costs.min(0), np.inf))[:moves]
        weights.flat[chosen] *= turns.flat[costs.argmin(0)[chosen]]
        rests_until[chosen] = number + 6
    is_beside = np.maximum(np.abs(u - target[0]), np.abs(v - target[1])) > 3.4 / side
    return 20 * np.log10(best[is_visible & is_beside].max() / best.max())


def steer_all():
    for target in targets:
        words = dithered(target)
    return words @ np.arange(1, len(words) + 1)


serve(steer_all if sys.argv[3] == "dither" else lambda: np.mean([searched_side_lobe_db(target) for target in targets]))

"""The design search and the mutual information, each beside what one would write with SciPy.

Both sides run on one core, and times are CPU seconds after compilation.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import time

import numpy as np
from gnuradio.imdd.constellation import load
from gnuradio.imdd.constellation.geometry import distances
from gnuradio.imdd.design import design_constellation
from gnuradio.imdd.design.finishing import feasible, power
from gnuradio.imdd.theory.information import information_curves
from scipy.optimize import minimize
from scipy.special import logsumexp

SECONDS = 5.0


def slsqp_restarts(size: int, seconds: float) -> float:
    """The least electrical power from random starts of SLSQP, given exact derivatives."""
    rng, (first, second) = np.random.default_rng(0), np.triu_indices(size, 1)
    rows, each = np.arange(len(first)), np.arange(size)

    def room(x: np.ndarray) -> np.ndarray:
        p = x.reshape(-1, 3)
        apart = np.square(p[first] - p[second]).sum(axis=1) - 1
        return np.append(apart, np.square(p) @ [1, -2, -2])

    def slopes(x: np.ndarray) -> np.ndarray:
        p, matrix = x.reshape(-1, 3), np.zeros((len(rows) + size, size, 3))
        matrix[rows, first] = 2 * (p[first] - p[second])
        matrix[rows, second] = -matrix[rows, first]
        matrix[len(rows) + each, each] = p * [2, -4, -4]
        return matrix.reshape(len(matrix), -1)

    least, end = np.inf, time.process_time() + seconds
    while time.process_time() < end:
        start = (rng.random((size, 3)) - [0, 0.5, 0.5]) * size ** (1 / 3)
        found = minimize(
            lambda x: (x @ x / size, 2 * x / size),
            start.ravel(),
            jac=True,
            method="SLSQP",
            bounds=[(0, None), (None, None), (None, None)] * size,
            constraints={"type": "ineq", "fun": room, "jac": slopes},
            options={"maxiter": 300},
        )
        least = min(least, power(feasible(found.x.reshape(-1, 3)), "electrical"))
    return least


def gauss_hermite_mi(name: str, esn0_db: float) -> float:
    """The textbook product rule with 16 nodes a dimension. It gives no GMI."""
    c = load(name)
    nodes, weights = np.polynomial.hermite.hermgauss(16)
    noise = np.stack(np.meshgrid(nodes, nodes, nodes), axis=-1).reshape(-1, 3)
    weight = np.einsum("i,j,k", weights, weights, weights).ravel() / np.pi**1.5
    points = c.points * np.sqrt(10 ** (esn0_db / 10) / c.powers.electrical)
    loss = sum(
        weight @ logsumexp(2 * noise @ (points - point).T - apart**2, axis=1)
        for point, apart in zip(points, distances(points), strict=True)
    )
    return c.bits_per_symbol - loss / len(c) / np.log(2)


def main() -> None:
    design_constellation(4, seconds=0.01, workers=1)
    print(f"Least electrical power in about {SECONDS:g} s")
    for size in (16, 32):
        began = time.process_time()
        ours = design_constellation(size, seconds=SECONDS, workers=1).powers.electrical
        spent = time.process_time() - began
        theirs = slsqp_restarts(size, spent)
        print(
            f"  M = {size}, {spent:.1f} s: gr-imdd {ours:.5f}, SLSQP restarts {theirs:.5f}, "
            f"ratio {theirs / ours:.4f}"
        )

    snrs = np.linspace(-10, 24, 50)
    began = time.process_time()
    [curve] = information_curves("c16-optical", snrs)
    middle = time.process_time()
    plain = [gauss_hermite_mi("c16-optical", snr) for snr in snrs]
    ours, theirs = middle - began, time.process_time() - middle
    gap = max(abs(point.mi - mi) for point, mi in zip(curve, plain, strict=True))
    print("Mutual information of 16 points at 50 SNRs")
    print(
        f"  gr-imdd (with GMI) {ours:.2f} s, Gauss-Hermite {theirs:.2f} s, "
        f"ratio {theirs / ours:.1f}; they differ by up to {gap:.0e} bit"
    )


if __name__ == "__main__":
    main()

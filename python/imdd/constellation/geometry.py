"""The cone of nonnegative waveforms, and distances between points in it."""

from __future__ import annotations

import numpy as np


def subcarrier_amplitude(points: np.ndarray) -> np.ndarray:
    """√(2(s2² + s3²)) of each row: the least bias s1 that keeps its waveform nonnegative."""
    return np.sqrt(2.0) * np.hypot(points[..., 1], points[..., 2])


def peak_intensity(points: np.ndarray) -> np.ndarray:
    """The crest s1 + √(2(s2² + s3²)) of each row's waveform."""
    return points[..., 0] + subcarrier_amplitude(points)


def distances(points: np.ndarray, others: np.ndarray | None = None) -> np.ndarray:
    """The matrix of Euclidean distances from ``points`` to ``others`` (default: themselves)."""
    others = points if others is None else others
    squares = np.zeros((len(points), len(others)))
    for mine, theirs in zip(points.T, others.T, strict=True):
        step = np.subtract.outer(mine, theirs)
        squares += np.square(step, out=step)
    return np.sqrt(squares, out=squares)


def min_distance(points: np.ndarray) -> float:
    """The least distance between two rows; 0 if two coincide."""
    return min(
        float(distances(points[row : row + 1], points[row + 1 :]).min())
        for row in range(len(points) - 1)
    )


def distance_from_cone(points: np.ndarray) -> np.ndarray:
    """How far each row is from the nearest point of the cone; 0 inside it."""
    bias, amplitude = points[..., 0], subcarrier_amplitude(points)
    behind_apex = 2 * bias + amplitude < 0
    to_surface = np.maximum(amplitude - bias, 0.0) / np.sqrt(3.0)
    return np.where(behind_apex, np.hypot(bias, amplitude / np.sqrt(2.0)), to_surface)

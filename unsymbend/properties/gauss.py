"""Gauss-Legendre rules. NumPy has them too, but loading its polynomials would slow every command's start."""

import numpy as np

from ..validate import Array


def gauss_rule(points: int) -> tuple[Array, Array]:
    """Places in (-1, 1) and their weights, from the Legendre recurrence's matrix (Golub and Welsch, 1969)."""
    k = np.arange(1, points)
    places, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k**2 - 1), -1))
    return places, 2 * vectors[0] ** 2

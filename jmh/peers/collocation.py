"""Chebyshev collocation, for the NumPy peers."""

import numpy as np
from peer import Array


def points(n: int) -> Array:
    """Returns the Gauss-Lobatto points, rising."""
    return np.sin(np.pi * (2 * np.arange(n) - (n - 1)) / (2 * (n - 1)))


def derivative(x: Array) -> Array:
    weights = (-1.0) ** np.arange(len(x))
    weights[[0, -1]] /= 2
    first = np.outer(1 / weights, weights) / (x[:, None] - x + np.eye(len(x)))
    return first - np.diag(first.sum(axis=1))


def folded(matrix: Array, sign: int) -> Array:
    """Returns a mirror-symmetric matrix on the lower half of the points, for even (1) or odd (-1) vectors."""
    half = (len(matrix) + (sign > 0)) // 2
    pairs = len(matrix) // 2
    result = matrix[:half, :half].copy()
    result[:, :pairs] += sign * matrix[:half, ::-1][:, :pairs]
    return result

"""Poisson's equation by diagonalising the collocation matrix: two matrix products for each axis. poisson-3d:128."""

import numpy as np
import peer
from peer import Array


def second_derivative(x: Array) -> Array:
    """Returns the matrix on the interior of the Gauss-Lobatto points x."""
    weights = (-1.0) ** np.arange(len(x))
    weights[[0, -1]] /= 2
    first = np.outer(1 / weights, weights) / (x[:, None] - x + np.eye(len(x)))
    first -= np.diag(first.sum(axis=1))
    return (first @ first)[1:-1, 1:-1]


def along_every_axis(matrix: Array, field: Array, spare: Array) -> tuple[Array, Array]:
    """Returns the product and the other buffer. Each axis is one GEMM, which also brings the next axis to the end."""
    m = len(matrix)
    for _ in range(field.ndim):
        np.matmul(matrix, field.reshape(-1, m).T, out=spare.reshape(m, -1))
        field, spare = spare, field
    return field, spare


def main() -> None:
    row, length = peer.workload()
    dimension, n = int(row[-2]), int(length)
    x = np.sin(np.pi * (2 * np.arange(n) - (n - 1)) / (2 * (n - 1)))
    eigenvalues, vectors = (part.real for part in np.linalg.eig(second_derivative(x)))
    vectors = np.ascontiguousarray(vectors)
    inverse = np.linalg.inv(vectors)
    factors = 1 / sum(np.ix_(*[eigenvalues] * dimension))
    f = np.full((n,) * dimension, -4 * dimension * np.pi**2)
    for wave in np.ix_(*[np.sin(2 * np.pi * x)] * dimension):
        f *= wave
    u = np.zeros_like(f)
    interior = (slice(1, -1),) * dimension
    buffers = np.empty_like(factors), np.empty_like(factors)

    def run() -> None:
        buffers[0][...] = f[interior]
        field, spare = along_every_axis(inverse, *buffers)
        field *= factors
        u[interior] = along_every_axis(vectors, field, spare)[0]

    run()
    peer.serve(u, run, 1)


if __name__ == "__main__":
    main()

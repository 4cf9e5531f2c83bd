"""Poisson's equation by diagonalising the collocation matrix, even and odd parts apart: poisson-3d:128."""

import collocation
import numpy as np
import peer
from peer import Array


def to_modes(halves: list[Array], field: Array, spare: Array) -> None:
    """Transforms in place. Each axis is one fold and two matrix products, which also bring that axis to the end."""
    half = len(halves[0])
    for _ in range(field.ndim):
        rows, folded = field.reshape(2 * half, -1), spare.reshape(2, half, -1)
        np.add(rows[:half], rows[: half - 1 : -1], out=folded[0])
        np.subtract(rows[:half], rows[: half - 1 : -1], out=folded[1])
        for parity, matrix in enumerate(halves):
            np.matmul(folded[parity].T, matrix.T, out=field.reshape(-1, 2, half)[:, parity])


def to_values(halves: list[Array], field: Array, spare: Array) -> None:
    half = len(halves[0])
    for _ in range(field.ndim):
        rows, folded = field.reshape(2 * half, -1), spare.reshape(2, half, -1)
        for parity, matrix in enumerate(halves):
            np.matmul(matrix, field.reshape(-1, 2, half)[:, parity].T, out=folded[parity])
        np.add(folded[0], folded[1], out=rows[:half])
        np.subtract(folded[0], folded[1], out=rows[: half - 1 : -1])


def main() -> None:
    row, length = peer.workload()
    dimension, n = int(row[-2]), int(length)
    x = collocation.points(n)
    second = np.linalg.matrix_power(collocation.derivative(x), 2)[1:-1, 1:-1]
    systems = [np.linalg.eig(collocation.folded(second, sign)) for sign in (1, -1)]
    vectors = [np.ascontiguousarray(system.eigenvectors.real) for system in systems]
    inverses = [np.linalg.inv(matrix) / 2 for matrix in vectors]
    eigenvalues = np.concatenate([system.eigenvalues.real for system in systems])
    factors = 1 / sum(np.ix_(*[eigenvalues] * dimension))
    f = np.full((n,) * dimension, -4 * dimension * np.pi**2)
    for wave in np.ix_(*[np.sin(2 * np.pi * x)] * dimension):
        f *= wave
    u = np.zeros_like(f)
    interior = (slice(1, -1),) * dimension
    field, spare = np.empty_like(factors), np.empty_like(factors)

    def run() -> None:
        field[...] = f[interior]
        to_modes(inverses, field, spare)
        np.multiply(field, factors, out=field)
        to_values(vectors, field, spare)
        u[interior] = field

    run()
    peer.serve(u, run, 1)


if __name__ == "__main__":
    main()

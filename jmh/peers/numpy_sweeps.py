"""Sweeps by collocation and batched LAPACK: bratu, orr-sommerfeld. With `:split` they use the mirror symmetry."""

import collocation
import numpy as np
import peer
from peer import Array

MEMBERS = 100


def bratu(split: bool) -> Array:
    """Newton's method on 49 points, from zero; returns the value in the middle."""
    second = 4 * np.linalg.matrix_power(collocation.derivative(collocation.points(49)), 2)[1:-1, 1:-1]
    second = collocation.folded(second, 1) if split else second
    strengths = np.linspace(2, 3.4, MEMBERS)[:, None]
    u = np.zeros((MEMBERS, len(second)))
    jacobians = np.empty((MEMBERS, *second.shape))
    size = np.inf
    while size > 1e-8:
        source = strengths * np.exp(u)
        jacobians[...] = second
        np.einsum("mii->mi", jacobians)[...] += source
        step = np.linalg.solve(jacobians, (u @ second.T + source)[:, :, None])[:, :, 0]
        u -= step
        size = np.abs(step).max()
    return u[:, 23]


def orr_sommerfeld(split: bool) -> Array:
    """Returns the largest growth rate on 81 points. The unknown is v = (1 - y^2) q, which makes it clamped."""
    y = collocation.points(81)
    powers = [np.linalg.matrix_power(collocation.derivative(y), order)[1:-1, 1:-1] for order in range(5)]
    y = y[1:-1]
    flow = 1 - y**2
    fourth = (flow[:, None] * powers[4] - 8 * y[:, None] * powers[3] - 12 * powers[2]) / flow
    mass = powers[2] - powers[0]
    advection = np.linalg.solve(mass, flow[:, None] * mass + 2 * powers[0])
    friction = np.linalg.solve(mass, fourth - 2 * powers[2] + powers[0])
    blocks = [[collocation.folded(part, sign) for part in (advection, friction)] for sign in (1, -1)]
    viscosities = 1j / np.linspace(10000, 4000, MEMBERS)[:, None, None]
    spectra = [np.linalg.eigvals(a + viscosities * b) for a, b in (blocks if split else [[advection, friction]])]
    return np.concatenate(spectra, axis=1).imag.max(axis=1)


def main() -> None:
    name, *options = peer.workload()
    solve = {"bratu": bratu, "orr-sommerfeld": orr_sommerfeld}[name]
    peer.serve(solve(bool(options))[[0, -1]], lambda: solve(bool(options)), MEMBERS)


if __name__ == "__main__":
    main()

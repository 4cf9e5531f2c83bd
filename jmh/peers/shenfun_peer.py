"""The rows turbulence:vorticity and poisson-2d by shenfun."""

import numpy as np
import peer
import shenfun


def vorticity() -> None:
    axes = shenfun.FunctionSpace(256, "F", dtype="D"), shenfun.FunctionSpace(256, "F", dtype="d")
    space = shenfun.TensorProductSpace(shenfun.comm, axes, planner_effort="FFTW_MEASURE")
    padded = space.get_dealiased((1.5, 1.5))
    x, y = space.local_mesh(True)
    kx, ky = space.local_wavenumbers(scaled=True, broadcast=True)
    square = kx**2 + ky**2
    kept = (abs(kx) < 128) & (abs(ky) < 128)
    inverse = np.where(square == 0, 0, 1 / np.maximum(square, 1))
    symbols = 1j * kx, 1j * ky, 1j * kx * inverse, 1j * ky * inverse
    stages = []
    for fraction, beta, zeta in peer.RK3CN:
        h = fraction * 2e-3
        a = -h * 0.001 * square / 2
        stages.append((kept * (1 + a) / (1 - a), kept * h * beta / (1 - a), kept * h * zeta / (1 - a)))
    start = shenfun.Array(space, buffer=np.sin(x) * np.sin(y) + 0.5 * np.cos(2 * x + y) + 0.3 * np.sin(x - 3 * y))
    w = np.array(start.forward())
    spectrum = np.zeros_like(w)
    rates = [np.zeros_like(w), np.zeros_like(w)]
    grids = [np.zeros((384, 384)) for _ in symbols]

    def step() -> None:
        for keep, now, before in stages:
            for symbol, grid in zip(symbols, grids, strict=True):
                padded.backward(np.multiply(symbol, w, out=spectrum), grid)
            grids[2] *= grids[1]
            grids[3] *= grids[0]
            grids[2] -= grids[3]
            padded.forward(grids[2], rates[0])
            w[...] = keep * w + now * rates[0] + before * rates[1]
            rates.reverse()

    for _ in range(100):
        step()
    peer.serve(np.sum(np.where(ky == 0, 1, 2) * w * np.exp(1j * (kx + 2 * ky))).real, step, 1)


def poisson(n: int) -> None:
    axes = [shenfun.FunctionSpace(n, "C", bc=(0, 0), quad="GL") for _ in range(2)]
    space = shenfun.TensorProductSpace(shenfun.comm, axes)
    test, trial = shenfun.TestFunction(space), shenfun.TrialFunction(space)
    x, y = space.local_mesh(True)
    f = shenfun.Array(space, buffer=-8 * np.pi**2 * np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y))
    solver = shenfun.la.SolverGeneric2ND(shenfun.inner(test, shenfun.div(shenfun.grad(trial))))
    load, series, u = shenfun.Function(space), shenfun.Function(space), shenfun.Array(space)

    def run() -> None:
        space.backward(solver(space.scalar_product(f, load), series), u)

    run()
    # Its points descend.
    peer.serve(u[::-1, ::-1], run, 1)


if __name__ == "__main__":
    if peer.workload()[0] == "turbulence":
        vorticity()
    else:
        poisson(int(peer.workload()[1]))

"""The rows turbulence:vorticity, channel:convection and poisson-2d by shenfun."""

import numpy as np
import peer
import shenfun
from shenfun import Dx, Function, FunctionSpace, TensorProductSpace, TestFunction, div, grad


def vorticity() -> None:
    axes = FunctionSpace(256, "F", dtype="D"), FunctionSpace(256, "F", dtype="d")
    space = TensorProductSpace(shenfun.comm, axes, planner_effort="FFTW_MEASURE")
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


def convection() -> None:
    """Eliminates the pressure, as shenfun's own channel solvers do: w obeys an equation of fourth order."""
    across = FunctionSpace(256, "F", dtype="d", domain=(0, 4))
    walls = [FunctionSpace(64, "C", bc=bc, domain=(0, 1)) for bc in ((0, 0), (0, 0, 0, 0), None)]
    fixed, clamped, free = (
        TensorProductSpace(shenfun.comm, (up, across), planner_effort="FFTW_MEASURE", modify_spaces_inplace=True)
        for up in walls
    )
    fixed_grid, clamped_grid, free_grid = (space.get_dealiased((1.5, 1.5)) for space in (fixed, clamped, free))
    z, x = fixed.local_mesh(True)
    k = fixed.local_wavenumbers(scaled=True)[1]
    inverse = np.where(k == 0, 0, 1j / np.maximum(k, 1e-30))
    # The buoyancy is 1 - z + heat.
    heat = shenfun.Array(fixed, buffer=0.1 * np.cos(np.pi * x) * np.sin(np.pi * z)).forward()
    u, w = Function(fixed), Function(clamped)
    force_x, force_z, flux_x, flux_z = (Function(free) for _ in range(4))
    line = FunctionSpace(64, "C", bc=(0, 0), domain=(0, 1))
    mean, mean_force = Function(line), Function(line.get_orthogonal())
    slope = shenfun.Project(Dx(w, 0, 1), fixed)
    shear, swirl = shenfun.Project(Dx(u, 0, 1), free), shenfun.Project(Dx(w, 1, 1), free)
    solvers = shenfun.chebyshev.la

    def equation(space: peer.Array, unknown: peer.Array, explicit: object, solver: object) -> peer.Array:
        return shenfun.IMEXRK222(TestFunction(space), unknown, lambda f: 0.01 * div(grad(f)), explicit, 5e-3, solver)

    equations = (
        equation(clamped, div(grad(w)), [Dx(force_z, 1, 2), -Dx(Dx(force_x, 0, 1), 1, 1)], solvers.Biharmonic),
        equation(fixed, heat, [-Dx(flux_x, 1, 1), -Dx(flux_z, 0, 1)], solvers.Helmholtz),
        equation(line, mean, mean_force, shenfun.la.Solver),
    )
    for each in equations:
        each.assemble()
    height = fixed_grid.local_mesh(True)[0]
    grids = [np.zeros(fixed_grid.shape(False)) for _ in range(4)]

    def step() -> None:
        for stage in range(2):
            along, up, warmth, curl = grids
            fixed_grid.backward(u, along)
            clamped_grid.backward(w, up)
            fixed_grid.backward(heat, warmth)
            free_grid.backward(shear() - swirl(), curl)
            free_grid.forward(-up * curl, force_x)
            free_grid.forward(along * curl + warmth, force_z)
            warmth += 1 - height
            free_grid.forward(along * warmth, flux_x)
            free_grid.forward(up * warmth, flux_z)
            mean_force[:] = force_x[:, 0].real
            for each in equations:
                each.compute_rhs(stage)
            for each in equations:
                each.solve_step(stage)
            w[:, 0] = 0
            np.multiply(slope(), inverse, out=u)
            u[:, 0] = mean

    for _ in range(100):
        step()
    peer.serve(0.75 + heat.eval(np.array([[0.25], [0.3]]))[0], step, 1)


def poisson(n: int) -> None:
    axes = [FunctionSpace(n, "C", bc=(0, 0), quad="GL") for _ in range(2)]
    space = TensorProductSpace(shenfun.comm, axes)
    test, trial = TestFunction(space), shenfun.TrialFunction(space)
    x, y = space.local_mesh(True)
    f = shenfun.Array(space, buffer=-8 * np.pi**2 * np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y))
    solver = shenfun.la.SolverGeneric2ND(shenfun.inner(test, div(grad(trial))))
    load, series, u = Function(space), Function(space), shenfun.Array(space)

    def run() -> None:
        space.backward(solver(space.scalar_product(f, load), series), u)

    run()
    # Its points descend.
    peer.serve(u[::-1, ::-1], run, 1)


if __name__ == "__main__":
    if peer.workload()[0] == "turbulence":
        vorticity()
    elif peer.workload()[0] == "channel":
        convection()
    else:
        poisson(int(peer.workload()[1]))

"""The channel rows by Dedalus, and with the workload start:small the whole of a small problem."""

import logging
from typing import Any

import dedalus.public as d3
import numpy as np
import peer

Operand = Any

STEPS, STEP = 100, 5e-3


def channel(model: str) -> tuple[Any, Any]:
    """Returns the solver and the buoyancy, in the first-order tau form that Dedalus solves fastest."""
    coordinates = d3.CartesianCoordinates("x", "z")
    distributor = d3.Distributor(coordinates, dtype=np.float64)
    across = d3.RealFourier(coordinates["x"], size=256, bounds=(0, 4), dealias=3 / 2)
    up = d3.ChebyshevT(coordinates["z"], size=64, bounds=(0, 1), dealias=3 / 2)
    b, p = (distributor.Field(bases=(across, up)) for _ in range(2))
    u = distributor.VectorField(coordinates, bases=(across, up))
    tau_b = [distributor.Field(bases=across) for _ in range(2)]
    tau_u = [distributor.VectorField(coordinates, bases=across) for _ in range(2)]
    tau_p = distributor.Field()
    _, ez = coordinates.unit_vector_fields(distributor)

    def lift(tau: Operand) -> Operand:
        return d3.Lift(tau, up.derivative_basis(1), -1)

    grad_b = d3.grad(b) + ez * lift(tau_b[0])
    grad_u = d3.grad(u) + ez * lift(tau_u[0])
    heating = d3.dt(b) - 0.01 * d3.div(grad_b) + lift(tau_b[1])
    if model == "convection":
        problem = d3.IVP([p, b, u, tau_p, *tau_b, *tau_u])
        problem.add_equation((d3.trace(grad_u) + tau_p, 0))
        problem.add_equation((heating, -u @ d3.grad(b)))
        momentum = d3.dt(u) - 0.01 * d3.div(grad_u) + d3.grad(p) - b * ez + lift(tau_u[1])
        problem.add_equation((momentum, -u @ d3.grad(u)))
        for condition in (u(z=0), u(z=1), d3.integ(p)):
            problem.add_equation((condition, 0))
    else:
        problem = d3.IVP([b, *tau_b])
        problem.add_equation((heating, -0.5 * d3.Differentiate(b * b, coordinates["x"])))
    problem.add_equation((b(z=0), 1))
    problem.add_equation((b(z=1), 0))
    solver = problem.build_solver(d3.RK222)
    x, z = distributor.local_grids(across, up)
    b["g"] = 1 - z + 0.1 * np.cos(np.pi * x) * np.sin(np.pi * z)
    return solver, b


def small() -> float:
    """Returns u(2.5) of the problem in small.toml."""
    coordinate = d3.Coordinate("x")
    distributor = d3.Distributor(coordinate, dtype=np.float64)
    basis = d3.RealFourier(coordinate, size=64, bounds=(0, 2 * np.pi), dealias=3 / 2)
    u = distributor.Field(bases=basis)
    u["g"] = np.sin(distributor.local_grid(basis))
    slope = d3.Differentiate(u, coordinate)
    problem = d3.IVP([u])
    problem.add_equation((d3.dt(u) - 0.1 * d3.Differentiate(slope, coordinate), -u * slope))
    solver = problem.build_solver(d3.RK222)
    for _ in range(100):
        solver.step(0.01)
    return float(u(x=2.5).evaluate()["g"].flat[0])


def main() -> None:
    logging.disable(logging.WARNING)
    row, model = peer.workload()
    if row == "start":
        print(small())
        return
    solver, b = channel(model)
    for _ in range(STEPS):
        solver.step(STEP)
    # The timed steps carry on from here; a step costs the same at any time.
    peer.serve(b(x=0.3, z=0.25).evaluate()["g"].flat[0], lambda: solver.step(STEP), 1)


if __name__ == "__main__":
    main()

"""The training set of the workload training:burgers, made by Lobatto's Python package from arrays to arrays."""

import lobatto
import numpy as np
import peer
from peer import Array

MEMBERS, STEPS = 2000, 1000
BURGERS = {
    "unknowns": ["u"],
    "equations": ["dt(u) + u*dx(u) = nu*dxx(u)"],
    "domain": {"x": {"basis": "fourier", "range": [0, "2*pi"], "n": 256}},
    "parameters": {"nu": 0.1},
    "time": {"end": 1, "step": 1e-3, "save_every": 0.1},
}


def main() -> None:
    with lobatto.plan(BURGERS, threads=1) as plan:
        x = plan.nodes("x")
        starts = np.outer(0.5 + np.arange(MEMBERS) / 4000, np.sin(x)) + 0.2 * np.cos(2 * x)
        viscosities = np.linspace(0.05, 0.1, MEMBERS)

        def run() -> Array:
            return plan.execute(initial={"u": starts}, parameters={"nu": viscosities}).u.values

        run()
        peer.serve(run()[[0, -1], -1], run, MEMBERS * STEPS)


if __name__ == "__main__":
    main()

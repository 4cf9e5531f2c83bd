"""A training set: 2,000 trajectories of Burgers' equation from random starts, arrays to arrays."""

import sys

import lobatto
import numpy as np

BURGERS = {
    "unknowns": ["u"],
    "equations": ["dt(u) + u*dx(u) = nu*dxx(u)"],
    "domain": {"x": {"basis": "fourier", "range": [0, "2*pi"], "n": 256}},
    "parameters": {"nu": 0.1},
    "time": {"end": 1, "step": 1e-3, "save_every": 0.1},
    "report": {"energy": "mean(u^2)/2"},
}
members = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
random = np.random.default_rng(1)

with lobatto.plan(BURGERS) as plan:
    waves = np.exp(1j * np.outer(np.arange(1, 5), plan.nodes("x")))
    amplitudes = random.normal(size=(members, 4)) + 1j * random.normal(size=(members, 4))
    starts = (0.4 * amplitudes / np.arange(1, 5) @ waves).real
    viscosities = random.uniform(0.05, 0.1, members)
    result = plan.execute(initial={"u": starts}, parameters={"nu": viscosities}, dtype=np.float32)

print(f"u has the shape {result.u.shape}, over {result.u.dims}")
print(f"the energy falls in every member: {bool((result.energy.diff('time') < 0).all())}")

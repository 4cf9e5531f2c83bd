"""An ensemble Kalman filter follows a chaotic Kuramoto-Sivashinsky flow from noisy values at every fourth point."""

import lobatto
import numpy as np

FLAME = {
    "unknowns": ["u"],
    "equations": ["dt(u) + u*dx(u) + dxx(u) + dxxxx(u) = 0"],
    "domain": {"x": {"basis": "fourier", "range": [0, 22], "n": 64}},
    "time": {"end": 60, "step": 0.05},
}
MEMBERS, NOISE, INFLATION = 32, 0.1, 1.05
random = np.random.default_rng(1)

with lobatto.plan(FLAME) as plan:
    waves = np.exp(2j * np.pi * np.outer(np.arange(1, 5), plan.nodes("x")) / 22)
    starts = (random.normal(size=(MEMBERS + 1, 8)).view(complex) @ waves).real / 2
    truth = plan.start(initial={"u": starts[0]})
    ensemble = plan.start(initial={"u": starts[1:]})
    for _ in range(60):
        truth.advance(1)
        ensemble.advance(1)
        forecast = ensemble["u"]
        deviations = INFLATION * (forecast - forecast.mean(axis=0))
        forecast = forecast.mean(axis=0) + deviations

        seen = deviations[:, ::4]
        observed = truth["u"][::4] + NOISE * random.normal(size=16)
        covariance = seen.T @ seen + (MEMBERS - 1) * NOISE**2 * np.eye(16)
        surprises = observed + NOISE * random.normal(size=seen.shape) - forecast[:, ::4]
        ensemble["u"] = forecast + surprises @ np.linalg.solve(covariance, seen.T @ deviations)
    error = np.sqrt(np.mean((ensemble["u"].mean(axis=0) - truth["u"]) ** 2))
    print(f"at t = {truth.time:g} the flow has the size {truth['u'].std():.2f}, and the estimate the error {error:.3f}")

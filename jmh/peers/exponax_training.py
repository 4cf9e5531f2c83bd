"""The training set by Exponax: ETDRK4 in double precision on the same 128 modes, in batches that stay in cache."""

import exponax
import jax
import numpy as np
import peer
from peer import Array

MEMBERS, SAVES, STEPS_BETWEEN, POINTS, KEPT = 32, 10, 100, 384, 256


def member(start: Array, nu: Array) -> Array:
    stepper = exponax.stepper.Burgers(1, 2 * np.pi, POINTS, 1e-3, diffusivity=nu, conservative=True, order=4)
    leap = exponax.repeat(stepper.step_fourier, STEPS_BETWEEN)
    spectra = exponax.rollout(leap, SAVES, include_init=True)(exponax.fft(start[None]))
    return jax.numpy.fft.irfft(spectra[:, 0, : KEPT // 2], KEPT) * (KEPT / POINTS)


def main() -> None:
    jax.config.update("jax_enable_x64", True)
    batch = jax.jit(jax.vmap(member))
    x = 2 * np.pi * np.arange(POINTS) / POINTS
    starts = np.outer(0.5 + np.linspace(0, 1999, MEMBERS) / 4000, np.sin(x)) + 0.2 * np.cos(2 * x)
    viscosities = np.linspace(0.05, 0.1, MEMBERS)

    def run() -> Array:
        return np.asarray(batch(starts, viscosities))

    peer.serve(run()[[0, -1], -1], run, MEMBERS * SAVES * STEPS_BETWEEN)


if __name__ == "__main__":
    main()

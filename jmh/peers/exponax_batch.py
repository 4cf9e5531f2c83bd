"""The Burgers sweep by Exponax in double precision: three stages, the same 128 modes, compiled and mapped by JAX."""

import exponax
import jax
import numpy as np
import peer
from peer import Array

MEMBERS, STEPS, POINTS = 32, 4000, 384


def member(nu: Array) -> Array:
    stepper = exponax.stepper.Burgers(1, 2 * np.pi, POINTS, 2.5e-4, diffusivity=nu, conservative=True, order=3)
    start = exponax.fft(jax.numpy.sin(exponax.make_grid(1, 2 * np.pi, POINTS)))
    # Staying in Fourier space saves two transforms in each step.
    return exponax.repeat(stepper.step_fourier, STEPS)(start)[0]


def main() -> None:
    jax.config.update("jax_enable_x64", True)
    sweep = jax.jit(jax.vmap(member))
    viscosities = jax.numpy.linspace(0.02, 0.1, MEMBERS)
    spectra = np.asarray(sweep(viscosities)) / POINTS
    k = np.arange(spectra.shape[1])
    probes = (spectra @ (np.where(k == 0, 1, 2) * np.exp(2.5j * k))).real
    peer.serve(probes, lambda: sweep(viscosities).block_until_ready(), MEMBERS * STEPS)


if __name__ == "__main__":
    main()

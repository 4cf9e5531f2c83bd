"""Batches of forward transforms by ducc0 or MKL, into a reused output: real:384:ducc0, complex:1024:mkl."""

import functools

import numpy as np
import peer

# Enough that the cost of a Python call is small, and few enough to stay in the second cache. The first 16 are checked.
MEMBERS = {384: 128, 768: 64, 1024: 24}


def main() -> None:
    kind, length, library = peer.workload()
    n = int(length)
    members = MEMBERS[n]
    real = kind == "real"
    values = peer.data(members * n) if real else peer.data(2 * members * n).view(np.complex128)
    values = values.reshape(members, n)
    spectra = np.empty((members, n // 2 + 1 if real else n), np.complex128)
    if library == "ducc0":
        import ducc0

        run = functools.partial(ducc0.fft.r2c if real else ducc0.fft.c2c, values, axes=(1,), out=spectra, nthreads=1)
    else:
        import mkl_fft

        run = functools.partial(mkl_fft.rfft if real else mkl_fft.fft, values, out=spectra)
    run()
    peer.serve(spectra[:16], run, members)


if __name__ == "__main__":
    main()

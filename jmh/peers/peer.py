"""What the Python peers share. Each is run as `SCRIPT WORKLOAD ANSWER_FILE`."""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

Array = Any

# rk3cn: (1 - h A/2) y' = (1 + h A/2) y + h (beta r + zeta r_before), as (h/dt, beta, zeta).
RK3CN = ((8 / 15, 1.0, 0.0), (2 / 15, 25 / 8, -17 / 8), (1 / 3, 9 / 4, -5 / 4))


def workload() -> list[str]:
    return sys.argv[1].split(":")


def data(count: int) -> Array:
    """Returns the numbers that every contender transforms."""
    i = np.arange(count, dtype=np.int64)
    return (i * i * 7 + i * 3571) % 1024 / 1024 - 0.5


def serve(answer: Array, run: Callable[[], object], units: int) -> None:
    """Writes the answer. Then each line of input is a time to run for, and is answered by seconds per unit."""
    np.ascontiguousarray(answer).tofile(sys.argv[2])
    print("ready", flush=True)
    for line in sys.stdin:
        start = time.perf_counter()
        runs = 0
        while runs == 0 or time.perf_counter() - start < float(line):
            run()
            runs += 1
        print((time.perf_counter() - start) / (runs * units), flush=True)

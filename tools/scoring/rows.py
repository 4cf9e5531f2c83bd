"""The rows of the scoreboard: what is run, against whom, and the ratio to reach."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rival:
    """A peer in one row. `program` is a file in jmh/peers, or `java` for a workload of the benchmarks."""

    name: str
    program: str
    target: float | None = None
    workload: str | None = None
    package: str | None = None
    # The largest difference between the answers, relative to the largest of ours.
    tolerance: float = 1e-11


@dataclass(frozen=True)
class Row:
    name: str
    workload: str
    unit: str
    rivals: tuple[Rival, ...]
    threads: int = 1


def c(program: str, target: float | None) -> Rival:
    return Rival("C + FFTW", program, target)


def transform(kind: str, n: int, layout: str) -> Row:
    size = f"{kind}:{n}"
    aimed = kind == "real" and layout == "innermost"
    rivals = (
        Rival("C + FFTW", "transforms.c", 2 if aimed else None, size, tolerance=1e-14),
        Rival("JTransforms", "java", 10 if aimed else None, f"{size}:jtransforms", tolerance=1e-14),
        Rival("ducc0", "array_transforms.py", 1 if aimed else None, f"{size}:ducc0", "ducc0", 1e-14),
        Rival("MKL", "array_transforms.py", 1 if aimed else None, f"{size}:mkl", "mkl-fft", 1e-14),
    )
    return Row(f"fft:{size}:{layout}", f"{size}:{layout}", "transform", rivals)


def plain(workload: str, unit: str, *rivals: Rival) -> Row:
    return Row(workload, workload, unit, rivals)


def threads(workload: str, unit: str, target: float) -> Row:
    return Row(f"threads:{workload}", workload, unit, (Rival("one thread", "java", target),), threads=2)


def numpy(target: float | None) -> Rival:
    # Diagonalising the collocation matrix loses digits as the degree grows.
    return Rival("NumPy", "numpy_poisson.py", target, package="numpy", tolerance=1e-8)


def dedalus(target: float | None) -> Rival:
    return Rival("Dedalus", "dedalus_peer.py", target, package="dedalus", tolerance=1e-7)


def shenfun(target: float, tolerance: float = 1e-11) -> Rival:
    return Rival("shenfun", "shenfun_peer.py", target, package="shenfun", tolerance=tolerance)


# Its scheme is exponential, so the answers differ by the error of a step.
EXPONAX = Rival("Exponax", "exponax_batch.py", 1, package="exponax", tolerance=1e-6)

ROWS = (
    plain("batch:burgers", "member-step", c("line.c", 3), EXPONAX),
    plain("batch:kuramoto", "member-step", c("line.c", None)),
    plain("batch:gray-scott", "member-step", c("line.c", None)),
    plain("single:burgers", "step", c("line.c", 1)),
    plain("single:kuramoto", "step", c("line.c", None)),
    plain("single:gray-scott", "step", c("line.c", None)),
    plain("turbulence:vorticity", "step", c("plane.c", 1.5), shenfun(8)),
    plain("turbulence:front", "step", c("plane.c", None)),
    # shenfun's steppers take the buoyancy explicitly, so its answer differs by the error of a step.
    plain("channel:convection", "step", dedalus(10), shenfun(10, 1e-5)),
    plain("channel:burgers", "step", dedalus(None)),
    plain("poisson-2d:256", "solve", numpy(None), shenfun(30)),
    plain("poisson-2d:1024", "solve", numpy(3)),
    plain("poisson-3d:128", "solve", numpy(3)),
    *(
        transform(kind, n, layout)
        for kind, n in (("real", 384), ("real", 768), ("complex", 1024))
        for layout in ("innermost", "outermost")
    ),
    Row("sweeps", "sweeps:vector", "system", (Rival("scalar Java", "java", 10, "sweeps:scalar"),)),
    Row("clenshaw", "clenshaw:vector", "evaluation", (Rival("scalar Java", "java", 20, "clenshaw:scalar"),)),
    threads("batch:burgers", "member-step", 1.8),
    threads("turbulence:vorticity", "step", 1.6),
    threads("poisson-3d:128", "solve", 1.6),
    Row("start", "start:small", "process", (dedalus(1),)),
)

"""The rows of the scoreboard: what is run, against whom, and the ratio to reach."""

from dataclasses import dataclass, replace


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
    # Whether a C program takes the system's FFTW and AVX2, and not all that the processor has.
    narrow: bool = False


@dataclass(frozen=True)
class Row:
    """With `units`, the row times a whole command that does so many, and `workload` is a file of jmh/problems."""

    name: str
    workload: str
    unit: str
    rivals: tuple[Rival, ...]
    threads: int = 1
    units: int = 0
    # Arguments for the command, or else for the JVM.
    arguments: tuple[str, ...] = ()
    # Our side, if it is a program like the peers and not a benchmark.
    ours: Rival | None = None


def c(program: str, target: float | None, workload: str | None = None) -> Rival:
    return Rival("C + FFTW", program, target, workload)


def batch_of_transforms(kind: str, n: int, layout: str) -> Row:
    size = f"{kind}:{n}"
    rivals = (
        Rival("C + FFTW", "transforms.c", None, f"{size}:16", tolerance=1e-14),
        Rival("ducc0", "array_transforms.py", None, f"{size}:ducc0", "ducc0", 1e-14),
        Rival("MKL", "array_transforms.py", None, f"{size}:mkl", "mkl-fft", 1e-14),
    )
    return Row(f"fft:batch:{size}", f"{size}:{layout}", "transform", rivals)


def one_transform(size: str) -> Row:
    rival = Rival("C + FFTW", "transforms.c", 0.95, f"{size}:1", tolerance=1e-14)
    return Row(f"fft:one:{size}", f"{size}:java", "transform", (rival,))


def default_transform(size: str) -> Row:
    rival = Rival("JTransforms", "java", 2, f"{size}:jtransforms", tolerance=1e-14)
    return Row(f"fft:default:{size}", f"{size}:default", "transform", (rival,))


def plain(workload: str, unit: str, *rivals: Rival) -> Row:
    return Row(workload, workload, unit, rivals)


def command(problem: str, units: int, unit: str, *rivals: Rival) -> Row:
    return Row(f"command:{problem}", problem, unit, rivals, units=units)


def navier_stokes(steps: int, target: float) -> Row:
    row = command("navier-stokes", steps, "step", c("space.c", target, str(steps)))
    return replace(row, name=f"{row.name}:{steps}", arguments=("--set", f"time.end={steps / 100}"))


def numpy_sweep(problem: str, members: int, target: float) -> Row:
    rival = Rival("NumPy", "numpy_sweeps.py", target, package="numpy", tolerance=1e-8)
    split = replace(rival, name="NumPy, even/odd", target=None, workload=f"{problem}:split")
    return command(problem, members, "member", rival, split)


def threads(workload: str, unit: str, target: float) -> Row:
    return Row(f"threads:{workload}", workload, unit, (Rival("one thread", "java", target),), threads=2)


def numpy(target: float | None, workload: str | None = None) -> Rival:
    # Diagonalising the collocation matrix loses digits as the degree grows.
    return Rival("NumPy", "numpy_poisson.py", target, workload, "numpy", 1e-8)


def dedalus(target: float | None) -> Rival:
    return Rival("Dedalus", "dedalus_peer.py", target, package="dedalus", tolerance=1e-7)


def shenfun(target: float | None, tolerance: float = 1e-11) -> Rival:
    return Rival("shenfun", "shenfun_peer.py", target, package="shenfun", tolerance=tolerance)


# The schemes of these two differ from ours, and so do their answers, by the error of a step.
EXPONAX = Rival("Exponax", "exponax_batch.py", None, package="exponax", tolerance=1e-6)
FLUIDSIM = Rival("fluidsim", "fluidsim_peer.py", None, "5", "fluidsim", 1e-6)

AVX2 = Rival("C + Debian's FFTW", "line.c", 1.5, narrow=True)
DOUBLES = Rival("double precision", "java", 1.8, "batch:burgers", tolerance=1e-3)

TRAINING = (
    Rival("Lobatto in Java", "java", 0.85),
    Rival("Exponax", "exponax_training.py", 5, package="exponax", tolerance=1e-9),
)
PYTHON = Rival("Lobatto in Python", "python_training.py", package="lobatto")

SHAPES = (
    *(f"complex:{shape}" for shape in (128, 1024, 16384, 1 << 20, "512x512")),
    *(f"real:{shape}" for shape in (256, 3072, 65536, "256x256", "64x64x64")),
)

ROWS = (
    command("burgers", 1000 * 4000, "member-step", c("exponential.c", None)),
    plain("warm:burgers", "member-step", c("exponential.c", None, "burgers")),
    command("cubic", 256 * 200, "member-step", c("exponential.c", 1.5)),
    plain("warm:cubic", "member-step", c("exponential.c", None, "cubic")),
    navier_stokes(300, 1.2),
    navier_stokes(50, 0.5),
    plain("warm:navier-stokes", "step", c("space.c", None, "5"), FLUIDSIM),
    numpy_sweep("bratu", 100_000, 2),
    numpy_sweep("orr-sommerfeld", 4000, 1),
    Row("start", "start:small", "process", (dedalus(1),)),
    plain("batch:burgers", "member-step", c("line.c", 2.3), EXPONAX),
    Row("batch:burgers:avx2", "batch:burgers", "member-step", (AVX2,), arguments=("-XX:UseAVX=2",)),
    Row("batch:burgers:floats", "floats:burgers", "member-step", (DOUBLES,)),
    Row("python:training", "training:burgers", "member-step", TRAINING, ours=PYTHON),
    plain("batch:gray-scott", "member-step", c("line.c", None)),
    plain("single:burgers", "step", c("line.c", None)),
    plain("turbulence:vorticity", "step", c("plane.c", None), shenfun(None)),
    # shenfun's steppers take the buoyancy explicitly, so its answer differs by the error of a step.
    plain("channel:convection", "step", dedalus(None), shenfun(8, 1e-5)),
    plain("poisson-text:128", "solve", numpy(1.5, "poisson-3d:128")),
    plain("new-data:32", "solve", Rival("HelmholtzPlan", "java", 0.3, "poisson-2d:32")),
    plain("poisson-3d:128", "solve", numpy(None)),
    plain("poisson-2d:1024", "solve", numpy(None)),
    batch_of_transforms("real", 384, "innermost"),
    batch_of_transforms("complex", 1024, "outermost"),
    *map(one_transform, SHAPES),
    *map(default_transform, ("real:256", "complex:1024", "complex:512x512")),
    Row("sweeps", "sweeps:vector", "system", (Rival("scalar Java", "java", None, "sweeps:scalar"),)),
    Row("clenshaw", "clenshaw:vector", "evaluation", (Rival("scalar Java", "java", None, "clenshaw:scalar"),)),
    threads("batch:burgers", "member-step", 1.8),
    threads("warm:navier-stokes", "step", 1.6),
)

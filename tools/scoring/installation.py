"""Builds the benchmarks, and installs each peer into the scoreboard's own folder when it is first needed."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from rows import Rival

ROOT = Path(__file__).resolve().parents[2]
PEERS = ROOT / "jmh" / "peers"
PROBLEMS = ROOT / "jmh" / "problems"

FROM_PYPI = {
    "numpy": ["numpy==2.4.6"],
    "ducc0": ["ducc0==0.42.0"],
    "mkl-fft": ["mkl-fft==2.3.2"],
    "exponax": ["exponax==0.2.0"],
    "fluidsim": ["fluidsim[fft]==26.10.0"],
}
# These come with their own MPI, and cannot share an environment.
FROM_CONDA_FORGE = {
    "dedalus": ["dedalus=3.0.5"],
    "shenfun": ["shenfun=4.3.0", "pyyaml", "numba", "scipy", "sympy"],
}
ONE_THREAD = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "NUMEXPR_MAX_THREADS": "1",
    "XLA_FLAGS": "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1",
    "PYTHONDONTWRITEBYTECODE": "1",
}
# Where a machine sets these, they hold NumPy below what the processor can do.
RESTRAINTS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
BLAS_KERNEL = (
    "import numpy, threadpoolctl; print(*(pool.get('architecture') for pool in threadpoolctl.threadpool_info()))"
)


class UnavailableError(Exception):
    """A contender could not be installed or run."""


class Installation:
    def __init__(self, folder: Path, plain: bool, fftw: Path | None) -> None:
        self.folder = folder
        self.fftw = fftw or folder / "fftw"
        self.python = folder / "venv" / "bin" / "python"
        self.failures: dict[str, str] = {}
        self.done: set[str] = set()
        self.environment = {**os.environ, **ONE_THREAD}
        self.peer_environment = {name: value for name, value in self.environment.items() if name not in RESTRAINTS}
        folder.mkdir(parents=True, exist_ok=True)
        built = subprocess.run([ROOT / "jmh" / "run", "--command"], stdout=subprocess.PIPE, text=True, check=False)
        if built.returncode != 0:
            raise UnavailableError("the benchmarks could not be built")
        java, *flags, _, class_path = built.stdout.splitlines()
        if plain:
            narrow = ["-XX:UseAVX=2"] if "-XX:UseAVX=3" in flags else []
            flags = ["--add-modules=jdk.incubator.vector", *narrow]
        self.java = [java, *flags, "--sun-misc-unsafe-memory-access=allow", "-cp", class_path]

    def command(self, rival: Rival) -> list[str]:
        """Returns the command that starts a peer, without its arguments."""
        if rival.program == "java":
            return [*self.java, "dev.lobatto.jmh.JavaPeer"]
        source = PEERS / rival.program
        if source.suffix == ".c":
            return [self.compiled(source, rival.narrow)]
        if rival.package in FROM_CONDA_FORGE:
            preload = f"LD_PRELOAD={self.wide_fftw()}/lib/libfftw3.so"
            return ["env", preload, self.from_conda_forge(rival.package), str(source)]
        self.from_pypi("numpy")
        if rival.package == "lobatto":
            self.from_this_checkout()
        else:
            self.from_pypi(rival.package or "numpy")
        return [str(self.python), str(source)]

    def compiled(self, source: Path, narrow: bool) -> str:
        name = source.stem + ("-narrow" if narrow else "")
        if narrow:
            flags = ["-march=haswell", "-lfftw3"]
        else:
            flags = ["-march=native", f"-I{self.wide_fftw()}/include", f"{self.fftw}/lib/libfftw3.a"]
        flags += ["-O3", "-fcx-limited-range", "-lm", *shlex.split(os.environ.get("CFLAGS", ""))]
        compiler = [os.environ.get("CC", "cc"), str(source), "-o", str(self.folder / name), *flags]
        self.attempt(name, compiler, "it needs a C compiler and FFTW (apt install gcc libfftw3-dev)")
        return str(self.folder / name)

    def wide_fftw(self) -> Path:
        """Returns the prefix of an FFTW with every codelet that the processor can run. No packaged one has them."""
        if not (self.fftw / "lib" / "libfftw3.a").exists():
            print(f"Building FFTW into {self.fftw}, which takes some minutes...", file=sys.stderr)
            builder = [str(Path(__file__).with_name("build-fftw")), str(self.fftw)]
            self.attempt("fftw", builder, "FFTW could not be built; build it yourself and name its prefix with --fftw")
        return self.fftw

    def from_conda_forge(self, package: str) -> str:
        prefix = self.folder / FROM_CONDA_FORGE[package][0].replace("=", "-")
        if not (prefix / "complete").exists():
            print(f"Installing {package} into {prefix}...", file=sys.stderr)
            tool = next(filter(shutil.which, ("mamba", "conda")), "micromamba")
            creation = [tool, "create", "-y", "-p", str(prefix), "-c", "conda-forge", *FROM_CONDA_FORGE[package]]
            self.attempt(package, creation, "it needs micromamba, mamba or conda")
            (prefix / "complete").touch()
        return str(prefix / "bin" / "python")

    def from_pypi(self, package: str) -> None:
        marker = self.folder / "venv" / f"has-{FROM_PYPI[package][0]}"
        if marker.exists():
            return
        if not self.python.exists():
            self.attempt("venv", [sys.executable, "-m", "venv", str(self.folder / "venv")], "Python has no venv")
        print(f"Installing {package} into {self.folder}...", file=sys.stderr)
        installation = [str(self.python), "-m", "pip", "install", "threadpoolctl", *FROM_PYPI[package]]
        self.attempt(package, installation, "pip could not install it")
        marker.touch()

    def from_this_checkout(self) -> None:
        pip = [str(self.python), "-m", "pip"]
        self.attempt("lobatto-removal", [*pip, "uninstall", "--yes", "lobatto"], "pip could not remove it")
        self.attempt("lobatto", [*pip, "install", str(ROOT)], "its wheel could not be built")

    def blas_kernel(self) -> str:
        """Returns the name of the kernels that NumPy's BLAS chooses for the peers."""
        self.from_pypi("numpy")
        asked = [str(self.python), "-c", BLAS_KERNEL]
        return subprocess.run(asked, env=self.peer_environment, capture_output=True, text=True).stdout.strip()

    def attempt(self, name: str, command: list[str], hint: str) -> None:
        if name not in self.done:
            self.done.add(name)
            log = self.folder / f"{name}.log"
            try:
                with log.open("w") as output:
                    subprocess.run(command, stdout=output, stderr=subprocess.STDOUT, check=True)
            except (OSError, subprocess.CalledProcessError):
                self.failures[name] = f"{hint}; see {log}"
        if name in self.failures:
            raise UnavailableError(self.failures[name])

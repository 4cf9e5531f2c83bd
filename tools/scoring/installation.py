"""Builds the benchmarks, and installs each peer into the scoreboard's own folder when it is first needed."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from rows import Rival

ROOT = Path(__file__).resolve().parents[2]
PEERS = ROOT / "jmh" / "peers"

VERSIONS = {
    "numpy": "numpy==2.4.6",
    "ducc0": "ducc0==0.42.0",
    "mkl-fft": "mkl-fft==2.3.2",
    "exponax": "exponax==0.2.0",
    "dedalus": "dedalus==3.0.5",
    "shenfun": "shenfun==4.3.0",
}
UNDECLARED = {"shenfun": ["pyyaml", "numba", "scipy", "sympy"]}
NEEDS_MPI = "it is built from source, and needs MPI and FFTW (apt install libopenmpi-dev libfftw3-mpi-dev)"
ONE_THREAD = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "NUMEXPR_MAX_THREADS": "1",
    "XLA_FLAGS": "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1",
    "PYTHONDONTWRITEBYTECODE": "1",
}


class UnavailableError(Exception):
    """A contender could not be installed or run."""


class Installation:
    def __init__(self, folder: Path, plain: bool) -> None:
        self.folder = folder
        self.python = folder / "venv" / "bin" / "python"
        self.failures: dict[str, str] = {}
        self.environment = {**os.environ, **ONE_THREAD}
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
            binary = str(self.folder / source.stem)
            flags = ["-O3", "-march=native", "-fcx-limited-range", *shlex.split(os.environ.get("CFLAGS", ""))]
            compiler = [os.environ.get("CC", "cc"), *flags, str(source), "-o", binary, "-lfftw3", "-lm"]
            self.attempt(source.stem, compiler, "it needs a C compiler and FFTW (apt install gcc libfftw3-dev)")
            return [binary]
        self.install("numpy")
        self.install(rival.package or "numpy")
        return [str(self.python), str(source)]

    def install(self, package: str) -> None:
        marker = self.folder / "venv" / f"has-{VERSIONS[package]}"
        if marker.exists():
            return
        if not self.python.exists():
            self.attempt("venv", [sys.executable, "-m", "venv", str(self.folder / "venv")], "Python has no venv")
        print(f"Installing {package} into {self.folder}...", file=sys.stderr)
        hint = NEEDS_MPI if package in ("dedalus", "shenfun") else "pip could not install it"
        compiler = ["env", "CC=mpicc"] if package == "dedalus" else []
        requirements = [VERSIONS[package], *UNDECLARED.get(package, [])]
        self.attempt(package, [*compiler, str(self.python), "-m", "pip", "install", *requirements], hint)
        marker.touch()

    def attempt(self, name: str, command: list[str], hint: str) -> None:
        if name not in self.failures:
            log = self.folder / f"{name}.log"
            try:
                with log.open("w") as output:
                    subprocess.run(command, stdout=output, stderr=subprocess.STDOUT, check=True)
            except (OSError, subprocess.CalledProcessError):
                self.failures[name] = f"{hint}; see {log}"
        if name in self.failures:
            raise UnavailableError(self.failures[name])

"""These tests use the product as a user does: through its scripts, and through other people's readers and writers."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[3]
LAUNCHER = ROOT / "tools" / "lobatto"

HEAT = """
unknowns = ["u"]
equations = ["dt(u) = nu*dxx(u)"]
domain.x = { basis = "fourier", range = [0, "2*pi"], n = 16 }
parameters.nu = 0.5
initial.u = "sin(x)"
time = { end = 1, step = 0.05 }
report.peak = "u(x=pi/2)"
"""

JAVA_HOME = subprocess.check_output(
    ["bash", "-c", '. tools/lib/jdk.sh && require_java javac && echo "$JAVA_HOME"'], cwd=ROOT, text=True
).strip()


def maven(folder: Path, *arguments: str) -> None:
    subprocess.run(["mvn", "-B", "-q", *arguments], cwd=folder, check=True, env={**os.environ, "JAVA_HOME": JAVA_HOME})


class Workspace:
    """A folder with a problem file, whose results go to `out`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.out = folder / "out"
        self.solution = self.out / "solution.nc"

    def command(self, problem: str, *settings: str, plots: bool = False) -> list[str]:
        file = self.folder / "problem.toml"
        file.write_text(problem, "utf-8")
        options = [word for setting in settings for word in ("--set", setting)] + ([] if plots else ["--no-plots"])
        return [str(LAUNCHER), "run", str(file), "--json", "--overwrite", "--out", str(self.out), *options]

    def run(self, problem: str, *settings: str, expect: int = 0) -> dict[str, Any]:
        return outcome(self.command(problem, *settings), expect)


def outcome(command: list[str], expect: int = 0, **options: object) -> dict[str, Any]:
    """Runs a command that has --json, and checks that standard error holds only Lobatto's own messages."""
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)
    assert done.returncode == expect, done.stderr
    result = json.loads(done.stdout)
    messages = [f"warning ({warning['code']}): {warning['message']}\n" for warning in result["warnings"]]
    assert done.stderr == "".join(messages) + (f"error: {result['error']}\n" if result["error"] else "")
    return result


@pytest.fixture(scope="session", autouse=True)
def built() -> None:
    subprocess.run([LAUNCHER, "--version"], check=True, capture_output=True)


@pytest.fixture
def work(tmp_path: Path) -> Workspace:
    return Workspace(tmp_path)


@pytest.fixture(scope="session")
def clone(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("clone")
    subprocess.run(["git", "clone", "-q", "--depth=1", ROOT.as_uri(), folder], check=True)
    return folder


@pytest.fixture(scope="session")
def packages(clone: Path) -> Path:
    subprocess.run([clone / "tools/package"], check=True)
    return clone / "target/package"

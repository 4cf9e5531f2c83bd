"""The engine's jars and its Java runtime, which the wheel puts beside this file, and the `lobatto` command.

It is a package of its own so that the command starts without importing NumPy and xarray.
"""

import os
import sys
from pathlib import Path

HOME = Path(__file__).resolve().parent
RUNTIME = HOME / "runtime"


def main() -> None:
    launcher = str(HOME / "bin" / "lobatto")
    os.execvpe("bash", ["bash", launcher, *sys.argv[1:]], {**os.environ, "JAVA_HOME": str(RUNTIME)})

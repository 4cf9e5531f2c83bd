"""The Java runtime inside this process. It starts when it is first needed."""

import os
import subprocess
import threading
from pathlib import Path
from typing import Any, TypeAlias

import jpype
import lobatto_engine

from ._errors import LobattoError

Java: TypeAlias = Any

_starting = threading.Lock()
_started_in: list[int] = []


def java(name: str) -> Java:
    """Returns a Java class. A name without `java.` in front is one of Lobatto's."""
    if _started_in != [os.getpid()]:
        _start()
    return jpype.JClass(name if name.startswith("java.") else f"dev.lobatto.{name}")


def _start() -> None:
    if _started_in and _started_in != [os.getpid()]:
        raise LobattoError("a Java runtime does not survive a fork; start processes with the method 'spawn'")
    with _starting:
        if _started_in:
            return
        jars = [str(jar) for jar in sorted((lobatto_engine.HOME / "lib").glob("*.jar"))]
        if jpype.isJVMStarted():
            for jar in jars:
                jpype.addClassPath(jar)
        else:
            library = next((lobatto_engine.RUNTIME / "lib" / "server").glob("libjvm.*"))
            # With -Xrs, and without `interrupt`, Ctrl-C stays Python's.
            jpype.startJVM(str(library), "-Xrs", *_flags(), classpath=jars, interrupt=False, convertStrings=False)
        _started_in.append(os.getpid())


def _flags() -> list[str]:
    script = Path(lobatto_engine.HOME, "libexec", "print-flags")
    return subprocess.run(["bash", script], capture_output=True, text=True, check=True).stdout.splitlines()

"""One problem file in the engine. Long calls run on a thread of their own, while the caller shows progress."""

import concurrent.futures
import os
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import jpype
import numpy as np
import xarray
from numpy.typing import NDArray

from . import _toml
from ._errors import InvalidInput, LobattoWarning, SolveFailed
from ._jvm import Java, java

Problem: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
T = TypeVar("T")

POLL_SECONDS = 0.1
# Long expressions are walked by recursion. Only the part of a stack that is used takes memory.
STACK_BYTES = 256 << 20

_sizing_stacks = threading.Lock()


class Engine:
    def __init__(
        self, problem: Problem, settings: Mapping[str, Any], options: list[str], progress: bool | None
    ) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="lobatto-")
        self.folder = Path(self._scratch.name)
        self._written = _toml.write(problem, self.folder) if isinstance(problem, Mapping) else None
        file = os.path.abspath(self._written or problem)  # type: ignore[arg-type]
        for setting in _toml.settings(settings, self.folder):
            options = [*options, "--set", setting]
        if progress is None:
            progress = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.java = java("cli.Embedding")(["run", file, *options], progress)
        self._worker = concurrent.futures.ThreadPoolExecutor(1, "lobatto")
        with _sizing_stacks:
            usual = threading.stack_size(STACK_BYTES)
            try:
                self._thread = self._worker.submit(java("java.lang.Thread").currentThread).result()
            finally:
                threading.stack_size(usual)
        self.closed = False

    def quickly(self, action: Callable[..., T], *arguments: object) -> T:
        """Makes a Java call on this thread, and raises its exception as ours."""
        if self.closed:
            raise InvalidInput("the plan is closed")
        try:
            return action(*arguments)
        except jpype.JException as thrown:
            raise self._error(self.java.explain(thrown), None) from None

    def patiently(self, action: Callable[..., T], *arguments: object) -> T:
        """Makes a Java call that may take long. On Ctrl-C it is cancelled, and has stopped when this raises."""
        if self.closed:
            raise InvalidInput("the plan is closed")
        call = self._worker.submit(self.quickly, action, *arguments)
        try:
            while not concurrent.futures.wait([call], POLL_SECONDS).done:
                self._show_progress()
        except BaseException:
            self._thread.interrupt()
            concurrent.futures.wait([self._worker.submit(java("java.lang.Thread").interrupted)])
            raise
        finally:
            self._show_progress()
        return call.result()

    def nodes(self, axis: str) -> NDArray[np.float64]:
        return np.array(self.quickly(lambda: self.java.single().nodes(axis)))

    def _show_progress(self) -> None:
        if text := str(self.java.takeMessages()):
            print(text, end="", file=sys.stderr, flush=True)

    def result(
        self, ending: Java, complete: Callable[[xarray.Dataset], xarray.Dataset] | None = None
    ) -> xarray.Dataset:
        """Reads the files of an execution, and passes on its warnings and its failure."""
        dataset = None
        if ending.solution():
            dataset = xarray.load_dataset(str(ending.solution()), engine="scipy", decode_timedelta=False)
            dataset.encoding.pop("source", None)
            dataset = complete(dataset) if complete else dataset
        warn(ending.warnings())
        if dataset is not None and ending.hasSoundMembers() and ending.error():
            _warn(LobattoWarning("member-failed", str(ending.error())))
        elif dataset is None or ending.error():
            raise self._error(ending, dataset)
        return dataset

    def _error(self, ending: Java, partial: xarray.Dataset | None) -> Exception:
        message = str(ending.error())
        if self._written:
            message = message.replace(str(self._written), "the problem")
        return InvalidInput(message) if ending.isInvalid() else SolveFailed(message, partial)

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            self._worker.submit(java("java.lang.Thread").detach)
            self._worker.shutdown()
            self.java.close()
            self._scratch.cleanup()


def warn(found: Iterable[Java]) -> None:
    for warning in found:
        _warn(LobattoWarning(str(warning.code()), str(warning.message())))


def _warn(warning: LobattoWarning) -> None:
    """Blames the first line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)

"""Runs a problem once, or plans it for many executions."""

import os
import weakref
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import xarray

from ._arrays import Arguments, Array, Arrays, Shapes, view
from ._engine import Engine, Problem, warn
from ._errors import InvalidInput
from ._state import State


def run(
    problem: Problem,
    *,
    set: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    resume: bool = False,
    fields: bool = True,
    threads: int | None = None,
    progress: bool | None = None,
) -> xarray.Dataset:
    """Solves a problem, given as a path or as a dict with the file's keys. The result is laid out as solution.nc.

    `set` changes keys as `--set` does. With `out`, the files, the pictures and the checkpoints go to that folder, and
    `overwrite` and `resume` mean what they do on the command line. Without `fields` only the reports are kept.
    Progress is shown by default on a terminal and in a notebook.
    """
    flags = {"--overwrite": overwrite, "--resume": resume, "--no-fields": not fields, "--no-plots": out is None}
    engine = Engine(problem, set or {}, [*_threads(threads), *(flag for flag, on in flags.items() if on)], progress)
    try:
        folder = engine.folder / "out" if out is None else os.path.abspath(out)
        return engine.result(engine.patiently(engine.java.run, str(folder)))
    finally:
        engine.close()


def plan(
    problem: Problem, *, set: Mapping[str, Any] | None = None, threads: int | None = None, progress: bool | None = None
) -> "Plan":
    """Does the symbolic work for a problem once. Close the plan when it is done with, or use it in `with`."""
    return Plan(Engine(problem, set or {}, _threads(threads), progress))


def _threads(count: int | None) -> list[str]:
    return [] if count is None else ["--threads", str(count)]


class Plan:
    """A problem that is ready to execute. It runs one execution at a time.

    Arrays lie on the grid, in the order of the axes. One with a further axis in front gives each member its own.
    """

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._states: weakref.WeakSet[State] = weakref.WeakSet()
        self._closing = weakref.finalize(self, engine.close)
        self._closing.atexit = False
        try:
            warn(engine.patiently(engine.java.plan))
        except BaseException:
            self._closing()
            raise
        problem = engine.java.file().problem()
        sizes = {
            str(name): int(basis.size().getAsInt()) * (len(basis.breaks()) + 1) if basis.size().isPresent() else None
            for name, basis in problem.axes().items()
        }
        self._shapes = Shapes(sizes, frozenset(map(str, problem.scalars())), bool(problem.isComplex()), engine.nodes)

    def nodes(self, axis: str) -> Array:
        """Returns the grid of an axis."""
        return self._engine.nodes(axis)

    def weights(self, axis: str) -> Array:
        """Returns the weights with which a sum over that grid is an integral."""
        return np.array(self._engine.quickly(lambda: self._engine.java.single().weights(axis)))

    def execute(
        self,
        *,
        initial: Arrays | None = None,
        parameters: Arrays | None = None,
        data: Arrays | None = None,
        dtype: type[np.floating[Any]] | None = None,
    ) -> xarray.Dataset:
        """Solves with other starts, parameters and known fields. The result is laid out as solution.nc.

        `dtype` is that of the fields of a batch; by default it follows `solver.precision`.
        """
        engine = self._engine
        if dtype is not None and np.dtype(dtype) not in (np.float32, np.float64):
            raise InvalidInput(f"dtype: must be float32 or float64, but is {np.dtype(dtype)}")
        given = self._arguments(initial or {}, parameters or {}, data or {})
        batch, fields = given.batch, {}
        for target in [] if batch is None else engine.quickly(engine.java.targets):
            shape = (given.members or 0, *map(int, target.shape()))
            array = np.empty(shape, dtype or (np.float32 if target.single() else np.float64))
            batch = batch.saveTo(target.label(), view(array))
            fields[str(target.variable())] = xarray.Variable(["member", *map(str, target.dimensions())], array)
        ending = engine.patiently(engine.java.execute, str(engine.folder / "out"), given.inputs, batch, not fields)
        return engine.result(ending, lambda reports: self._with_fields(reports, fields))

    def _arguments(self, initial: Arrays, parameters: Arrays, data: Arrays) -> Arguments:
        engine = self._engine
        engine.patiently(engine.java.vary, list(parameters))
        return engine.quickly(Arguments, self._shapes, engine.java.batch(), initial, parameters, data)

    def _with_fields(self, reports: xarray.Dataset, fields: dict[str, xarray.Variable]) -> xarray.Dataset:
        """Adds the fields that the engine wrote straight into arrays, with their axes and their moments."""
        if not fields:
            return reports
        axes = self._engine.java.file().problem().axes()
        for name, basis in axes.items():
            described = {"basis": str(basis.family().name()).lower(), "range": np.array([basis.from_(), basis.to()])}
            reports.coords[str(name)] = xarray.Variable(str(name), self.nodes(str(name)), described)
        sound = np.flatnonzero(reports["status"].values == 0)
        for name, field in fields.items():
            reports[name] = field
            for suffix, moment in zip(("mean", "spread"), _moments(field.values, sound), strict=True):
                reports[f"{name}_{suffix}"] = (field.dims[1:], moment)
        return reports

    def start(
        self, *, initial: Arrays | None = None, parameters: Arrays | None = None, data: Arrays | None = None
    ) -> State:
        """Returns one state or an ensemble at the start of a time run, to be advanced step by step."""
        engine = self._engine
        given = self._arguments(initial or {}, parameters or {}, data or {})
        single = engine.java.single()
        if given.batch is None:
            stepper = engine.patiently(single.start, given.inputs)
        else:
            stepper = engine.patiently(single.startBatch, given.batch, given.inputs)
        state = State(self, engine, stepper, self._shapes, given.members)
        self._states.add(state)
        return state

    def describe(self) -> str:
        """Returns what `lobatto explain` prints."""
        return str(self._engine.quickly(lambda: self._engine.java.single().describe()))

    def close(self) -> None:
        for state in list(self._states):
            state.close()
        self._closing()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _moments(values: Array, members: Array) -> tuple[Array, Array]:
    """Returns the mean and the standard deviation over some members, a few at a time so that they stay in cache."""
    if len(members) == 0:
        return np.full(values.shape[1:], np.nan), np.full(values.shape[1:], np.nan)
    origin = values[members[0]].astype(np.float64)
    total, squares = np.zeros_like(origin), np.zeros_like(origin)
    for some in np.array_split(members, min(len(members), 1 + members.size * origin.size // 50_000)):
        distance = values[some] - origin
        total += distance.sum(axis=0)
        squares += np.einsum("m...,m...->...", distance, distance)
    mean = total / len(members)
    return origin + mean, np.sqrt(np.maximum(squares / len(members) - mean**2, 0))

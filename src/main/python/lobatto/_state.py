"""A time run that the caller advances, reads and changes."""

import weakref
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Shapes, parts, view
from ._engine import Engine, warn
from ._errors import InvalidInput, SolveFailed
from ._jvm import Java


class State:
    """One state, or an ensemble whose arrays have the members in front. It keeps its clock and its history.

    `state["u"]` returns a copy of a field on the grid, and `state["u"] = values` replaces it.
    """

    def __init__(self, plan: object, engine: Engine, stepper: Java, shapes: Shapes, members: int | None) -> None:
        self._plan = plan  # The engine closes with it.
        self._engine = engine
        self._stepper = stepper
        self._shapes = shapes
        self._members = () if members is None else (members,)
        self._ranges = engine.java.file().problem().ranges()
        self._warned: set[str] = set()
        self._closing = weakref.finalize(self, stepper.close)
        self._closing.atexit = False

    @property
    def time(self) -> float:
        return float(self._engine.quickly(self._stepper.time))

    def advance(self, duration: float) -> None:
        """Goes on by so much time."""
        self.advance_to(self.time + duration)

    def advance_to(self, time: float) -> None:
        """Goes on until a time. The fields of a member that fails become NaN, and `failures` says why."""
        self._engine.patiently(self._stepper.advanceTo, float(time))
        fresh = [each for each in self._engine.quickly(self._stepper.warnings) if str(each.code()) not in self._warned]
        self._warned.update(str(each.code()) for each in fresh)
        warn(fresh)

    @property
    def failures(self) -> dict[int, str]:
        """Returns by member why it has failed."""
        found = (self._engine.quickly(self._stepper.failure, member) for member in range(self._stepper.members()))
        return {member: str(why.get()) for member, why in enumerate(found) if why.isPresent()}

    def report(self, name: str) -> Array:
        """Returns a reported number at the present time."""
        values = np.full(self._stepper.members(), np.nan, complex)
        failed, real = self.failures, True
        if len(failed) == len(values):
            raise SolveFailed(failed[0])
        for member in set(range(len(values))) - set(failed):
            solution = self._engine.quickly(self._stepper.solution, member)
            number = self._engine.quickly(solution.complexReport, name)
            values[member], real = complex(number.re(), number.im()), not solution.isComplexReport(name)
        return (values.real if real else values).reshape(self._members)

    def _shape(self, name: str) -> tuple[int, ...]:
        return self._members + self._shapes.sizes(name, self._shapes.of(name))

    def __getitem__(self, name: str) -> Array:
        if self._shapes.is_complex and not name.startswith(("re(", "im(")):
            return np.asarray(self[f"re({name})"] + 1j * self[f"im({name})"])
        array = np.empty(self._shape(name))
        self._engine.quickly(self._stepper.read, name, view(array))
        return array

    def __setitem__(self, name: str, values: ArrayLike) -> None:
        array = self._spread(name, values, self._shapes.of(name))
        whole = self._shapes.is_complex and not name.startswith(("re(", "im("))
        for label, part in parts(name, array.astype(complex) if whole else array):
            self._engine.quickly(self._stepper.write, label, view(part))

    def set_parameter(self, name: str, values: ArrayLike) -> None:
        """Changes a parameter from now on, to one number or to one for each member."""
        self._engine.patiently(self._engine.java.vary, [name])
        if self._engine.java.file().problem().ranges() != self._ranges:
            raise InvalidInput(
                f"parameters.{name}: a range has begun to move; give this parameter when the state starts"
            )
        for label, part in parts(name, self._spread(f"parameters.{name}", values, ())):
            self._engine.quickly(self._stepper.setParameter, label, view(part))

    def set_data(self, name: str, values: ArrayLike) -> None:
        """Changes a known field from now on."""
        for label, part in parts(name, self._spread(f"data.{name}", values, tuple(self._shapes.axes))):
            self._engine.quickly(self._stepper.setData, label, view(part))

    def _spread(self, key: str, values: ArrayLike, axes: tuple[str, ...]) -> Array:
        array = self._shapes.checked(key, values, axes)
        shape = self._members + self._shapes.sizes(key, axes)
        if array.ndim > len(axes) and array.shape != shape:
            raise InvalidInput(f"{key}: the shape must be {shape}, but is {array.shape}")
        return array if array.shape == shape else np.broadcast_to(array, shape)

    def close(self) -> None:
        self._closing()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

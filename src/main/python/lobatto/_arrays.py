"""NumPy arrays as the engine's inputs. Those of 32 or 64 bits that lie in one piece are passed without a copy."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import jpype.nio
import numpy as np
import xarray
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInput
from ._jvm import Java, java

Array: TypeAlias = NDArray[Any]
Arrays: TypeAlias = Mapping[str, ArrayLike]

# Java buffers count their bytes in 32 bits, so a larger array is passed by its address.
LARGEST_BUFFER = 2**31 - 16


def view(array: Array) -> Java:
    """Returns `Values` over a contiguous array of floats, which the caller must keep alive while they are used."""
    segment = java("java.lang.foreign.MemorySegment")
    if array.flags.writeable and 0 < array.nbytes <= LARGEST_BUFFER:
        memory = segment.ofBuffer(jpype.nio.convertToDirectBuffer(array.reshape(-1).view(np.uint8)))
    else:
        memory = segment.ofAddress(array.ctypes.data).reinterpret(array.nbytes)
    return java("problem.Values")(memory, array.dtype == np.float32)


def parts(name: str, array: Array) -> Iterator[tuple[str, Array]]:
    """Yields the real array under its name, or the two parts of a complex one under theirs."""
    named = {f"re({name})": array.real, f"im({name})": array.imag} if np.iscomplexobj(array) else {name: array}
    for label, part in named.items():
        yield label, np.require(part, part.dtype if part.dtype == np.float32 else np.float64, ["C", "A"])


@dataclass(frozen=True)
class Shapes:
    """The axes of a problem with their sizes, which are None where they are automatic, and its unknown numbers."""

    axes: dict[str, int | None]
    numbers: frozenset[str]
    is_complex: bool
    nodes: Callable[[str], Array]

    def of(self, field: str) -> tuple[str, ...]:
        return () if field.rsplit("(", 1)[-1].rstrip(")") in self.numbers else tuple(self.axes)

    def sizes(self, key: str, axes: tuple[str, ...]) -> tuple[int, ...]:
        for axis in axes:
            if self.axes[axis] is None:
                raise InvalidInput(f"{key}: an array needs a grid, but the size of {axis} is automatic; give its n")
        return tuple(self.axes[axis] or 0 for axis in axes)

    def checked(self, key: str, given: ArrayLike, axes: tuple[str, ...]) -> Array:
        """Returns an array over the axes, perhaps with the members in front. A DataArray is matched by its names."""
        grid = self.sizes(key, axes)
        if isinstance(given, xarray.DataArray) and set(axes) <= set(given.dims):
            given = given.transpose(..., *axes)
            for axis in set(axes) & set(given.coords):
                self._check_positions(key, axis, given[axis].values)
        if np.ma.is_masked(given):
            raise InvalidInput(f"{key}: some of its values are masked; fill them")
        array = np.asarray(given)
        if array.dtype.kind not in "biufc":
            raise InvalidInput(f"{key}: must hold numbers, but holds {array.dtype}")
        if array.dtype.kind == "c" and not self.is_complex:
            raise InvalidInput(f"{key}: is complex, but the problem is real; set complex = true, or give the real part")
        if array.ndim == 0:
            return np.broadcast_to(array, grid)
        if array.shape not in (grid, (len(array), *grid)) or array.size == 0:
            wanted = ", ".join(map(str, ("members", *grid)))
            raise InvalidInput(f"{key}: the shape must be {grid} or ({wanted}), but is {array.shape}")
        return array

    def _check_positions(self, key: str, axis: str, positions: Array) -> None:
        nodes = self.nodes(axis)
        if positions.shape != nodes.shape or not np.allclose(positions, nodes, 0, 1e-6 * np.ptp(nodes)):
            raise InvalidInput(
                f"{key}: its coordinate {axis} is not the grid; sample it at plan.nodes({axis!r}),"
                " or put it under data in the problem, where it is interpolated"
            )


class Arguments:
    """The inputs of an execution: those that the members share, and a batch of those that they do not, if any."""

    def __init__(self, shapes: Shapes, members: Java, initial: Arrays, parameters: Arrays, data: Arrays) -> None:
        self.inputs = java("problem.Inputs").none()
        self.members: int | None = None if members is None else int(members.size())
        self._counted_by = "the problem"
        self._own: list[tuple[str, str, Array]] = []
        for name, given in initial.items():
            self._add("start", f"initial.{name}", name, given, shapes, shapes.of(name))
        for name, given in data.items():
            self._add("data", f"data.{name}", name, given, shapes, tuple(shapes.axes))
        for name, given in parameters.items():
            if np.iscomplexobj(given):
                raise InvalidInput(f"parameters.{name}: must be real; write it as a + b*i, and give a and b")
            self._add("parameter", f"parameters.{name}", name, given, shapes, ())
        self.batch: Java = java("problem.Batch").of(self.members) if self._own and members is None else members
        for kind, label, array in self._own:
            self.batch = getattr(self.batch, kind)(label, view(array))

    def _add(self, kind: str, key: str, name: str, given: ArrayLike, shapes: Shapes, axes: tuple[str, ...]) -> None:
        array = shapes.checked(key, given, axes)
        if array.ndim > len(axes):
            if self.members is None:
                self.members, self._counted_by = len(array), key
            elif self.members != len(array):
                raise InvalidInput(f"{key}: has {len(array)} members, but {self._counted_by} has {self.members}")
            self._own += [(kind, label, part) for label, part in parts(name, array)]
        elif kind == "parameter":
            self.inputs = self.inputs.parameter(name, float(array))
        elif kind == "data":
            known = [java("problem.Data").of(_doubles(part)) for _, part in parts(name, array)]
            self.inputs = self.inputs.data(name, known[0] if len(known) == 1 else java("problem.Data").complex(*known))
        else:
            for label, part in parts(name, array):
                self.inputs = self.inputs.start(label, _doubles(part))


def _doubles(array: Array) -> Java:
    return jpype.JArray(jpype.JDouble)(np.ascontiguousarray(array, np.float64).reshape(-1))

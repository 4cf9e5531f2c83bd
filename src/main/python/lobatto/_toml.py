"""Writes a dict as a problem file, and settings as the command line takes them."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w
import xarray

from ._errors import InvalidInput


def write(problem: Mapping[str, Any], folder: Path) -> Path:
    file = folder / "problem.toml"
    file.write_text(tomli_w.dumps(_plain(problem, (), folder)), "utf-8")
    return file


def settings(given: Mapping[str, Any], folder: Path, table: str = "") -> Iterator[str]:
    """A dict changes the keys that it holds, and leaves the rest of its table."""
    for name, value in given.items():
        key = table + name
        if isinstance(value, Mapping) and not key.startswith("sweep."):
            yield from settings(value, folder, key + ".")
        else:
            yield f"{key}={_inline(_plain(value, tuple(key.split('.')), folder))}"


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)} = {_inline(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return str(tomli_w.dumps({"v": value})).removeprefix("v = ").strip()


def _plain(value: Any, key: tuple[str, ...], folder: Path) -> Any:  # noqa: ANN401
    """Returns what TOML can hold. An array under `data` goes into a file, and other files are found from here."""
    if isinstance(value, Mapping):
        return {str(name): _plain(each, (*key, str(name)), folder) for name, each in value.items()}
    if key[:1] == ("data",) and not isinstance(value, str | os.PathLike):
        return _stored(value, folder / f"data-{len(os.listdir(folder))}")
    if isinstance(value, os.PathLike) or (
        isinstance(value, str) and (key[:1] == ("data",) or key == ("sweep", "file"))
    ):
        return os.path.join(os.getcwd(), value)
    if isinstance(value, np.ndarray | np.generic | xarray.DataArray):
        value = np.asarray(value).tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(each, key, folder) for each in value]
    if isinstance(value, complex):
        return f"{value.real!r} + {value.imag!r}*i"
    if not isinstance(value, str | int | float):
        raise InvalidInput(f"{'.'.join(key)}: a problem holds numbers, texts, lists and dicts, but this is {value!r}")
    return value


def _stored(values: Any, stem: Path) -> str:  # noqa: ANN401
    """A DataArray keeps its dimensions and coordinates, and so may lie on any grid."""
    if not isinstance(values, xarray.DataArray):
        np.save(stem.with_suffix(".npy"), np.asarray(values))
        return f"{stem}.npy"
    parts = {"f_re": values.real, "f_im": values.imag} if np.iscomplexobj(values) else {"f": values}
    bare = {name: part.reset_coords(drop=True).drop_encoding() for name, part in parts.items()}
    xarray.Dataset(bare).to_netcdf(stem.with_suffix(".nc"), engine="scipy")
    return f"{stem}.nc:f"

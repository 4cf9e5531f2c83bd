"""[data]: files as NumPy and xarray write them."""

import netCDF4
import numpy as np
import pytest
import xarray as xr
from conftest import Workspace
from numpy.testing import assert_allclose

# Each unknown stands still, so its start is what the result file holds.
DOMAIN = """
domain.x = { basis = "fourier", range = [0, "2*pi"], n = 12 }
domain.y = { basis = "fourier", range = [-1, 1], n = 9 }
time = { end = 1, step = 1 }
"""
X = np.arange(12) * 2 * np.pi / 12
Y = -1 + np.arange(9) * 2 / 9


def field(x: np.ndarray, y: np.ndarray) -> xr.DataArray:
    values = np.sin(x[:, None] + 1) * (2 + np.sin(np.pi * y[None, :]))
    return xr.DataArray(values, {"x": x, "y": y}, name="f")


def starts(work: Workspace, sources: list[str], *settings: str) -> xr.Dataset:
    names = [f"u{i}" for i in range(len(sources))]
    lines = [f"unknowns = {names}", f"equations = {[f'dt({name}) = 0' for name in names]}", DOMAIN]
    lines += [
        f"data.f{name} = '{source}'\ninitial.{name} = 'f{name}'" for name, source in zip(names, sources, strict=True)
    ]
    work.run("\n".join(lines), *settings)
    return xr.load_dataset(work.solution).isel(time=0)


def test_npy_in_either_order_and_byte_order(work: Workspace) -> None:
    exact = field(X, Y).values
    arrays = [
        exact,
        np.asfortranarray(exact),
        exact.astype(">f8"),
        np.asfortranarray(exact, ">f4"),
        exact.astype("<f4"),
    ]
    for i, array in enumerate(arrays):
        with open(work.folder / f"{i}.npy", "wb") as file:
            np.lib.format.write_array(file, array, version=(i % 3 + 1, 0))
    result = starts(work, [f"{i}.npy" for i in range(len(arrays))])
    for i, array in enumerate(arrays):
        assert_allclose(result[f"u{i}"], array, atol=1e-6 if array.itemsize == 4 else 1e-14)


def test_complex_npy(work: Workspace) -> None:
    exact = field(X, Y).values * (1 + 2j)
    np.save(work.folder / "f.npy", np.asfortranarray(exact))
    result = starts(work, ["f.npy"], "complex=true")
    assert_allclose(result.u0_re + 1j * result.u0_im, exact, atol=1e-14)


@pytest.mark.parametrize(
    "kind", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA", "NETCDF4", "NETCDF4_CLASSIC"]
)
def test_netcdf_as_xarray_writes_it(work: Workspace, kind: str) -> None:
    exact = field(X, Y)
    series = xr.concat([0 * exact, 2 * exact, exact], "time")
    options = {"engine": "netcdf4", "format": kind}
    packed = {"dtype": "int16", "scale_factor": 1e-3, "add_offset": 1, "_FillValue": -32768}
    compressed = {"zlib": True, "chunksizes": (5, 4)} if kind.startswith("NETCDF4") else {}
    xr.Dataset(
        {"f": exact, "turned": exact.T, "packed": exact, "series": series, "line": exact.isel(y=0, drop=True)}
    ).to_netcdf(work.folder / "a.nc", encoding={"f": compressed, "packed": packed}, unlimited_dims=["time"], **options)
    exact.T.drop_vars(["x", "y"]).to_netcdf(work.folder / "bare.nc", **options)
    field(np.linspace(np.pi, -np.pi, 21), np.arange(5) * 0.4).to_netcdf(work.folder / "other.nc", **options)
    sources = [
        "a.nc:f",
        "a.nc:turned",
        "a.nc:series",
        "bare.nc:f",
        "other.nc:f",
        "a.nc:series[1]",
        "a.nc:packed",
        "a.nc:line",
    ]
    result = starts(work, sources)
    for i in range(5):
        assert_allclose(result[f"u{i}"], exact, atol=1e-13, err_msg=sources[i])
    assert_allclose(result.u5, 2 * exact, atol=1e-13)
    assert_allclose(result.u6, exact, atol=1e-3)
    assert_allclose(result.u7, np.tile(exact[:, :1], 9), atol=1e-13)


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF4_CLASSIC"])
def test_the_attribute_conventions(work: Workspace, kind: str) -> None:
    # These have no Nyquist mode, which a start would lose.
    counts = np.tile([0, 10, 20, 10, 130, 130, 250, 250, 200, 200, 40, 40], (9, 1)).T
    with netCDF4.Dataset(work.folder / "a.nc", "w", format=kind) as file:
        file.createDimension("x", 12)
        file.createDimension("y", 9)
        types = {"unsigned": "i1", "unwritten": "i4", "marked": "f4"}
        unsigned, unwritten, marked = (file.createVariable(name, code, ("x", "y")) for name, code in types.items())
        file.set_auto_maskandscale(False)
        unsigned[:] = counts.astype("u1").view("i1")
        unsigned.setncattr("_Unsigned", "true")
        unwritten[1:] = counts[1:]
        marked[:] = np.where(counts == 0, 1e20, counts)
        marked.setncattr("missing_value", 1e20)
    assert_allclose(starts(work, ["a.nc:unsigned"]).u0, counts, atol=1e-12)
    problem = "unknowns = ['u']\nequations = ['dt(u) = 0']\ninitial.u = 'f'" + DOMAIN
    for name in ("unwritten", "marked"):
        assert "9 of its values are missing" in work.run(f"{problem}data.f = 'a.nc:{name}'", expect=2)["error"]


def test_gaps_objects_and_other_sizes_are_refused(work: Workspace) -> None:
    problem = "unknowns = ['u']\nequations = ['dt(u) = 0']\ninitial.u = 'f'" + DOMAIN
    field(X, Y).where(lambda f: f.x > 0).to_netcdf(work.folder / "gaps.nc", encoding={"f": {"_FillValue": -999}})
    field(X / 3, Y).to_netcdf(work.folder / "short.nc")
    (work.folder / "cut.nc").write_bytes((work.folder / "short.nc").read_bytes()[:900])
    np.save(work.folder / "objects.npy", np.array([{}]), allow_pickle=True)
    np.save(work.folder / "turned.npy", field(X, Y).values.T)
    for source, reason in {
        "gaps.nc": "9 of its values are missing",
        "short.nc:ff": "did you mean 'f'?",
        "short.nc": "does not cover the range of x",
        "cut.nc": "damaged",
        "objects.npy": "not supported",
        "turned.npy": "9 values along x and no coordinates, but n = 12",
    }.items():
        assert reason in work.run(f"{problem}data.f = '{source}'", expect=2)["error"]


def test_what_was_never_written_is_missing(work: Workspace) -> None:
    exact = field(X, Y).values
    with netCDF4.Dataset(work.folder / "a.nc", "w") as file:
        for name, length in {"time": None, "x": 12, "y": 9}.items():
            file.createDimension(name, length)
        file.createVariable("half", "f8", ("x", "y"), chunksizes=(6, 9))[:6] = exact[:6]
        file.createVariable("short", "f8", ("time", "x", "y"))[0] = exact
        # Read whole, this would take 8.6 GB.
        file.createVariable("long", "f8", ("time", "x", "y"), chunksizes=(1, 5, 4))[10_000_000] = 2 * exact
    result = starts(work, ["a.nc:short[0]", "a.nc:long"])
    assert_allclose(result.u0, exact, atol=1e-13)
    assert_allclose(result.u1, 2 * exact, atol=1e-13)
    problem = "unknowns = ['u']\nequations = ['dt(u) = 0']\ninitial.u = 'f'" + DOMAIN
    for source, reason in {
        "half": "54 of its values are missing",
        "short": "missing at the last index along 'time'",
        "long[7]": "108 of its values are missing",
    }.items():
        assert reason in work.run(f"{problem}data.f = 'a.nc:{source}'", expect=2)["error"]


def test_a_complex_variable_in_a_group_with_coordinates_outside_it(work: Workspace) -> None:
    fine = field(np.arange(20) * np.pi / 10, Y)
    with netCDF4.Dataset(work.folder / "a.nc", "w", auto_complex=True) as file:
        for name in ("x", "y"):
            file.createDimension(name, fine[name].size)
            file.createVariable(name, "f8", (name,))[:] = fine[name].values
        file.createGroup("tasks").createVariable("f", "c16", ("y", "x"))[:] = fine.values.T * (1 + 2j)
    result = starts(work, ["a.nc:tasks/f"], "complex=true")
    assert_allclose(result.u0_re + 1j * result.u0_im, field(X, Y).values * (1 + 2j), atol=1e-13)

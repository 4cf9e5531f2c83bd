"""solution.nc and report.csv, read back by ncdump, xarray and pandas."""

import subprocess

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import HEAT, Workspace
from numpy.testing import assert_allclose

STRING = """
unknowns = ["u"]
equations = ["-a*dxx(u) = lambda*u"]
conditions = ["u(x=0) = 0", "u(x=pi) = 0"]
domain.x = { basis = "legendre", range = [0, "pi"], n = 32 }
parameters.a = 1
eigen = { value = "lambda", count = 3 }
"""


def read(work: Workspace) -> xr.Dataset:
    """Loads the file through the C library, after ncdump has printed all of it."""
    subprocess.run(["ncdump", work.solution], check=True, stdout=subprocess.DEVNULL)
    return xr.load_dataset(work.solution, engine="netcdf4")


def test_a_time_run_has_a_record_for_each_saved_time(work: Workspace) -> None:
    work.run(HEAT, "time.save_every=0.3", "title=Wärme ν")
    data = read(work)
    assert subprocess.check_output(["ncdump", "-k", work.solution], text=True).strip() == "64-bit offset"
    assert data.u.dims == ("time", "x")
    assert_allclose(data.time, [0, 0.3, 0.6, 0.9, 1])
    assert_allclose(data.u, np.exp(-data.time / 2) * np.sin(data.x), atol=1e-13)
    assert (data.title, data.status, data.lobatto_format, data.problem) == ("Wärme ν", "ok", 1, HEAT)
    assert data.x.basis == "fourier"
    assert xr.load_dataset(work.solution, engine="scipy").equals(data)
    table = np.genfromtxt(work.out / "report.csv", delimiter=",", names=True)
    assert table["peak"].tolist() == data.peak.values.tolist()


def test_complex_fields_on_two_axes_come_in_two_parts(work: Workspace) -> None:
    plane = "domain.y={ basis = 'fourier', range = [-1, 1], n = 7 }"
    wave = "initial.u=exp(i*x)*cos(pi*y)"
    work.run(HEAT, "complex=true", "equations=dt(u) = i*dxx(u)", plane, wave, "report.peak=u(x=0, y=0)")
    last = read(work).isel(time=-1)
    assert last.u_re.dims == ("x", "y")
    assert_allclose(last.u_re + 1j * last.u_im, np.exp(1j * (last.x - 1)) * np.cos(np.pi * last.y), atol=1e-13)
    assert complex(last.peak_re + 1j * last.peak_im) == pytest.approx(np.exp(-1j))


def test_a_steady_state_keeps_its_scalars_and_its_users_names(work: Workspace) -> None:
    work.run("""
        unknowns = ["status"]
        scalars = ["λ"]
        equations = ["d(status, time, 2) = λ"]
        conditions = ["status(time=0) = 0", "status(time=1) = 0", "integ(status) = 1"]
        domain.time = { basis = "chebyshev", range = [0, 1], n = 9 }
        report = { status = "status(time=0.5)", "=a/b, c" = "λ" }
        """)
    data = read(work)
    assert_allclose(data["status"], 6 * data.time * (1 - data.time), atol=1e-12)
    assert [float(data[name]) for name in ("λ", "status_2", "a_b_c")] == pytest.approx([-12, 1.5, -12])
    assert list(pd.read_csv(work.out / "report.csv").columns) == ["status", "a_b_c"]


def test_a_sweep_has_members_with_their_mean_and_spread(work: Workspace) -> None:
    work.run(HEAT, "sweep.nu={ from = 0.1, to = 1, count = 19 }", "time.save_every=0.4")
    data = read(work)
    assert data.u.dims == ("member", "time", "x")
    assert "nu" in data.coords
    assert_allclose(data.time, [0, 0.4, 0.8, 1])
    assert_allclose(data.u, np.exp(-data.nu * data.time) * np.sin(data.x), atol=1e-13)
    assert_allclose(data.u_mean, data.u.mean("member"), atol=1e-15)
    assert_allclose(data.u_spread, data.u.std("member"), atol=1e-15)


def test_a_failed_member_keeps_the_times_that_it_reached(work: Workspace) -> None:
    growth = ["equations=dt(u) = u^2", "initial.u=nu", "time.step=1e-3", "time.save_every=0.25"]
    work.run(HEAT, *growth, "sweep.nu=[3, 0.1, 0.5]", expect=3)
    data = read(work).isel(x=0)
    assert data["status"].values.tolist() == [1, 0, 0]
    assert_allclose(data.u[0], [3, 12, np.nan, np.nan, np.nan], rtol=1e-8)
    assert_allclose(data.u_mean[-1], (1 / 9 + 1) / 2)
    assert data.attrs["status"] == "failed"
    table = pd.read_csv(work.out / "report.csv")
    assert "not finite" in table.error[0]
    assert_allclose(table.peak, [np.nan, 1 / 9, 1])


def test_members_of_automatic_size_share_one_grid(work: Workspace) -> None:
    work.run("""
        unknowns = ["u"]
        equations = ["dxx(u) = k^2*u"]
        conditions = ["u(x=0) = 1", "u(x=1) = exp(-k)"]
        domain.x = { basis = "chebyshev", range = [0, 1] }
        sweep.k = [1, 3000, 10]
        """)
    data = read(work)
    assert data.x.size > 200
    assert_allclose(data.u, np.exp(-data.k * data.x), atol=1e-9)


def test_eigenfunctions_lie_along_a_mode_axis(work: Workspace) -> None:
    work.run(STRING)
    data = read(work)
    assert_allclose(data.eigenvalue_re, [1, 4, 9])
    shapes = abs(data.u if "u" in data else data.u_re + 1j * data.u_im)
    sines = abs(np.sin((data["mode"] + 1) * data.x))
    assert_allclose(shapes / shapes.max("x"), sines / sines.max("x"), atol=1e-9)

    work.run(STRING, "sweep.a=[1, 2]")
    assert_allclose(read(work).eigenvalue_re, [[1, 4, 9], [2, 8, 18]])
    assert_allclose(pd.read_csv(work.out / "report.csv").eigenvalue_re, [1, 4, 9, 2, 8, 18])


def test_members_on_ranges_of_their_own_have_their_positions(work: Workspace) -> None:
    work.run(HEAT, 'domain.x.range=[0, "2*pi*L"]', "initial.u=sin(x/L)", "sweep.L=[1, 2]")
    with xr.open_dataset(work.solution) as result:
        assert_allclose(result.x, np.arange(16) / 16, atol=1e-15)
        expected = np.exp(-0.5 / result.L**2) * np.sin(result.x_position / result.L)
        assert_allclose(result.u, expected, atol=1e-13)

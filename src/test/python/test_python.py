"""The Python package, installed from its wheel away from the checkout."""

import importlib
import os
import re
import signal
import subprocess
import sys
import threading
import time
import tomllib
import warnings
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
import xarray
from conftest import HEAT, ROOT, Workspace, outcome

ENDLESS = {"time.end": 1e7}


@pytest.fixture(scope="module")
def site(packages: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("site packages")
    (wheel,) = packages.glob("*.whl")
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", folder, wheel], check=True)
    return folder


@pytest.fixture(scope="module")
def lobatto(site: Path) -> ModuleType:
    sys.path.insert(0, str(site))
    return importlib.import_module("lobatto")


@pytest.fixture
def heat() -> dict:
    return tomllib.loads(HEAT)


def test_the_command_needs_no_other_java_and_no_fftw(site: Path, work: Workspace) -> None:
    command = [sys.executable, str(site / "bin/lobatto"), *work.command(HEAT, plots=True)[1:]]
    environment = {"PATH": "/usr/bin:/bin", "PYTHONPATH": str(site), "LOBATTO_CACHE": str(work.folder / "cache")}
    result = outcome(command, env={**environment, "LOBATTO_JAVA_OPTIONS": "-Xshare:off"})
    assert result["report"]["peak"] == pytest.approx(np.exp(-0.5), abs=1e-13)
    assert "u.png" in result["files"]
    assert list(site.rglob("*fftw*.jar")) == []


def test_a_run_is_laid_out_as_the_file_is(lobatto: ModuleType, work: Workspace) -> None:
    work.run(HEAT, "nu=0.25", "time.save_every=0.5")
    result = lobatto.run(work.folder / "problem.toml", set={"nu": np.float64(0.25), "time": {"save_every": 0.5}})
    xarray.testing.assert_allclose(result, xarray.load_dataset(work.solution), atol=1e-14)
    np.testing.assert_allclose(result.peak, np.exp(-0.25 * result.time), atol=1e-13)


def test_a_batch_of_arrays_is_laid_out_as_a_sweep_is(lobatto: ModuleType, heat: dict) -> None:
    rates = np.linspace(0.1, 1, 11)
    heat["time"]["save_every"] = 0.25
    swept = lobatto.run(heat | {"sweep": {"nu": rates}, "initial": {"u": "nu*sin(x)"}})
    with lobatto.plan(heat) as plan:
        starts = np.outer(rates, np.sin(plan.nodes("x")))
        result = plan.execute(initial={"u": starts}, parameters={"nu": rates})
        narrow = plan.execute(initial={"u": starts.astype(np.float32)[:3]}, dtype=np.float32)
    xarray.testing.assert_allclose(result, swept, atol=1e-13)
    np.testing.assert_allclose(result.u[:, -1], starts * np.exp(-rates)[:, None], atol=1e-13)
    assert narrow.u.dtype == np.float32
    np.testing.assert_allclose(narrow.u[:, -1], starts[:3] * np.exp(-0.5), atol=1e-6)


def test_known_fields_change_between_executions(lobatto: ModuleType) -> None:
    rod = {
        "unknowns": ["u"],
        "equations": ["dxx(u) = f"],
        "conditions": ["u(walls) = 0"],
        "domain": {"x": {"basis": "chebyshev", "range": [-1, 1], "n": 12}},
        "data": {"f": np.full(12, 2.0)},
    }
    with lobatto.plan(rod) as plan:
        x = plan.nodes("x")
        assert plan.weights("x") @ x**2 == pytest.approx(2 / 3, abs=1e-14)
        np.testing.assert_allclose(plan.execute().u, x**2 - 1, atol=1e-14)
        np.testing.assert_allclose(plan.execute(data={"f": 6 * x}).u, x**3 - x, atol=1e-14)
        both = plan.execute(data={"f": [6 * x, 12 * x**2]})
        np.testing.assert_allclose(both.u, [x**3 - x, x**4 - 1], atol=1e-14)
    rod["data"] = {"f": xarray.DataArray([6 * x, 12 * x**2], {"x": x}, ["member", "x"])}
    with lobatto.plan(rod) as plan:
        np.testing.assert_allclose(plan.execute().u, both.u, atol=1e-14)


def test_a_range_follows_its_parameter_and_a_fixed_number_is_refused(lobatto: ModuleType, heat: dict) -> None:
    heat["domain"]["x"]["range"] = [0, "2*pi*L"]
    heat |= {"parameters": {"nu": 0.5, "L": 1, "T": 1}, "initial": {"u": "sin(x/L)"}, "time": {"end": "T"}}
    with lobatto.plan(heat) as plan:
        result = plan.execute(parameters={"L": 2})
        np.testing.assert_allclose(result.u[-1], np.exp(-1 / 8) * np.sin(np.arange(16) * np.pi / 8), atol=1e-12)
        assert result.x[8] == pytest.approx(2 * np.pi)
        with pytest.raises(lobatto.InvalidInput, match="time.end"):
            plan.execute(parameters={"T": 2})


def test_eigenvalues_come_for_each_member(lobatto: ModuleType) -> None:
    string = {
        "unknowns": ["u"],
        "equations": ["-c^2*dxx(u) = k*u"],
        "conditions": ["u(walls) = 0"],
        "domain": {"x": {"basis": "chebyshev", "range": [0, "pi"]}},
        "parameters": {"c": 1},
        "eigen": {"value": "k", "count": 2},
    }
    with lobatto.plan(string) as plan:
        np.testing.assert_allclose(plan.execute(parameters={"c": [1, 3]}).eigenvalue_re, [[1, 4], [9, 36]], rtol=1e-11)


def test_a_complex_ensemble_is_advanced_and_changed(lobatto: ModuleType, heat: dict) -> None:
    with lobatto.plan(heat | {"complex": True, "equations": ["dt(u) = i*nu*dxx(u)"]}) as plan:
        starts = np.outer([1, 2j, 3], np.exp(1j * plan.nodes("x")))
        state = plan.start(initial={"u": starts}, parameters={"nu": [1, 2, 3]})
        state.advance(0.1)
        state["u"] = 0.5 * state["u"]
        state.set_parameter("nu", 1)
        state.advance(2)
        assert state.time == pytest.approx(2.1, abs=1e-15)
        expected = 0.5 * starts * np.exp(-1j * (2 + 0.1 * np.array([[1], [2], [3]])))
        np.testing.assert_allclose(state["u"], expected, atol=1e-12)
        np.testing.assert_allclose(state.report("peak"), expected[:, 4], atol=1e-12)


def test_refusals_carry_the_messages_of_the_command_line(lobatto: ModuleType, work: Workspace, heat: dict) -> None:
    message = work.run(HEAT.replace("nu*", "mu*"), expect=2)["error"]
    with pytest.raises(lobatto.InvalidInput) as refusal:
        lobatto.run(work.folder / "problem.toml")
    assert str(refusal.value) == message
    with lobatto.plan(heat) as plan:
        for given, words in [
            ({"initial": {"u": np.zeros(15)}}, r"\(16,\)"),
            ({"initial": {"v": np.zeros(16)}}, "not an unknown"),
            ({"initial": {"u": np.zeros((3, 16))}, "parameters": {"nu": [1, 2]}}, "has 2 members"),
            ({"parameters": {"mu": 1}}, "not a parameter"),
            ({"initial": {"u": np.full(16, 1j)}}, "the problem is real"),
            ({"initial": {"u": np.ma.masked_less(np.arange(16), 3)}}, "masked"),
            ({"initial": {"u": xarray.DataArray(np.ones(16), {"x": plan.nodes("x")[::-1]})}}, "is not the grid"),
            ({"parameters": {"nu": [1, 2]}, "dtype": int}, "float32 or float64"),
        ]:
            with pytest.raises(lobatto.InvalidInput, match=words):
                plan.execute(**given)
    with pytest.raises(lobatto.InvalidInput, match="closed"):
        plan.execute()


def test_failures_keep_what_was_computed(lobatto: ModuleType, heat: dict) -> None:
    heat |= {"equations": ["dt(u) = nu*u^2"], "initial": {"u": 1}, "time": {"end": 1, "save_every": 0.1}}
    with pytest.raises(lobatto.SolveFailed) as failure:
        lobatto.run(heat, set={"nu": 4})
    assert failure.value.result.peak[2] == pytest.approx(5, rel=1e-6)
    with lobatto.plan(heat) as plan, pytest.warns(lobatto.LobattoWarning, match="1 of 2 members"):
        result = plan.execute(parameters={"nu": [0.5, 4]})
    assert list(result.status) == [0, 1]
    np.testing.assert_allclose(result.u[:, -1, 0], [2, np.nan], rtol=1e-6)
    np.testing.assert_allclose(result.u_mean[-1], 2, rtol=1e-6)


def test_doubts_are_python_warnings(lobatto: ModuleType, heat: dict) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        lobatto.run(heat, set={"initial.u": "abs(sin(x))", "time.end": 0.001, "time.step": 0.001})
    assert {(each.message.code, each.filename) for each in caught} == {("under-resolved", __file__)}


def test_a_long_run_shows_progress_lets_python_go_on_and_stops_on_ctrl_c(
    lobatto: ModuleType, heat: dict, capsys: pytest.CaptureFixture[str]
) -> None:
    def press_once_it_shows() -> None:
        while "%" not in capsys.readouterr().err:
            time.sleep(0.05)
        os.kill(os.getpid(), signal.SIGINT)

    with lobatto.plan(heat, set=ENDLESS, progress=True) as plan:
        threading.Thread(target=press_once_it_shows, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            plan.execute()
        state = plan.start()
        state.advance(1)
        assert state.report("peak") == pytest.approx(np.exp(-0.5), abs=1e-13)


@pytest.mark.usefixtures("lobatto")
def test_the_manual_and_the_examples_run(capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch) -> None:
    snippets = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"))
    assert snippets
    monkeypatch.setattr(sys, "argv", ["example", "20"])
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        for program in ["".join(snippets), *(file.read_text() for file in (ROOT / "examples/python").glob("*.py"))]:
            exec(program, {})
    printed = capsys.readouterr().out
    assert "(20, 11, 256)" in printed and "every member: True" in printed
    assert float(re.search(r"the error ([\d.]+)", printed)[1]) < 0.1

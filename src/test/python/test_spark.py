"""tools/spark/submit, with a master, two workers and their executors as processes on the loopback interface."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import xarray as xr
from conftest import ROOT, Workspace, maven

# Spark's jars come without its scripts. This one does what bin/spark-submit does: it runs the launcher's command.
SPARK_SUBMIT = """#!/usr/bin/env bash
launcher=("$JAVA_HOME/bin/java" -cp "$SPARK_HOME/jars/*" org.apache.spark.launcher.Main)
mapfile -d '' command < <("${launcher[@]}" org.apache.spark.deploy.SparkSubmit "$@" | tail -n +2)
exec "${command[@]}"
"""

SWEEP = """
unknowns = ["u"]
equations = ["dt(u) + u*dx(u) = nu*dxx(u)"]
domain.x = { basis = "fourier", range = [0, "2*pi"], n = 128 }
data.start = "start.npy"
initial.u = "start"
time = { end = 0.5, step = 1e-3, scheme = "rk3cn" }
sweep.file = "members.csv"
report.probe = "u(x=2.5)"
"""


@pytest.fixture(scope="module")
def spark_home(tmp_path_factory: pytest.TempPathFactory) -> Path:
    home = tmp_path_factory.mktemp("spark")
    maven(ROOT / "src/test/spark", "dependency:copy-dependencies", f"-DoutputDirectory={home / 'jars'}")
    (home / "RELEASE").touch()
    (home / "bin").mkdir()
    (home / "bin/spark-submit").write_text(SPARK_SUBMIT)
    (home / "bin/spark-submit").chmod(0o755)
    return home


def executors(driver: int) -> list[int]:
    """Returns the executors among the children of a driver, which in this mode also holds the workers."""
    listing = subprocess.run(["ps", "-o", "pid=,args=", "--ppid", str(driver), "-ww"], capture_output=True, text=True)
    return [int(line.split()[0]) for line in listing.stdout.splitlines() if "ExecutorBackend" in line]


def prepare(work: Workspace, members: int) -> dict[str, Any]:
    """Writes the files of the sweep, and returns the outcome of a local run."""
    np.save(work.folder / "start.npy", np.sin(np.arange(128) * 2 * np.pi / 128))
    np.savetxt(work.folder / "members.csv", np.linspace(0.05, 0.1, members), header="nu")
    return work.run(SWEEP)


def submit(work: Workspace, spark_home: Path, master: str, settings: list[str], *options: str) -> subprocess.Popen:
    spark = [word for setting in ["spark.ui.enabled=false", *settings] for word in ("--conf", setting)]
    lobatto = ["run", work.folder / "problem.toml", "--json", "--no-plots", "--out", work.folder / "cluster", *options]
    environment = {"SPARK_HOME": str(spark_home), "SPARK_SCALA_VERSION": "2.13", "SPARK_LOCAL_IP": "127.0.0.1"}
    with (work.folder / "log").open("w") as err, (work.folder / "result.json").open("w") as printed:
        command = [ROOT / "tools/spark/submit", "--master", master, *spark, *lobatto]
        return subprocess.Popen(command, stdout=printed, stderr=err, env={**os.environ, **environment})


def test_executors_of_another_width_write_the_parts_of_a_local_run_though_one_is_lost(
    work: Workspace, spark_home: Path
) -> None:
    local = prepare(work, 1003)
    out, log = work.folder / "cluster", work.folder / "log"
    # No JVM knows the last flag, as one on ARM does not know those of x86.
    settings = ["spark.executor.extraJavaOptions=-XX:MaxVectorSize=16 -XX:UseOtherProcessor=3"]
    settings += ["spark.lobatto.membersPerTask=24", "spark.speculation=true"]
    driver = submit(work, spark_home, "local-cluster[2,1,1024]", settings, "--parts")
    try:
        deadline = time.monotonic() + 200
        while not (out / "report.csv").exists():
            assert driver.poll() is None and time.monotonic() < deadline, log.read_text()[-3000:]
            time.sleep(0.02)
        os.kill(executors(driver.pid)[0], signal.SIGKILL)
        assert driver.wait(timeout=200) == 0, log.read_text()[-3000:]
    finally:
        driver.terminate()

    assert "Lost executor" in log.read_text()
    members = json.loads((work.folder / "result.json").read_text())["members"]
    assert [m["report"] for m in members] == [pytest.approx(m["report"], abs=1e-12) for m in local["members"]]
    assert sorted(os.listdir(out)) == [".lobatto", "report.csv", "solution.nc", "solution.parts"]

    whole, index = xr.load_dataset(work.solution), xr.load_dataset(out / "solution.nc")
    parts = xr.concat([xr.load_dataset(part) for part in sorted(out.glob("solution.parts/*.nc"))], "member")
    assert parts.attrs["lobatto_parts"] == index.attrs["lobatto_parts"] == 1
    xr.testing.assert_allclose(parts, whole.drop_vars(["u_mean", "u_spread"]), rtol=0, atol=1e-12)
    xr.testing.assert_allclose(index, whole.drop_vars("u"), rtol=0, atol=1e-12)
    np.testing.assert_array_equal(parts.probe, index.probe)
    np.testing.assert_allclose(index.u_spread, parts.u.std("member"), rtol=0, atol=1e-14)


def test_fields_that_pass_through_a_small_driver_give_the_bytes_of_a_local_run(
    work: Workspace, spark_home: Path
) -> None:
    local = prepare(work, 203)
    # A block of four or eight lanes for each of these cores would be far more than the driver accepts.
    settings = ["spark.default.parallelism=1000", "spark.driver.maxResultSize=100k"]
    driver = submit(work, spark_home, "local[2]", settings)
    try:
        assert driver.wait(timeout=200) == 0, (work.folder / "log").read_text()[-3000:]
    finally:
        driver.terminate()

    assert "write them with --parts" in (work.folder / "log").read_text()
    assert json.loads((work.folder / "result.json").read_text())["members"] == local["members"]
    assert (work.folder / "cluster/solution.nc").read_bytes() == work.solution.read_bytes()

"""tools/spark/submit, with a master, two workers and their executors as processes on the loopback interface."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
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


def test_a_cluster_that_loses_an_executor_gives_the_bytes_of_a_local_run(work: Workspace, spark_home: Path) -> None:
    np.save(work.folder / "start.npy", np.sin(np.arange(128) * 2 * np.pi / 128))
    np.savetxt(work.folder / "members.csv", np.linspace(0.05, 0.1, 2003), header="nu")
    local = work.run(SWEEP)

    out = work.folder / "cluster"
    spark = ["--master", "local-cluster[2,1,1024]", "--conf", "spark.ui.enabled=false"]
    spark += ["--conf", "spark.lobatto.membersPerTask=40"]
    lobatto = ["run", work.folder / "problem.toml", "--json", "--no-plots", "--out", out]
    environment = {"SPARK_HOME": str(spark_home), "SPARK_SCALA_VERSION": "2.13", "SPARK_LOCAL_IP": "127.0.0.1"}
    log, result = work.folder / "log", work.folder / "result.json"
    with log.open("w") as err, result.open("w") as printed:
        command = [ROOT / "tools/spark/submit", *spark, *lobatto]
        driver = subprocess.Popen(command, stdout=printed, stderr=err, env={**os.environ, **environment})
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
    assert json.loads(result.read_text())["members"] == local["members"]
    assert (out / "solution.nc").read_bytes() == work.solution.read_bytes()

"""tools/lobatto as a process: where it starts from, what it prints, and how it ends."""

import json
import math
import os
import pty
import resource
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from conftest import HEAT, JAVA_HOME, LAUNCHER, ROOT, Workspace, outcome

ENDLESS = ["time.end=1e6", "time.step=1e-4", "time.save_every=10", "nu=1e-3"]


@contextmanager
def running(work: Workspace, **options: object) -> Iterator[subprocess.Popen[bytes]]:
    """Starts a run that would take hours, and waits for its third saved time."""
    with subprocess.Popen(work.command(HEAT, *ENDLESS), stdout=subprocess.PIPE, **options) as process:
        try:
            report = work.out / "report.csv"
            while not report.exists() or report.read_text().count("\n") < 4:
                assert process.poll() is None
                time.sleep(0.05)
            yield process
        finally:
            process.kill()


def with_java_options(options: str) -> dict[str, str]:
    return {**os.environ, "LOBATTO_JAVA_OPTIONS": options}


def assert_sound(work: Workspace, status: str) -> None:
    data = xr.load_dataset(work.solution)
    assert data.time.size >= 2
    assert data.status == status
    np.testing.assert_allclose(data.u, np.exp(-1e-3 * data.time) * np.sin(data.x), atol=1e-8)


def test_it_runs_through_a_link_from_any_folder_in_any_locale(tmp_path: Path) -> None:
    folder = tmp_path / "mes données"
    folder.mkdir()
    (folder / "lobatto").symlink_to(LAUNCHER)
    (folder / "été.toml").write_text(HEAT.replace("nu", "ν"), "utf-8")
    command = ["./lobatto", "run", "été.toml", "--json", "--set", "ν=2"]
    for locale, out in [("C", "out/été"), ("xx_XX.UTF-8", "out/été-2")]:
        result = outcome(command, cwd=folder, env={**os.environ, "LC_ALL": "", "LANG": locale})
        assert result["report"]["peak"] == pytest.approx(math.exp(-2))
        assert result["out"] == out
        assert (folder / out / "u.png").exists()


def test_a_killed_run_leaves_readable_files_and_no_lock(work: Workspace) -> None:
    with running(work):
        assert "another run" in work.run(HEAT, expect=2)["error"]
    assert_sound(work, "unfinished")
    work.run(HEAT)


def test_a_terminal_shows_the_time_left_and_ctrl_c_completes_the_files(work: Workspace) -> None:
    screen, terminal = pty.openpty()
    with running(work, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while b" left" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGTERM)
        assert "interrupted" in json.loads(process.communicate()[0])["error"]
    os.close(screen)
    assert_sound(work, "failed")


def test_a_full_disk_loses_nothing_that_was_written(work: Workspace) -> None:
    def limit_file_size() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    command = work.command(HEAT, "nu=1e-3", "time.end=100", "time.save_every=0.1")
    assert "cannot be written" in outcome(command, 3, preexec_fn=limit_file_size)["error"]
    assert_sound(work, "failed")


def test_a_machine_without_fonts_still_gets_its_numbers(work: Workspace) -> None:
    (work.folder / "fonts.conf").write_text("<fontconfig/>")
    no_fonts = {
        "FONTCONFIG_FILE": str(work.folder / "fonts.conf"),
        "LOBATTO_JAVA_OPTIONS": f"-Duser.home={work.folder}",
    }
    result = outcome(work.command(HEAT, plots=True), env={**os.environ, **no_fonts})
    assert [warning["code"] for warning in result["warnings"]] == ["no-pictures"]
    assert "fonts" in result["warnings"][0]["message"]
    assert result["files"] == ["solution.nc", "report.csv"]


def test_a_small_heap_gives_a_message(work: Workspace) -> None:
    command = work.command(HEAT, "domain.x.n=4e6")
    assert "memory" in outcome(command, 2, env=with_java_options("-Xmx48m"))["error"]


def test_two_launchers_share_one_build_and_see_a_change(tmp_path: Path) -> None:
    copy = tmp_path / "a checkout"
    for part in ("tools", "src/main", "native/src/main"):
        shutil.copytree(ROOT / part, copy / part)
    shutil.copy(ROOT / "pom.xml", copy)
    command = [copy / "tools/lobatto", "--version", "--json"]
    both = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    outputs = [process.communicate() for process in both]
    assert [json.loads(out)["status"] for out, _ in outputs] == ["ok", "ok"]
    assert sum("Building" in err for _, err in outputs) == 1

    (copy / "src/main/java/dev/lobatto/cli/Main.java").write_text("broken")
    failed = subprocess.run(command, capture_output=True, text=True)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "Main.java" in failed.stderr


@pytest.mark.parametrize("variable", ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "LOBATTO_JAVA_OPTIONS"])
def test_the_user_may_name_a_collector(variable: str) -> None:
    environment = {**os.environ, variable: "-XX:+UseSerialGC -XX:+PrintCommandLineFlags"}
    done = subprocess.run([LAUNCHER, "--version"], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    assert "+UseG1GC" not in done.stderr
    assert "-bit vectors" in done.stdout


def test_the_archive_fits_the_flags_of_a_run() -> None:
    log = subprocess.check_output([LAUNCHER, "--help"], text=True, env=with_java_options("-Xlog:aot,cds"))
    assert "Using AOT-linked classes: true" in log


def test_a_processor_without_fused_multiply_add_is_named_and_gives_the_same_answer(work: Workspace) -> None:
    command = work.command(HEAT, "solver.tuning=throughput")
    without = with_java_options("-XX:-UseFMA")
    assert outcome(command, env=without)["report"]["peak"] == pytest.approx(math.exp(-0.5), abs=1e-13)
    assert "no fused multiply-add" in outcome([command[0], "explain", *command[2:]], env=without)["text"]


def test_a_runtime_without_the_vector_module_runs_scalar_code(work: Workspace) -> None:
    runtime = work.folder / "runtime"
    subprocess.run([f"{JAVA_HOME}/bin/jlink", "--add-modules=jdk.management", "--output", runtime], check=True)
    script = """for part in jdk build launch; do . "$ROOT/tools/lib/$part.sh"; done
        ensure_build && launch "$CLASS_PATH" none none "${@:2}" """
    done = subprocess.run(
        ["bash", "-euc", script, "-", *work.command(HEAT, "solver.tuning=throughput"), "--no-fields"],
        capture_output=True,
        text=True,
        env={**with_java_options("-Xshare:off"), "ROOT": str(ROOT), "JAVA_HOME": str(runtime)},
    )
    assert "running scalar code" in done.stderr
    assert json.loads(done.stdout)["report"]["peak"] == pytest.approx(math.exp(-0.5))


def test_a_lock_holds_while_it_is_renewed_whatever_process_it_names(tmp_path: Path) -> None:
    lock = tmp_path / "lock"
    lock.write_text("elsewhere 1 0")
    script = '. tools/lib/build.sh && lock "$0" 1 && cat "$0" && unlock "$0"'
    with subprocess.Popen(["bash", "-euc", script, lock], cwd=ROOT, stdout=subprocess.PIPE, text=True) as waiter:
        for beat in range(23):
            lock.write_text(f"elsewhere 1 {beat}")
            time.sleep(0.1)
        assert waiter.poll() is None
        assert waiter.communicate(timeout=30)[0].split()[1] == str(waiter.pid)
    assert not lock.exists()

"""The archive and the library, used away from the checkout."""

import math
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from conftest import JAVA_HOME, ROOT, maven, outcome


@pytest.fixture(scope="module")
def unpacked(packages: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("un packed")
    (archive,) = packages.glob("*.tar.gz")
    subprocess.run(["tar", "-xzf", archive, "--strip-components=1"], cwd=folder, check=True)
    return folder


def test_the_archive_runs_an_example(unpacked: Path, tmp_path: Path) -> None:
    command = [str(unpacked / "bin/lobatto"), "run", str(unpacked / "examples/burgers.toml"), "--json"]
    result = outcome(command, cwd=tmp_path, env={**os.environ, "LOBATTO_CACHE": str(tmp_path / "cache")})
    assert result["report"]["probe"] == pytest.approx(0.979537592823105, abs=1e-8)
    assert "u-history.png" in result["files"]


def test_the_licence_of_every_bundled_jar_is_listed(unpacked: Path) -> None:
    listed = (unpacked / "docs/installing.md").read_text("utf-8")
    names = [jar.name.split("-")[0] for jar in (unpacked / "lib").iterdir()]
    assert "fftw" in names
    assert [name for name in names if f"`{name}" not in listed] == []


def test_the_library_comes_with_sources_and_javadoc(packages: Path) -> None:
    for suffix, entry in [("sources", "dev/lobatto/Lobatto.java"), ("javadoc", "dev.lobatto/dev/lobatto/Lobatto.html")]:
        (jar,) = packages.glob(f"*-{suffix}.jar")
        assert entry in zipfile.ZipFile(jar).namelist()


def test_a_consumer_runs_on_both_paths_with_and_without_fftw(clone: Path, unpacked: Path, tmp_path: Path) -> None:
    maven(clone, "install", "-Dmaven.test.skip=true")
    project = Path(shutil.copytree(ROOT / "src/test/consumer", tmp_path / "consumer"))
    maven(project, "compile", "dependency:build-classpath", "-Dmdep.outputFile=jars")
    jars = (project / "jars").read_text().split(os.pathsep)
    assert {Path(jar).name.split("-")[0] for jar in jars} == {"lobatto", "jspecify", "commons"}

    (fftw,) = (unpacked / "lib").glob("fftw-*.jar")
    for backend, more in [("AUTO", []), ("FFTW", [str(fftw)])]:
        path = os.pathsep.join([str(project / "target/classes"), *jars])
        for where in (
            ["-cp", os.pathsep.join([path, *more]), "consumer.Decay"],
            ["-p", path, "-cp", os.pathsep.join([str(tmp_path), *more]), "-m", "consumer/consumer.Decay"],
        ):
            printed = subprocess.check_output([f"{JAVA_HOME}/bin/java", *where, backend], text=True, timeout=120)
            assert float(printed) == pytest.approx(math.exp(-1), abs=1e-12)

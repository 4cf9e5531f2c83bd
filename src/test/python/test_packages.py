"""The archive and the library, used away from the checkout."""

import math
import os
import re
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


def test_every_bundled_jar_has_its_licence(packages: Path, unpacked: Path, tmp_path: Path) -> None:
    (wheel,) = packages.glob("*.whl")
    with zipfile.ZipFile(wheel) as content:
        content.extractall(tmp_path, [name for name in content.namelist() if "/runtime/" not in name])
    listed = (unpacked / "docs/installing.md").read_text("utf-8")
    for root in (unpacked, tmp_path / "lobatto_engine"):
        artifacts = {re.split(r"-\d", jar.name)[0] for jar in (root / "lib").iterdir()} - {"lobatto"}
        assert ("fftw" in artifacts) == (root == unpacked)
        assert {folder.name for folder in (root / "licenses").iterdir()} == artifacts
        for artifact in artifacts:
            texts = [file.read_text("utf-8") for file in (root / "licenses" / artifact).iterdir()]
            assert any("warrant" in text.lower() for text in texts), artifact
            assert f"`{artifact.split('-')[0]}" in listed


def test_the_manual_in_the_archive_names_its_launcher(unpacked: Path) -> None:
    naming = {page.name for page in unpacked.rglob("*.md") if "tools/lobatto" in page.read_text("utf-8")}
    assert naming <= {"installing.md", "contributing.md"}
    assert "bin/lobatto run" in (unpacked / "docs/tutorial.md").read_text("utf-8")


def test_the_javadoc_shows_exactly_the_exported_packages(packages: Path) -> None:
    (jar,) = packages.glob("*-javadoc.jar")
    pages = [Path(name) for name in zipfile.ZipFile(jar).namelist()]
    shown = {".".join(page.parts[1:-1]) for page in pages if page.name == "package-summary.html"}
    assert shown == set(re.findall(r"exports ([\w.]+);", (ROOT / "src/main/java/module-info.java").read_text()))


def test_the_library_comes_with_sources_and_javadoc(packages: Path) -> None:
    for suffix, entry in [("sources", "dev/lobatto/Lobatto.java"), ("javadoc", "dev.lobatto/dev/lobatto/Lobatto.html")]:
        (jar,) = packages.glob(f"*-{suffix}.jar")
        assert entry in zipfile.ZipFile(jar).namelist()


def test_a_consumer_runs_on_both_paths_with_and_without_fftw(clone: Path, unpacked: Path, tmp_path: Path) -> None:
    maven(clone, "install", "-Dmaven.test.skip=true")
    project = Path(shutil.copytree(ROOT / "src/test/consumer", tmp_path / "consumer"))
    maven(project, "compile", "dependency:build-classpath", "-Dmdep.outputFile=jars")
    jars = (project / "jars").read_text().split(os.pathsep)
    assert {Path(jar).name.split("-")[0] for jar in jars} == {"lobatto", "jspecify", "commons", "arpack_combined_all"}

    path = os.pathsep.join([str(project / "target/classes"), *jars])
    for where in (["-cp", path, "consumer.Jobs"], ["-p", path, "-m", "consumer/consumer.Jobs"]):
        printed = subprocess.check_output([f"{JAVA_HOME}/bin/java", *where], text=True, timeout=120)
        errors = {name: float(error) for name, error in map(str.split, printed.splitlines())}
        assert errors.keys() >= {"steady", "time", "eigen", "continuation", "AUTO", "QUASI_INVERSE"}
        assert errors == pytest.approx(dict.fromkeys(errors, 0), abs=1e-9)

    (fftw,) = (unpacked / "lib").glob("fftw-*.jar")
    for backend, more in [("AUTO", []), ("FFTW", [str(fftw)])]:
        for where in (
            ["-cp", os.pathsep.join([path, *more]), "consumer.Decay"],
            ["-p", path, "-cp", os.pathsep.join([str(tmp_path), *more]), "-m", "consumer/consumer.Decay"],
        ):
            printed = subprocess.check_output([f"{JAVA_HOME}/bin/java", *where, backend], text=True, timeout=120)
            assert float(printed) == pytest.approx(math.exp(-1), abs=1e-12)

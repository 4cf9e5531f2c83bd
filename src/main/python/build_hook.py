"""Puts the engine and a Java runtime into the wheel. It builds the archive first, unless LOBATTO_ARCHIVE names one."""

import os
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class EngineHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        root, engine = Path(self.root), Path(self.scratch.name, "engine")
        archive = os.environ.get("LOBATTO_ARCHIVE")
        if archive is None:
            subprocess.run(["bash", root / "tools" / "package", "--no-wheel"], check=True)
            archive = str(next((root / "target" / "package").glob("*.tar.gz")))
        subprocess.run(["bash", root / "tools" / "lib" / "assemble-engine", archive, engine], check=True)
        build_data["force_include"] = {str(part): f"lobatto_engine/{part.name}" for part in engine.iterdir()}
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

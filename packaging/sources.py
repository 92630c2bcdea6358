"""Fetches Windows' builds of programs and libraries, on a machine that is not Windows."""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
# From 3.12 on, `platform` calls a function that Wine 8 lacks, so the folder could not be tested.
PYTHON = "3.11"


def conda_install(prefix: Path, *packages: str) -> None:
    create = ["micromamba", "create", "--quiet", "--yes", "--platform", "win-64"]
    subprocess.run([*create, "-c", "conda-forge", "--prefix", prefix, *packages], check=True)


def wheel_install(site: Path, *requirements: str | Path) -> None:
    """Unlike pip, uv reads environment markers for the target, and so finds what Windows needs."""
    install = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--link-mode=copy"]
    target = ["--python-platform=windows", f"--python-version={PYTHON}", "--target", site]
    choice = ["--constraints", HERE / "constraints.txt", "--reinstall-package=fdsl"]
    subprocess.run([*install, *target, *choice, *requirements], check=True)

"""Tests the portable zip under Wine. `make test-windows` runs it.

First the unzipped folder is used as a user would use it. Then the libraries of the tests are
added to it, and it runs the quick tests. Arguments go to pytest, and may name some of them.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from portable import NAME, ZIP
from sources import HERE, ROOT, wheel_install

QUICK_TESTS = ["-n", "auto", "--maxprocesses", "4", "-m", "not slow"]
CHINESE_FONT = Path("/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc")
MOST_SECONDS = 1800


def main(arguments: list[str]) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            set_up_wine(Path(scratch, "wine"))
            folder = unzip(Path(scratch, "可靠性 工具"))
            return max(try_folder(folder), run_tests(folder, [*QUICK_TESTS, *arguments]))
        finally:
            # This ends the programs of this WINEPREFIX alone.
            subprocess.run(["wineserver", "--kill"], check=False)


def set_up_wine(prefix: Path) -> None:
    os.environ.pop("PYTHONPATH", None)
    os.environ.update(
        WINEPREFIX=str(prefix),
        WINEDEBUG="-all",
        # numpy needs functions that only the real C runtime has. Mono and Gecko are not needed.
        WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe=",
        LC_ALL="C.UTF-8",
    )
    prefix.mkdir()
    # Otherwise Wine would start anew for each command.
    subprocess.run(["wineserver", "--persistent"], check=True)
    version = ["reg", "add", r"HKCU\Software\Wine", "/v", "Version", "/d", "win10", "/f"]
    if run("wine", *version):
        sys.exit("Wine does not start.")
    windows = prefix / "drive_c/windows"
    stand_in = [windows / "system32/bcryptprimitives.dll", HERE / "prng.c", "-ladvapi32"]
    subprocess.run(["x86_64-w64-mingw32-gcc", "-shared", "-o", *stand_in], check=True)
    shutil.copy(CHINESE_FONT, windows / "Fonts")


def unzip(parent: Path) -> Path:
    with zipfile.ZipFile(ZIP) as archive:
        archive.extractall(parent)
    return parent / NAME


def try_folder(folder: Path) -> int:
    os.environ["FDSL_PORTABLE_FOLDER"] = str(folder)
    return run(sys.executable, "-m", "pytest", "-n", "2", HERE / "test_portable.py")


def run_tests(folder: Path, arguments: list[str]) -> int:
    # Otherwise each process that a test starts would compile all of fdsl again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # pytest-xdist cannot start from a path that the code page cannot spell.
    python = (folder / "python").rename(folder.parent.with_name("python"))
    # The tests take expected values from `scipy.stats`, which the folder leaves out.
    wheel_install(python / "Lib/site-packages", "--reinstall-package=scipy", f"{ROOT}[test]")
    hold_desktop(python / "python.exe")
    pytest = ["wine", python / "python.exe", "-m", "pytest", "-p", "no:cacheprovider", *arguments]
    # Under Wine, Python does not start if its output is a file of Linux's.
    return run("bash", "-o", "pipefail", "-c", '"$@" 2>&1 | cat', "bash", *pytest)


def hold_desktop(python: Path) -> None:
    """Wine's desktop inherits the pipes of the first program that draws, and keeps them open."""
    holding = "import ctypes, time; ctypes.windll.user32.GetDesktopWindow(); time.sleep(1e6)"
    nowhere = subprocess.DEVNULL
    subprocess.Popen(["wine", python, "-c", holding], stdin=nowhere, stdout=nowhere, stderr=nowhere)


def run(*command: str | Path) -> int:
    return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, timeout=MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

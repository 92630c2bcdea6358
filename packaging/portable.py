"""Writes the portable Windows folder, and its zip, into dist/. `make portable` runs it.

It runs on Linux, and needs micromamba for Windows' Python. The VS Code extension must be packaged.
"""

import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

import licences
import manual
from sources import HERE, PYTHON, ROOT, conda_install, wheel_install

from fdsl.version import VERSION

NAME = f"fdsl-{VERSION}-windows"
FOLDER = ROOT / "dist" / NAME
ZIP = ROOT / "dist" / f"{NAME}.zip"
EXTENSION = ROOT / "editors/vscode"
MOST_MB = {ZIP: 130, FOLDER: 400}

# The conda packages that give Python's modules their DLLs, and those DLLs.
LIBRARIES = {
    "bzip2": "libbz2.dll",
    "libexpat": "libexpat.dll",
    "libffi": "ffi-*.dll",
    "liblzma": "liblzma.dll",
    "libzlib": "zlib.dll",
}
RUNTIME = ("python.exe", "python3*.dll", "ucrtbase.dll", "vcruntime*.dll", "msvcp*.dll", "zlib.dll")
UNUSED = (
    "**/__pycache__",
    "DLLs/_*test*",
    # Without OpenSSL, `hashlib` uses Python's own code.
    *(f"DLLs/{each}.pyd" for each in ("_hashlib", "_sqlite3", "_ssl", "_tkinter")),
    *(f"Lib/{each}" for each in ("ensurepip", "idlelib", "lib2to3", "sqlite3", "test", "tkinter")),
    "Lib/turtle*",
    "Lib/site-packages/bin",
    "Lib/site-packages/share",
    "Lib/site-packages/*/**/tests/data",
    # Not whole folders, since numpy imports a helper of its tests.
    "Lib/site-packages/*/**/tests/**/test_*",
    "Lib/site-packages/*.dist-info/direct_url.json",
    "Lib/site-packages/PIL/_avif*",
    "Lib/site-packages/pygraphviz/bin",
    *(
        f"Lib/site-packages/scipy/{each}"
        for each in ("cluster", "io", "ndimage", "signal", "stats")
    ),
    *(f"Lib/site-packages/**/*.{each}" for each in ("a", "c", "h", "lib", "pxd", "pyi", "pyx")),
)


def main() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        conda = Path(scratch, "python")
        conda_install(conda, f"python={PYTHON}", "pip")
        add_python(conda, FOLDER / "python")
        add_extension(conda, FOLDER / "vscode")
        licences.collect(
            FOLDER, conda, ["python", "pip", "ucrt", "vc14_runtime", *LIBRARIES], EXTENSION
        )
    add_scripts(FOLDER)
    shutil.copytree(ROOT / "models", FOLDER / "models")
    manual.write(FOLDER / "manual")
    write_zip()
    check_sizes()


def add_python(conda: Path, python: Path) -> None:
    shutil.copytree(conda / "Lib", python / "Lib", ignore=shutil.ignore_patterns("site-packages"))
    shutil.copytree(conda / "DLLs", python / "DLLs")
    for pattern in RUNTIME:
        copy_matches(conda, pattern, python)
    # Beside the modules that load them, DLLs are found with nothing on the PATH.
    for pattern in LIBRARIES.values():
        copy_matches(conda / "Library/bin", pattern, python / "DLLs")
    site = python / "Lib/site-packages"
    wheel_install(site, ROOT)
    for module in (HERE / "contents").glob("*.py"):
        shutil.copy(module, site)
    for pattern in UNUSED:
        for path in sorted(python.glob(pattern), reverse=True):
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def copy_matches(folder: Path, pattern: str, target: Path) -> None:
    for file in sorted(folder.glob(pattern)) or sys.exit(f"{folder} has no {pattern}"):
        shutil.copy(file, target)


def add_extension(conda: Path, folder: Path) -> None:
    """VS Code cannot start a .cmd file, so it gets a program, made of pip's own launcher."""
    folder.mkdir()
    shutil.copy(EXTENSION / "fdsl.vsix", folder)
    [launcher] = conda.glob("**/pip/_vendor/distlib/t64.exe")
    program = folder / "fdsl.exe"
    program.write_bytes(launcher.read_bytes() + b"#!<launcher_dir>\\..\\python\\python.exe -I\n")
    with zipfile.ZipFile(archive := conda / "launched.zip", "w") as launched:
        launched.write(ROOT / "fdsl/__main__.py", "__main__.py")
    with program.open("ab") as file:
        file.write(archive.read_bytes())


def add_scripts(folder: Path) -> None:
    """cmd needs Windows' line ends, and an old Notepad a byte order mark."""
    for ending, encoding in {"cmd": "ascii", "txt": "utf-8-sig"}.items():
        for file in (HERE / "contents").glob(f"*.{ending}"):
            (folder / file.name).write_text(file.read_text("utf-8"), encoding, newline="\r\n")


def write_zip() -> None:
    """Explorer opens no stronger compression than Deflate."""
    with zipfile.ZipFile(ZIP, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in files_in(FOLDER):
            archive.write(file, file.relative_to(FOLDER.parent))


def files_in(path: Path) -> list[Path]:
    return [each for each in (path, *sorted(path.rglob("*"))) if each.is_file()]


def check_sizes() -> None:
    for path, most in MOST_MB.items():
        size = sum(file.stat().st_size for file in files_in(path)) / 1e6
        print(f"{path.relative_to(ROOT)}: {size:.0f} MB")
        if size > most:
            sys.exit(f"That is more than {most} MB.")


if __name__ == "__main__":
    main()

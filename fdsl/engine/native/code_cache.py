"""The file that keeps the compiled loops between runs. Any fault in it just means compiling."""

from __future__ import annotations

import os
import sys
import zlib
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from fdsl.base.diagnostics import ModelError
from fdsl.base.files import cache_folder, write_files

_HERE = Path(__file__).parent
_LOOP_FILES = sorted((_HERE / "loops").glob("[a-z]*.py"))
_NUMBA_SETTINGS = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_OPT", "NUMBA_BOUNDSCHECK")


def _read_sources() -> list[bytes]:
    return [_bytes_of(f) for f in (*_LOOP_FILES, _HERE / "loop_compiler.py", _HERE / "target.py")]


def _bytes_of(path: Path) -> bytes:
    with suppress(OSError):
        return path.read_bytes()
    return b""


# The two are taken together, since an upgrade may replace the files under a running editor.
_SOURCES = _read_sources()
LOOP_MODULES = [import_module(f"fdsl.engine.native.loops.{file.stem}") for file in _LOOP_FILES]


def cache_file() -> Path:
    """Its name changes with the source files, the compiler and the kind of machine."""
    from hashlib import sha256

    machine = sys.version if sys.platform == "win32" else os.uname().machine
    settings = [sys.platform, machine, str(sys.maxsize)]
    settings += [os.environ.get(name, "") for name in _NUMBA_SETTINGS]
    parts = [*_SOURCES, *map(os.fsencode, settings), _version("llvmlite"), _version("numba")]
    key = sha256(b"\0".join(parts)).hexdigest()[:32]
    return cache_folder() / "kernel" / f"{key}.bin"


def _version(package: str) -> bytes:
    """Read from its file, since importing numba takes longer than most analyses."""
    with suppress(ImportError, ValueError):
        if (spec := find_spec(package)) and spec.origin:
            return _bytes_of(Path(spec.origin).with_name("_version.py"))
    return b""


def can_write(path: Path) -> bool:
    nearest = next((folder for folder in path.parents if os.access(folder, os.F_OK)), path)
    return os.access(nearest, os.W_OK) and nearest.is_dir()


def read(path: Path) -> bytes | None:
    data = _bytes_of(path)
    return data[4:] if data[:4] == _checksum(path, data[4:]) else None


def write(path: Path, code: bytes) -> None:
    if _read_sources() == _SOURCES:
        with suppress(ModelError):
            write_files({path: _checksum(path, code) + code})


def _checksum(path: Path, code: bytes) -> bytes:
    return zlib.crc32(path.name.encode() + code).to_bytes(4, "little")

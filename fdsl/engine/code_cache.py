"""The file that keeps the compiled loops between runs. Any fault in it just means compiling."""

from __future__ import annotations

import os
import sys
import zlib
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType, ModuleType

from fdsl.base.diagnostics import ModelError
from fdsl.base.files import cache_folder, write_files

_ENGINE = Path(__file__).parent


def loop_modules() -> list[ModuleType]:
    names = sorted(path.stem for path in (_ENGINE / "loops").glob("[a-z]*.py"))
    return [import_module(f"fdsl.engine.loops.{name}") for name in names]


def cache_file() -> Path:
    """Its name changes with the loops, the compiler and the kind of machine."""
    machine = sys.version if sys.platform == "win32" else os.uname().machine
    # The loops as they are loaded, not their files, which an upgrade may since have replaced.
    loops = [_meaning(value) for module in loop_modules() for value in vars(module).values()]
    stamp = repr((sys.platform, machine, sys.maxsize, [each for each in loops if each])).encode()
    sources = [_ENGINE / "compiler.py"]
    for package in ("llvmlite", "numba"):
        with suppress(ImportError, ValueError):
            spec = find_spec(package)
            if spec and spec.origin:
                sources.append(Path(spec.origin).with_name("_version.py"))
    for source in sources:
        with suppress(OSError):
            stamp += source.read_bytes()
    return cache_folder() / f"engine-{zlib.crc32(stamp):08x}{zlib.adler32(stamp):08x}.bin"


def _meaning(value: object) -> object:
    """All that decides the machine code of a function, or None for anything else."""
    if not isinstance(value, FunctionType):
        return None
    code, scope = value.__code__, value.__globals__
    numbers = [scope[name] for name in code.co_names if isinstance(scope.get(name), int | float)]
    names = value.__module__, value.__name__, code.co_names
    return names, code.co_code, code.co_consts, numbers, value.__annotations__


def can_write(path: Path) -> bool:
    nearest = next((folder for folder in path.parents if os.access(folder, os.F_OK)), path)
    return os.access(nearest, os.W_OK) and nearest.is_dir()


def read(path: Path) -> bytes | None:
    try:
        data = path.read_bytes()
    except OSError:
        return None
    return data[4:] if data[:4] == _checksum(path, data[4:]) else None


def write(path: Path, code: bytes) -> None:
    with suppress(ModelError):
        write_files({path: _checksum(path, code) + code})


def _checksum(path: Path, code: bytes) -> bytes:
    return zlib.crc32(path.name.encode() + code).to_bytes(4, "little")

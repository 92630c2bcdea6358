"""Writing files so that a fault or a kill leaves the old ones whole."""

from __future__ import annotations

import errno
import os
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from fdsl.base.diagnostics import ModelError, error, mistake
from fdsl.base.wording import Phrase, entry, say

_PAUSES = (0.01, 0.03, 0.1, 0.3) if os.name == "nt" else ()


def cause_of(fault: Exception) -> str:
    """Why the system refused: a phrase if the cause is a common one, or else its own words."""
    told = getattr(fault, "strerror", None) or str(fault)
    name = errno.errorcode.get(getattr(fault, "errno", None) or 0)
    is_common = name in entry("en", "files.cause") and not isinstance(told, Phrase)
    return say(f"files.cause.{name}") if is_common else told


def system_path(path: Path) -> Path:
    """The path in UTF-8, where the system's own encoding cannot spell it."""
    try:
        os.fsencode(path)
    except UnicodeEncodeError:
        return Path(os.fsdecode(str(path).encode(errors="surrogateescape")))
    return path


def stamp(path: Path) -> tuple[int, ...] | None:
    """What changes whenever the file does; None if it is not there."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def refuse_locked(paths: Iterable[Path]) -> None:
    """Windows cannot replace a file that Excel has open, so find that out before replacing any."""
    if locked := [path for path in paths if _is_locked(system_path(path))]:
        raise ModelError(error("files.unwritable-file.locked", file=path) for path in locked)


def _is_locked(path: Path) -> bool:
    try:
        if path.is_file() and os.access(path, os.W_OK) and os.access(path.parent, os.W_OK):
            _patiently(lambda: path.open("r+b").close())
            # A program may let others write to its file, and still not let them move it.
            _patiently(lambda: path.replace(path))
        elif os.name == "nt":
            return path.is_file() and not os.access(path, os.W_OK)
    except OSError as fault:
        return isinstance(fault, PermissionError) or fault.errno in (errno.EBUSY, errno.ETXTBSY)
    return False


def _patiently(action: Callable[[], object]) -> None:
    """On Windows, a virus scanner or another build locks a file for the moment that it reads it."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    action()


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write each file beside its place; only when all are whole, move each into place."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            target = system_path(path).resolve()
            if target.is_dir():
                raise OSError(errno.EISDIR, None)
            target.parent.mkdir(parents=True, exist_ok=True)
            staged[path] = target.with_name(f".fdsl-{os.urandom(8).hex()}.tmp")
            _write_whole(staged[path], content)
            with suppress(OSError):
                staged[path].chmod(target.stat().st_mode)
        for path, draft in staged.items():
            _patiently(partial(draft.replace, system_path(path).resolve()))
    except OSError as fault:
        raise mistake("files.unwritable-file", file=path, cause=cause_of(fault)) from fault
    finally:
        for draft in staged.values():
            with suppress(OSError):
                draft.unlink()


def _write_whole(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def cache_folder() -> Path:
    """Where rebuildable files go. It may not exist, and may not be writable."""
    if chosen := os.environ.get("FDSL_CACHE_DIR"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("fdsl", appauthor=False)

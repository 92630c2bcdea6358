"""The one way for a command to write its files, so that none of the user's is lost."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from fdsl.base.diagnostics import ModelError, error
from fdsl.base.files import refuse_locked, system_path, write_files
from fdsl.base.sources import Sources
from fdsl.cli.own_files import is_ours, sealed


def write_outputs(files: Mapping[Path, bytes], sources: Sources, *, force: bool) -> None:
    """Write all the files or none. `force` replaces even those that fdsl did not write.

    Nothing replaces one of the model's `sources`. A new kind of file needs a row in `own_files`.
    """
    sources.refuse_to_replace(files)
    refuse_locked(files)
    if not force and (kept := [path for path in files if not _may_replace(path, files[path])]):
        raise ModelError(error("commands.file-exists.output", file=path) for path in kept)
    write_files({path: sealed(path.name, content) for path, content in files.items()})


def _may_replace(path: Path, new: bytes) -> bool:
    place = system_path(path)
    try:
        if not place.is_file():
            return place.is_dir() or not place.exists()
    except (OSError, ValueError):
        return True  # As for a folder, writing fails, and says why.
    try:
        return is_ours(path.name, place.read_bytes(), new)
    except OSError:
        return False

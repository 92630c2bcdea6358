"""Files as they were at a git revision. Only git's objects are read, never the work tree."""

from __future__ import annotations

import errno
import os
import shutil
import subprocess
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from fdsl.base.diagnostics import mistake
from fdsl.base.files import cause_of
from fdsl.base.sources import read_from_disk
from fdsl.base.wording import say

# A hook runs with these set for its own repository, and relative to its own folder.
_PLACE_VARIABLES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR")
_LARGE_FILE_POINTER = b"version https://git-lfs."


class Revision:
    """One commit of the repository that holds `folder`. `read` is a `Reader`.

    A file outside the repository has no history: it is read as it is now, and noted in `outside`.
    """

    def __init__(self, folder: Path, name: str) -> None:
        self.name = name
        self.outside: list[Path] = []
        self._folder = folder
        self._root = _repository_root(folder)
        self._commit = _commit(self._root, name)

    def read(self, path: Path) -> bytes:
        place = self._place(path)
        content = None
        if place.is_relative_to(self._root):
            inside = PurePosixPath(place.relative_to(self._root).as_posix())
            try:
                content = _stored(self._root, self._commit, inside)
            except FileNotFoundError:
                raise OSError(errno.ENOENT, say("files.git.missing", revision=self.name)) from None
        if content is None:
            content = read_from_disk(path)
            self.outside.append(path)
        return content

    def _place(self, path: Path) -> Path:
        """Links are followed as far as the model's folder; past it, as they were then."""
        if not path.is_relative_to(self._folder):
            return path.resolve()
        return Path(os.path.normpath(self._folder.resolve() / path.relative_to(self._folder)))


def _git(
    folder: Path, *arguments: str, given: bytes = b"", index: Path | None = None
) -> subprocess.CompletedProcess[bytes]:
    program = shutil.which("git")
    if program is None:
        raise mistake("files.no-git.missing")
    environment = {name: each for name, each in os.environ.items() if name not in _PLACE_VARIABLES}
    if index:
        environment["GIT_INDEX_FILE"] = str(index)
    command = [program, "-C", str(folder), *arguments]
    try:
        return subprocess.run(command, input=given, capture_output=True, env=environment)
    except OSError as fault:
        raise mistake("files.no-git.broken", cause=cause_of(fault)) from fault


def _complaint(ran: subprocess.CompletedProcess[bytes]) -> str:
    return " ".join(ran.stderr.decode(errors="replace").removeprefix("fatal:").split())


def _answer(folder: Path, *arguments: str) -> str:
    """The one line that git prints, or nothing if it fails."""
    ran = _git(folder, *arguments)
    return "" if ran.returncode else os.fsdecode(ran.stdout).rstrip("\r\n")


def _repository_root(folder: Path) -> Path:
    place = folder.resolve()
    existing = next(each for each in (place, *place.parents) if each.is_dir())
    ran = _git(existing, "rev-parse", "--show-toplevel")
    if ran.returncode or not ran.stdout.strip():
        raise mistake("files.no-repository", folder=folder, complaint=_complaint(ran))
    return Path(os.fsdecode(ran.stdout).rstrip("\r\n")).resolve()


def _commit(root: Path, name: str) -> str:
    """No branch or tag starts with `-`, so such a name never reaches git, to be an option there."""
    found = "" if name.startswith("-") else _answer(root, "rev-parse", "--verify", "--quiet", name)
    commit = found.isalnum() and _answer(root, "rev-parse", "--verify", f"{found}^{{commit}}")
    if commit:
        return commit
    hint = None
    if not _answer(root, "rev-list", "--all", "--max-count=1"):
        hint = say("files.git.no_commit")
    elif _answer(root, "rev-parse", "--is-shallow-repository") == "true":
        hint = say("files.git.shallow")
    raise mistake("files.bad-revision", name=name, hint=hint)


def _stored(root: Path, commit: str, path: PurePosixPath) -> bytes | None:
    """The file's bytes, or None where it is a link that leads out of the repository."""
    name = f"{commit}:{path}"
    if "\n" in name:
        raise FileNotFoundError
    ran = _git(root, "cat-file", "--batch", "--follow-symlinks", given=os.fsencode(f"{name}\n"))
    if ran.returncode:
        raise OSError(_complaint(ran))
    heading, _, body = ran.stdout.partition(b"\n")
    if heading.startswith(b"symlink "):
        return None
    if heading.endswith(b" missing") or b" blob " not in heading:
        return _stored_elsewhere(root, commit, path)
    if body.startswith(_LARGE_FILE_POINTER):
        ran = _git(root, "cat-file", "--filters", name)
        if ran.returncode or ran.stdout.startswith(_LARGE_FILE_POINTER):
            raise OSError(errno.EIO, say("files.git.large_file"))
        return ran.stdout
    return _as_checked_out(body.removesuffix(b"\n"), _working_tree_encoding(root, commit, path))


def _working_tree_encoding(root: Path, commit: str, path: PurePosixPath) -> str | None:
    """By the attributes of that commit, which git before 2.40 reads only from an index."""
    with TemporaryDirectory() as folder:
        index = Path(folder, "index")
        _git(root, "-c", "core.splitIndex=false", "read-tree", commit, index=index)
        asked = "check-attr", "--cached", "-z", "working-tree-encoding", "--", str(path)
        answer = _git(root, *asked, index=index).stdout
    value = answer.rstrip(b"\0").rpartition(b"\0")[2].decode(errors="replace")
    return None if value in ("", "unspecified", "unset", "set") else value


def _as_checked_out(stored: bytes, encoding: str | None) -> bytes:
    """git stores such a file in UTF-8, while the model, or the file itself, names `encoding`."""
    if encoding is None:
        return stored
    codec, marked, _ = encoding.upper().partition("-BOM")
    try:
        return ("\ufeff" * bool(marked) + stored.decode()).encode(codec)
    except UnicodeDecodeError:  # It was committed before the attribute was set.
        return stored
    except (LookupError, UnicodeEncodeError):
        raise OSError(errno.EIO, say("files.git.encoding", encoding=encoding)) from None


def _stored_elsewhere(root: Path, commit: str, path: PurePosixPath) -> bytes | None:
    """In a submodule; or in other capitals, where the file system does not tell them apart."""
    ignores_case = _answer(root, "config", "--bool", "core.ignorecase") == "true"
    for entry in filter(None, _answer(root, "ls-tree", "-r", "-z", commit).split("\0")):
        facts, _, name = entry.partition("\t")
        _, kind, identity = facts.split()
        if kind == "commit" and PurePosixPath(name) in path.parents:
            if not _answer(root / name, "rev-parse", "--verify", f"{identity}^{{commit}}"):
                cause = say("files.git.submodule", name=name, commit=identity[:10])
                raise OSError(errno.EIO, cause)
            return _stored(root / name, identity, path.relative_to(name))
        if ignores_case and name != str(path) and name.casefold() == str(path).casefold():
            return _stored(root, commit, PurePosixPath(name))
    raise FileNotFoundError

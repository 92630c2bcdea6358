"""Building again after each change, for `build --watch` and `preview`.

It polls the few files that a model reads. Unlike the system's notifications, that also works on a
network drive, and for a file in a folder that does not exist yet.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from time import sleep

from fdsl.base.files import stamp
from fdsl.base.plain import harmless
from fdsl.base.sources import Reader, read_from_disk, read_if_possible
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.job import Job

_POLL_SECONDS = 0.2

Contents = Mapping[Path, bytes | None]
"""What a build found in each file that it asked for; None where it could not read it."""


def watch(job: Job, build: Callable[[Reader], int], poll_seconds: float = _POLL_SECONDS) -> int:
    """Build now and after every change, until Ctrl-C."""
    with suppress(KeyboardInterrupt):
        while contents := _attempt(job, build):
            console.tell(say("review.watch.waiting"))
            edited = _next_change(contents, poll_seconds)
            changed = ", ".join(harmless(str(path)) for path in edited)
            console.tell(say("review.watch.changed", files=changed))
        # The call itself is wrong, so no file was read and no edit can mend it.
        return console.REFUSED
    return 0


def _attempt(job: Job, build: Callable[[Reader], int]) -> Contents:
    contents: dict[Path, bytes | None] = {}

    def read(path: Path) -> bytes:
        contents[path] = None
        contents[path] = content = read_from_disk(path)
        return content

    job.attempt(lambda: build(read))
    return contents


def _next_change(contents: Contents, poll_seconds: float) -> list[Path]:
    """Wait until some files differ from what was read, even by an edit made during the build.

    They must lie still for one poll first, as a program may save a file in several steps.
    """
    compared = previous = None
    while True:
        stamps = [stamp(path) for path in contents]
        if stamps == previous != compared:
            compared = stamps
            if changed := [path for path in contents if read_if_possible(path) != contents[path]]:
                return changed
        previous = stamps
        sleep(poll_seconds)

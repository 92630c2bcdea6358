"""Time and memory limits, and progress, for any long piece of work.

Long work calls `checkpoint` every few hundredths of a second. Outside `watching` it does nothing.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from time import monotonic

from fdsl.base.diagnostics import Diagnostic, Stopped, error
from fdsl.base.wording import say

DEFAULT_SECONDS = 1800.0
DEFAULT_MEGABYTES = 4096
MEGABYTE = 2**20
_LOOK_EVERY_SECONDS = 0.1
_SMALL_ALLOCATION = 8 * MEGABYTE
_OUR_OWN_AT_FIRST = 500 * MEGABYTE


class LimitReached(Stopped):
    """The work would take more time or memory than it is allowed.

    It is no `ModelError`, so that no handler of a user's mistake can swallow it.
    """


class Task:
    """A piece of work in hand. `total` is None when its size is not known."""

    def __init__(self, key: str, total: float | None, values: Mapping[str, object]) -> None:
        self._key, self._values = key, values
        self.total = total
        self.done = 0.0

    @property
    def description(self) -> str:
        """Worded only when it is shown, so that a short run reads no catalogue for it."""
        return say(self._key, **self._values)

    def advance(self, amount: float = 1) -> None:
        self.done += amount
        checkpoint()


class _Watch:
    def __init__(
        self,
        seconds: float | None,
        megabytes: float | None,
        show: Callable[[list[Task]], None] | None,
        warn: Callable[[Diagnostic], None] | None = None,
    ) -> None:
        self.seconds = DEFAULT_SECONDS if seconds is None else seconds
        self.megabytes = megabytes
        self.uncounted = 0
        self.show, self.warn = show, warn
        self.outer: _Watch | None = _current.get()
        self.tasks: list[Task] = []
        self.deadline = monotonic() + self.seconds
        self.next_look = min(monotonic() + 3 * _LOOK_EVERY_SECONDS, self.deadline)

    def look(self) -> None:
        now = monotonic()
        self.next_look = min(now + _LOOK_EVERY_SECONDS, self.deadline)
        if now >= self.deadline:
            raise LimitReached(error("limits.time-limit", seconds=self.seconds))
        self.reserve(0)
        if self.show:
            self.show(self.tasks)

    def spare_bytes(self) -> int:
        import psutil

        in_use = psutil.Process().memory_info().rss
        if self.megabytes is None:
            # A notebook may hold gigabytes of its own, which the default must not count against us.
            self.uncounted = in_use if in_use > _OUR_OWN_AT_FIRST else 0
            half_of_the_machine = psutil.virtual_memory().total // 2 // MEGABYTE
            self.megabytes = min(DEFAULT_MEGABYTES, half_of_the_machine)
        return int(self.megabytes * MEGABYTE) + self.uncounted - in_use

    def reserve(self, size: int) -> None:
        if size > self.spare_bytes():
            raise LimitReached(error("limits.memory-limit.set", megabytes=self.megabytes))


_current: ContextVar[_Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching(
    seconds: float | None = None,
    megabytes: float | None = None,
    show: Callable[[list[Task]], None] | None = None,
    warn: Callable[[Diagnostic], None] | None = None,
) -> Iterator[None]:
    """Hold the work inside to these limits (None: the defaults), and `show` its tasks."""
    token = _current.set(_Watch(seconds, megabytes, show, warn))
    try:
        with _within_the_machine():
            yield
    finally:
        _current.reset(token)


@contextmanager
def _within_the_machine() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise LimitReached(error("limits.memory-limit.machine")) from None


def seconds_left() -> float:
    watch = _current.get()
    return watch.deadline - monotonic() if watch else math.inf


@contextmanager
def turn(seconds: float) -> Iterator[None]:
    """The work inside reaches the time limit after `seconds`, be that sooner or later than due."""
    watch = _current.get()
    if watch is None or seconds == math.inf:
        yield
        return
    shift = monotonic() + seconds - watch.deadline
    watch.deadline += shift
    watch.next_look = min(watch.next_look, watch.deadline)
    try:
        with _within_the_machine():
            checkpoint()
            yield
    finally:
        watch.deadline -= shift


@contextmanager
def off_the_clock() -> Iterator[None]:
    """Work that is done once and kept. Its time is not counted, and `show` cannot cancel it."""
    left = [(watch, watch.show, watch.deadline - monotonic()) for watch in _watches()]
    for watch, show, _ in left:
        watch.show, watch.deadline = show and partial(_only_show, show), math.inf
    try:
        yield
    finally:
        for watch, show, seconds in left:
            watch.show, watch.deadline = show, monotonic() + seconds


def _only_show(show: Callable[[list[Task]], None], tasks: list[Task]) -> None:
    try:
        show(tasks)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A cancellation, which `show` will raise again afterwards.
        return


def _watches() -> Iterator[_Watch]:
    """From the innermost out."""
    watch = _current.get()
    while watch:
        yield watch
        watch = watch.outer


def warn(diagnostic: Diagnostic) -> None:
    """Tell the user now of a fault in the installation, which has no place in a model's results."""
    if tell := next((watch.warn for watch in _watches() if watch.warn), None):
        tell(diagnostic)
    else:
        warnings.warn(str(diagnostic), RuntimeWarning, stacklevel=2)


def checkpoint() -> None:
    """Raise `LimitReached` past a limit, and keep the progress display moving."""
    watch = _current.get()
    if watch and monotonic() >= watch.next_look:
        watch.look()


def reserve(size: int) -> None:
    """Raise `LimitReached` if `size` more bytes would pass the memory limit."""
    watch = _current.get()
    if watch and size > _SMALL_ALLOCATION:
        watch.reserve(size)


def spare_bytes() -> int:
    """How much more memory the work may take."""
    return (_current.get() or _Watch(None, None, None)).spare_bytes()


@contextmanager
def task(key: str, total: float | None = None, /, **values: object) -> Iterator[Task]:
    """Name the work inside for the progress display, by a key of the catalogue and its values."""
    watch = _current.get()
    tasks = watch.tasks if watch else []
    tasks.append(Task(key, total, values))
    try:
        yield tasks[-1]
    finally:
        tasks.pop()

"""A progress bar on a terminal, for work that takes over a second."""

from __future__ import annotations

import sys
from time import monotonic
from typing import TYPE_CHECKING

from fdsl.base.monitor import Task
from fdsl.base.plain import harmless
from fdsl.base.wording import translate
from fdsl.cli.console import locale

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.9


class ProgressBar:
    """It comes back by itself after `hide`, when work goes on."""

    def __init__(self) -> None:
        self.enabled = sys.stderr.isatty()
        self._began = monotonic()
        self._bar: Progress | None = None

    def show(self, tasks: list[Task]) -> None:
        if not self.enabled or not tasks or monotonic() - self._began < _QUIET_SECONDS:
            return
        self._bar = self._bar or _started_bar()
        measured = next((task for task in reversed(tasks) if task.total), tasks[-1])
        line = self._bar.tasks[0]
        line.description = harmless(
            ": ".join(translate(task.description, locale.language) for task in tasks[-2:])
        )
        line.total, line.completed = measured.total, measured.done

    def hide(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None


def _started_bar() -> Progress:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", total=None)
    bar.start()
    return bar

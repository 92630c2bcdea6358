"""Where a limit that is reached becomes the `ModelError` that callers catch."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from fdsl.analysis.session import Session
from fdsl.base.diagnostics import ModelError
from fdsl.base.monitor import LimitReached


@contextmanager
def limited(session: Session) -> Iterator[Session]:
    try:
        with session.limited():
            yield session
    except LimitReached as limit:
        raise ModelError(limit.diagnostics) from limit

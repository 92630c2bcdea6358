from functools import cache
from unittest.mock import Mock

from fdsl.engine.native import runner


def prepare(monkeypatch):
    """Every piece of work counts as large, and numba is missing."""
    missing = ModuleNotFoundError("No module named 'numba'")
    monkeypatch.setattr(runner, "load_or_compile", Mock(side_effect=missing))
    monkeypatch.setattr(runner, "machine_code", cache(runner.machine_code.__wrapped__))
    monkeypatch.setattr(runner.Runner, "compiles", lambda *_: bool(runner.machine_code()))

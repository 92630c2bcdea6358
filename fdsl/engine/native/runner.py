"""Chooses between a loop as it is written and the same loop compiled."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

from fdsl.base import monitor
from fdsl.base.diagnostics import Stopped, mistake, warning
from fdsl.engine.native import code_cache

if TYPE_CHECKING:
    from fdsl.engine.native.machine_code import MachineCode

Loop = TypeVar("Loop", bound=Callable[..., Any])

# Work is counted in plain passes over one node, about a quarter of a microsecond each.
_WORTH_A_CALL = 100
_WORTH_LOADING = 100_000
_WORTH_COMPILING = 600_000
_WORTH_COMPILING_FOR_ONE_RUN = 12_000_000


@cache
def machine_code() -> MachineCode | None:
    """The compiled loops. None where they cannot run, which the user is told once."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return None
    try:
        return load_or_compile()
    except (Stopped, MemoryError):
        raise
    except Exception as fault:  # numba fails in many ways: missing, mismatched or forbidden.
        cause = ": ".join([type(fault).__name__, *str(fault).strip().splitlines()[:1]])
        monitor.warn(warning("analysis.no-numba.slower", cause=cause))
        return None


def load_or_compile() -> MachineCode:
    from fdsl.engine.native.machine_code import MachineCode

    path = code_cache.cache_file()
    if not (code := code_cache.read(path)):
        # Were a short time limit to end this, it would end it on every run.
        with monitor.off_the_clock():
            from fdsl.engine.native.loop_compiler import compile_loops

            code = compile_loops()
            code_cache.write(path, code)
    return MachineCode(code)


def compiled(loop: Loop) -> Loop:
    code = machine_code()
    if code is None:
        raise mistake("analysis.no-numba.needed")
    return cast("Loop", code.function(loop))


class Runner:
    """Runs loops plain until they have cost about what starting the compiled ones would."""

    def __init__(self, kernel: str | None) -> None:
        if kernel not in (None, "python", "numba"):
            raise ValueError(f"there is no kernel {kernel!r}")
        self._kernel = kernel
        self._work = 0.0

    def pick(self, loop: Loop, work: float) -> Loop:
        return compiled(loop) if self.compiles(work) else loop

    def compiles(self, work: float) -> bool:
        """Whether so much more work should run compiled."""
        if self._kernel:
            return self._kernel == "numba"
        if work < _WORTH_A_CALL:
            return False
        if not machine_code.cache_info().currsize:
            self._work += work
            if self._work < _WORTH_LOADING or self._work < self._plain_budget:
                return False
        return machine_code() is not None

    @cached_property
    def _plain_budget(self) -> float:
        path = code_cache.cache_file()
        if code_cache.read(path):
            return _WORTH_LOADING
        return _WORTH_COMPILING if code_cache.can_write(path) else _WORTH_COMPILING_FOR_ONE_RUN

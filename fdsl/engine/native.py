"""Chooses between a loop as it is written and the same loop compiled."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

from fdsl.base.diagnostics import ModelError, old_error

if TYPE_CHECKING:
    from fdsl.engine.machine_code import MachineCode

Loop = TypeVar("Loop", bound=Callable[..., Any])

# Work is counted in plain passes over one node, about a quarter of a microsecond each.
_WORTH_A_CALL = 100
_WORTH_LOADING = 100_000
_WORTH_COMPILING = 600_000
_WORTH_COMPILING_FOR_ONE_RUN = 12_000_000


@cache
def machine_code() -> MachineCode | None:
    """The compiled loops, from the cache or else from numba. None where numba cannot run."""
    from fdsl.engine.machine_code import load_or_compile

    return load_or_compile()


def compiled(loop: Loop) -> Loop:
    code = machine_code()
    if code is None:
        message = "the numba kernel cannot run here"
        raise ModelError(old_error("no-numba", message, hint="install it with `pip install numba`"))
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
        from fdsl.engine import code_cache

        path = code_cache.cache_file()
        if code_cache.read(path):
            return _WORTH_LOADING
        return _WORTH_COMPILING if code_cache.can_write(path) else _WORTH_COMPILING_FOR_ONE_RUN

"""One interface over the two kernels: plain Python first, numba when the work proves large."""

from __future__ import annotations

from math import inf

from fdsl.engine.bdd.numba_kernel import NumbaKernel
from fdsl.engine.bdd.python_kernel import OutOfBudget, PythonKernel
from fdsl.engine.native.buffers import Ints
from fdsl.engine.native.runner import Runner

_WORK_A_STEP = 6


class Kernel:
    """Runs a program over `levels` levels. Which kernel does so changes nothing but the time."""

    def __init__(self, code: Ints, levels: int, runner: Runner) -> None:
        self._code, self._levels, self._runner = code, levels, runner
        compiled = runner.compiles(_WORK_A_STEP * len(code) // 4)
        self.inner = self._compiled() if compiled else PythonKernel(code, self._may_go_on)

    def run(self, node_limit: int, step_limit: float = inf) -> bool:
        """Whether the program can be finished within the limits. It may be run further.

        Only the compiled kernel heeds `step_limit`, since the plain one seldom gets so far.
        """
        if isinstance(self.inner, PythonKernel):
            try:
                return self.inner.run(node_limit)
            except OutOfBudget:
                self.inner = self._compiled()
        return self.inner.run(node_limit, step_limit)

    def edge(self, operand: int) -> int:
        return self.inner.results[operand >> 1] ^ (operand & 1)

    def _may_go_on(self, steps: int) -> bool:
        return not self._runner.compiles(_WORK_A_STEP * steps)

    def _compiled(self) -> NumbaKernel:
        return NumbaKernel(self._code, self._levels)

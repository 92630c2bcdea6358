"""The spread of a probability, by Latin hypercube sampling of the uncertain numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np

from fdsl.analysis.blocks import Block, block_size, probabilities
from fdsl.analysis.results import Uncertainty
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, mistake, warning
from fdsl.model.number_dependencies import needed_by

_BINS = 40
_LOG_SCALE_RATIO = 10
_TAIL_LEFT_OUT_OF_SCALE = 0.001


def sample(
    solver: Solver, gate: str, uncertain: Collection[str], samples: int, occurs: bool = True
) -> tuple[Uncertainty, list[Diagnostic]]:
    model, events = solver.model, solver.events_under(gate)
    variables = [solver.index[name] for name in events]
    varying = needed_by(model, solver.numbers_under(gate), uncertain)

    def read(block: Block) -> Any:
        if model.is_dynamic(gate):
            from fdsl.analysis.dynamic.dynamic_columns import dynamic_probabilities

            return dynamic_probabilities(block, gate, occurs)
        solution = solver.solution_for(gate, lambda at: solver.names[at] not in uncertain)
        return probabilities(solution, variables, *block.rows(events), occurs)

    clamped: Counter[str] = Counter()
    drawn = []
    with monitor.task("analysis.task.sampling", samples, name=gate) as sampling:
        for size, levels in hypercubes(model.seed, samples, len(events)):
            block = Block(solver, varying, (size,), levels=levels)
            for name, vote in block.changed_counts(gate):
                raise mistake("analysis.bad-vote.samples", vote, subject=gate, name=name)
            clamped.update(block.outside)
            drawn.append(read(block))
            sampling.advance(size)
    warnings = []
    for name, count in clamped.items():
        span = model.event(name).span
        values = {"name": name, "count": count, "samples": samples}
        warnings.append(warning("analysis.samples-clamped", span, subject=name, **values))
    return summary_of(np.concatenate(drawn), model.seed), warnings


def hypercubes(seed: int, samples: int, events: int) -> Iterator[tuple[int, Callable[[str], Any]]]:
    """Each block is a hypercube of its own, so memory does not grow with the samples."""
    for start in range(0, samples, block_size(events)):
        size = min(block_size(events), samples - start)
        yield size, _levels(seed, start, size)


def _levels(seed: int, start: int, size: int) -> Callable[[str], Any]:
    """One level in each of `size` equal strata, shuffled.

    The stream depends on the number's own key, so that no other part of the model disturbs it.
    """

    def levels(key: str) -> Any:
        generator = np.random.default_rng([seed, start, *key.encode(errors="replace")])
        strata = generator.permutation(size) + generator.random(size)
        return np.clip(strata / size, 1e-16, 1 - 1e-16)

    return levels


def summary_of(values: Any, seed: int) -> Uncertainty:
    tail = _TAIL_LEFT_OUT_OF_SCALE
    low, p05, p50, p95, high = np.quantile(values, [tail, 0.05, 0.5, 0.95, 1 - tail]).tolist()
    logarithmic = low > 0 and high > _LOG_SCALE_RATIO * low
    if high - low <= 1e-9 * high:
        histogram: tuple[tuple[float, float, int], ...] = ((low, high, len(values)),)
    else:
        edges = (np.geomspace if logarithmic else np.linspace)(low, high, _BINS + 1).tolist()
        counts = np.histogram(np.clip(values, low, high), edges)[0].tolist()
        histogram = tuple(zip(edges, edges[1:], counts, strict=False))
    return Uncertainty(
        float(values.mean()), p05, p50, p95, len(values), seed, histogram, logarithmic
    )

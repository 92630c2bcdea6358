"""The sequences of event trees whose figures differ between two models."""

from __future__ import annotations

from collections.abc import Container

from fdsl.analysis.diff.meanings import same_number
from fdsl.analysis.diff.results import SequenceChange
from fdsl.analysis.figures import Figures
from fdsl.analysis.options import Options
from fdsl.analysis.sequence_results import SequenceResult
from fdsl.analysis.sequences import Sequences
from fdsl.analysis.session import Session
from fdsl.model.event_tree_paths import rate_unit
from fdsl.model.types import Model


def changed_sequences(
    old: Model, new: Model, event_trees: Container[str], session: Session
) -> tuple[SequenceChange, ...]:
    """As written, and then in each case where it is not the same change again."""
    changes: list[SequenceChange] = []
    written: dict[str, tuple[SequenceResult | None, SequenceResult | None]] = {}
    for case in (None, *filter(old.variants.__contains__, new.variants)):
        models = (old, new) if case is None else (old.variants[case], new.variants[case])
        before, after = (_sequences(each, event_trees, session) for each in models)
        for gate in {**after, **before}:
            ends = before.get(gate), after.get(gate)
            is_repeat = written.setdefault(gate, ends) == ends and case is not None
            if not _is_same(*ends) and not is_repeat:
                model = models[gate in after]
                tree = model.event_trees[model.definitions[gate].event_tree or ""]
                changes.append(SequenceChange(gate, case, *ends, rate_unit(model, tree.initiator)))
    return tuple(changes)


def _sequences(
    model: Model, event_trees: Container[str], session: Session
) -> dict[str, SequenceResult]:
    found: dict[str, SequenceResult] = {}
    for tree in (each for name, each in model.event_trees.items() if name in event_trees):
        sequences = Sequences(Figures(session.solver(model, whole=()), Options()), tree)
        found |= {gate: sequences.result(name) for name, gate in tree.sequences.items()}
    return found


def _is_same(old: SequenceResult | None, new: SequenceResult | None) -> bool:
    if old is None or new is None:
        return False
    return same_number(old.probability, new.probability) and same_number(
        old.frequency, new.frequency
    )

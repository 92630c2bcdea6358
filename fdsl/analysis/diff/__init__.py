"""Compares two models: what was changed, and what that did to each result."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.diff.blend import Blend, aligned
from fdsl.analysis.diff.definition_changes import changed_definitions, changed_events
from fdsl.analysis.diff.figure_changes import with_figure, with_figure_in_case
from fdsl.analysis.diff.requirement_changes import changed_requirements
from fdsl.analysis.diff.results import CaseChange, Comparison, TreeChange
from fdsl.analysis.diff.sequence_changes import changed_sequences
from fdsl.analysis.diff.shown_changes import changed_shown
from fdsl.analysis.diff.tree_changes import case_change, tree_change
from fdsl.analysis.figures import Figures
from fdsl.analysis.options import DEFAULT_SAMPLES, Options, chosen_trees
from fdsl.analysis.results import Results
from fdsl.analysis.session import Session
from fdsl.base.diagnostics import Diagnostic, ModelError
from fdsl.base.wording import say
from fdsl.model.types import Model

__all__ = ["Comparison", "compare"]


def compare(
    old: Model,
    new: Model,
    *,
    trees: Sequence[str] | None = None,
    samples: int = DEFAULT_SAMPLES,
    names: tuple[str, str] | None = None,
    session: Session | None = None,
) -> Comparison:
    """Both models are sound. Things are matched by name.

    `trees` limits the trees compared. `names` are what to call the two models in a report.
    """
    every_tree = {**new.trees, **old.trees}
    choice = {**every_tree, **new.event_trees, **old.event_trees}
    chosen = list(choice) if trees is None else chosen_trees(trees, choice)
    wanted = [*filter(every_tree.__contains__, chosen)]
    session, matched = session or Session(), aligned(new, old)
    blend = Blend(old, matched, session.workspace)
    options = Options(trees=(), samples=samples)
    after = session.analyse(matched, options)
    before = _analysed_old(old, options, session)
    solvers = session.solver(old), session.solver(matched)
    was, now = (Figures(each, options) for each in solvers)
    changes = {
        name: each
        for name in wanted
        if (each := with_figure(tree_change(name, *solvers, blend), name, was, now, blend))
    }
    return Comparison(
        old=old,
        new=new,
        names=names or (old.name, new.name),
        trees=changes,
        events=changed_events(old, matched),
        definitions=changed_definitions(old, matched),
        requirements=changed_requirements(before, after),
        cases=_cases(old, matched, session, wanted, changes),
        warnings=_new_warnings(before, after),
        passes=after.passes,
        sequences=changed_sequences(old, matched, chosen, session),
        shown=tuple(changed_shown(before, after)),
    )


def _analysed_old(model: Model, options: Options, session: Session) -> Results:
    try:
        return session.analyse(model, options)
    except ModelError as fault:
        errors = (each for each in fault.diagnostics if each.severity == "error")
        raise ModelError(map(_of_old_model, errors)) from fault


def _of_old_model(found: Diagnostic) -> Diagnostic:
    """Its place is in the old text, and would be shown in the new."""
    key = f"analysis.old_model.{'placed' if found.span else 'unplaced'}"
    return found._replace(message=say(key, place=str(found.span), text=found.message), span=None)


def _cases(
    old: Model, new: Model, session: Session, trees: list[str], known: dict[str, TreeChange]
) -> dict[str, dict[str, CaseChange]]:
    cases = {}
    for case in filter(old.variants.__contains__, new.variants):
        solvers = session.solver(old.variants[case]), session.solver(new.variants[case])
        changes = {name: case_change(name, *solvers, known.get(name)) for name in trees}
        was, now = (Figures(each, Options()) for each in solvers)
        for name, each in changes.items():
            changes[name] = with_figure_in_case(each, name, was, now, known.get(name))
        if found := {name: each for name, each in changes.items() if each}:
            cases[case] = found
    return cases


def _new_warnings(old: Results, new: Results) -> tuple[Diagnostic, ...]:
    known = {(each.code, each.message) for each in old.diagnostics}
    return tuple(each for each in new.diagnostics if (each.code, each.message) not in known)

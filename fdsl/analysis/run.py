"""A whole analysis: the model as written, and then each of its cases."""

from __future__ import annotations

from collections.abc import Iterable

from fdsl.analysis.agenda import Agenda
from fdsl.analysis.board_registers import registers
from fdsl.analysis.figures import Figures
from fdsl.analysis.gate_figures import gate_probabilities
from fdsl.analysis.incomplete import Incomplete, limit_messages
from fdsl.analysis.options import DEFAULT_TOP, Options, chosen_trees
from fdsl.analysis.results import CaseResult, Results, Unfinished
from fdsl.analysis.solver import Solver
from fdsl.analysis.turns import take_turns
from fdsl.analysis.unmatched_acceptances import unmatched
from fdsl.analysis.workspace import Workspace
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, ModelError, has_errors, in_source_order
from fdsl.compiler.overrides import in_case
from fdsl.model.acceptance import sifted
from fdsl.model.types import Model
from fdsl.syntax.spelling import name_from

# Even past the time limit, the diagrams of the trees that are finished are worth a little more.
_GRACE_SHARE, _LEAST_GRACE_SECONDS = 1 / 8, 2.0


def analyse(
    model: Model, options: Options, workspace: Workspace | None = None, case: str | None = None
) -> Results:
    """`model` is sound. `case` only records that it is one case, taken alone.

    At a limit it raises `Incomplete`, once everything has had a turn.
    """
    options.check()
    grace = max(_GRACE_SHARE * monitor.seconds_left(), _LEAST_GRACE_SECONDS)
    written, cases = _agendas(model, options, workspace or Workspace())
    figures = written.figures
    left = take_turns(step for agenda in (written, *cases.values()) for step in agenda.steps())
    _stop_at_errors(model, figures.diagnostics)
    requirements, trees = written.requirements, written.trees
    diagnostics, known = [*model.diagnostics, *figures.diagnostics], set(figures.diagnostics)
    for name, agenda in cases.items():
        diagnostics += [in_case(name, x) for x in agenda.figures.diagnostics if x not in known]
    _stop_at_errors(model, diagnostics)
    gates = None
    if options.gates:
        roots = (
            model.gates if options.trees is None and not left else [*trees, *written.sequence_gates]
        )
        gates = _gates(figures, roots, left, grace)
    standing, accepted = sifted(model, diagnostics)
    accepted = (*model.accepted, *accepted)
    limits = [*limit_messages(left)]
    # Work that was cut short may not have come to the warning that an `accept` expects.
    closing = limits or unmatched(model, accepted, options, case)
    results = Results(
        model=model,
        trees=trees,
        requirements=requirements,
        claims=written.claims,
        shown=written.shown,
        cases={name: _case_result(name, agenda) for name, agenda in cases.items()},
        registers=registers(model),
        diagnostics=in_source_order([*standing, *closing]),
        accepted=accepted,
        gates=gates,
        case=case and name_from(case),
        cutoff=options.cutoff,
        unfinished=tuple(left),
        quoted=written.quoted,
        confidence_bounds=written.confidence_bounds,
        event_trees=written.event_trees,
    )
    if left:
        raise Incomplete(limits, results)
    return results


def _agendas(
    model: Model, options: Options, workspace: Workspace
) -> tuple[Agenda, dict[str, Agenda]]:
    """That of the model as written, and that of each case."""
    names, event_trees = list(model.trees), list(model.event_trees)
    if options.trees is not None:
        chosen = chosen_trees(options.trees, {**model.event_trees, **model.tops})
        names = [*filter(model.tops.__contains__, chosen)]
        event_trees = [*filter(model.event_trees.__contains__, chosen)]
    whole = frozenset(names if options.cut_sets or options.importance else ())
    written = Agenda(Figures(Solver(model, workspace, whole), options), names, event_trees)
    # A tree's files are written for the model as written alone, so a case needs no long list.
    for_cases = options._replace(top=min(options.top, DEFAULT_TOP)) if options.gates else options
    for_cases = for_cases._replace(gates=False)
    cases = {
        name: Agenda(
            Figures(Solver(variant, workspace, whole), for_cases), names, event_trees, name
        )
        for name, variant in model.variants.items()
    }
    return written, cases


def _gates(
    figures: Figures, roots: Iterable[str], left: dict[Unfinished, Diagnostic], grace: float
) -> dict[str, float | None]:
    """At a limit none is known, and that is added to the work that is `left`."""
    try:
        with monitor.turn(grace if left else monitor.seconds_left()):
            return gate_probabilities(figures.solver, roots, figures.options.cutoff)
    except monitor.LimitReached as limit:
        left[Unfinished("gates", None)] = limit.diagnostics[0]
        return dict.fromkeys(figures.model.gates)


def _stop_at_errors(model: Model, found: list[Diagnostic]) -> None:
    if has_errors(found):
        raise ModelError(in_source_order([*model.diagnostics, *sifted(model, found)[0]]))


def _case_result(name: str, agenda: Agenda) -> CaseResult:
    model = agenda.figures.model
    return CaseResult(
        name=name,
        label=model.cases[name].label,
        overrides=model.overrides,
        trees=agenda.trees,
        requirements=agenda.requirements,
        model=model,
        confidence_bounds=agenda.confidence_bounds,
        shown=agenda.shown,
        event_trees=agenda.event_trees,
    )

"""A whole analysis: the model as written, and then each of its cases."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from fdsl.analysis.figures import Figures
from fdsl.analysis.gate_figures import gate_probabilities
from fdsl.analysis.options import DEFAULT_TOP, Options, chosen_trees
from fdsl.analysis.requirements import Judge
from fdsl.analysis.results import CaseResult, Registers, Results
from fdsl.analysis.solver import Solver
from fdsl.analysis.tree_analysis import analyse_tree
from fdsl.analysis.unmatched_acceptances import unmatched
from fdsl.analysis.workspace import Workspace
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, ModelError, has_errors, in_source_order
from fdsl.base.wording import say
from fdsl.compiler.overrides import in_case
from fdsl.model.acceptance import sifted
from fdsl.model.tree_scopes import events_in_no_tree
from fdsl.model.types import Event, Group, Let, Model
from fdsl.syntax.spelling import name_from

_Statement = TypeVar("_Statement")
_Verdict = TypeVar("_Verdict")


def analyse(
    model: Model, options: Options, workspace: Workspace | None = None, case: str | None = None
) -> Results:
    """`model` is sound. `case` only records that it is one case, taken alone."""
    options.check()
    workspace = workspace or Workspace()
    names = chosen_trees(options.trees or (), model.trees)
    names = list(model.trees) if options.trees is None else names
    figures = Figures(Solver(model, workspace), options)
    judge = Judge(figures)
    requirements = _each(judge.requirement, model.requirements, figures)
    claims = _each(judge.claim, model.claims, figures)
    _stop_at_errors(model, figures.diagnostics)
    trees = {name: analyse_tree(figures, name) for name in names}
    roots = model.gates if options.trees is None else names
    diagnostics = [*model.diagnostics, *figures.diagnostics]
    # A tree's files are written for the model as written alone, so a case needs no long list.
    for_cases = options._replace(top=min(options.top, DEFAULT_TOP)) if options.gates else options
    cases = {}
    for name, variant in model.variants.items():
        in_variant = Figures(Solver(variant, workspace), for_cases._replace(gates=False))
        try:
            cases[name] = _analyse_case(name, in_variant, names)
        except ModelError as fault:
            in_variant.diagnostics += fault.diagnostics
        known = set(figures.diagnostics)
        diagnostics += [in_case(name, each) for each in in_variant.diagnostics if each not in known]
    _stop_at_errors(model, diagnostics)
    standing, accepted = sifted(model, diagnostics)
    accepted = (*model.accepted, *accepted)
    return Results(
        model=model,
        trees=trees,
        requirements=requirements,
        claims=claims,
        cases=cases,
        registers=_registers(model),
        diagnostics=in_source_order([*standing, *unmatched(model, accepted, options, case)]),
        accepted=accepted,
        gates=gate_probabilities(figures.solver, roots, options.cutoff) if options.gates else None,
        case=case and name_from(case),
        cutoff=options.cutoff,
    )


def _each(
    judge: Callable[[_Statement], _Verdict], statements: Iterable[_Statement], figures: Figures
) -> tuple[_Verdict, ...]:
    """One statement's mistake does not hide the next one's."""
    verdicts = []
    for statement in statements:
        try:
            verdicts.append(judge(statement))
        except ModelError as fault:
            figures.diagnostics += fault.diagnostics
    return tuple(verdicts)


def _stop_at_errors(model: Model, found: list[Diagnostic]) -> None:
    if has_errors(found):
        raise ModelError(in_source_order([*model.diagnostics, *sifted(model, found)[0]]))


def _analyse_case(name: str, figures: Figures, trees: list[str]) -> CaseResult:
    model = figures.model
    with monitor.task(say("analysis.task.case", name=name)):
        requirements = _each(Judge(figures).requirement, model.requirements, figures)
        results = {tree: analyse_tree(figures, tree) for tree in trees}
    return CaseResult(name, model.cases[name].label, model.overrides, results, requirements, model)


def _registers(model: Model) -> Registers:
    events = [e for e in (*model.events.values(), *model.members.values()) if e.written is not None]
    derived = [(event.name, event.derivation) for event in events if event.derivation]
    valued: list[Let | Event | Group] = [*model.lets.values(), *events, *model.groups.values()]
    return Registers(
        undeveloped=tuple(event.name for event in events if event.kind == "undeveloped"),
        unexplained=tuple(each.name for each in valued if not (each.because or "").strip()),
        assumed=tuple(
            name for name, d in derived if d.p1_assumed or any(f.assumed for f in d.factors)
        ),
        outside_handbook=tuple(
            name
            for name, d in derived
            if not d.mode.covers(d.p1) or any(f.answer is None for f in d.factors)
        ),
        in_no_tree=events_in_no_tree(model),
    )

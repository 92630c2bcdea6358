"""The opening of a report: what passes, by how much, and what that rests on."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator

from fdsl.analysis.findings import Limit, SinglePoints, counted_single_points, tightest_limits
from fdsl.analysis.results import CutSet, RequirementResult, Results, TreeResult
from fdsl.base.wording import say, say_in
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.tree_scopes import templates
from fdsl.model.types import Derivation, Event, Model
from fdsl.report.document import UNKNOWN, Block, Facts, Line, Paragraph, Piece, Table, joined
from fdsl.report.sections import leading_figure, requirements
from fdsl.report.sections.event_names import named_event
from fdsl.report.sections.order_dependence import order_factors
from fdsl.report.sections.strips import top_event_strips
from fdsl.report.sections.voice import Voice, code, hourly, name, place


def settings(results: Results, voice: Voice) -> list[Block]:
    """Every report states what was overridden, and the state of every house."""
    pairs: list[tuple[str, Line]] = []
    if results.case is not None:
        case = results.model.cases.get(results.case)
        pairs.append((voice.say("settings.case"), name(results.case, case.label if case else None)))
    overrides = assignments(results.overrides, results.model, voice) or voice.say("none")
    pairs.append((voice.say("settings.overrides"), overrides))
    if houses := {house.name: house.state for house in results.model.houses.values()}:
        pairs.append((voice.say("settings.houses"), assignments(houses, results.model, voice)))
    if results.cutoff is not None:
        cutoff = voice.say("settings.cutoff_text", cutoff=voice.given(results.cutoff).text)
        pairs.append((voice.say("settings.cutoff"), cutoff))
    return [Facts(pairs)]


def assignments(names: Iterable[str], model: Model, voice: Voice) -> Line:
    return voice.listing([name(key), " = ", setting(model, key, voice)] for key in names)


def setting(model: Model, key: str, voice: Voice) -> Piece:
    """The value of a house, a `let` or an event."""
    if key in model.houses:
        return voice.setting(model.houses[key].state)
    if key not in model.lets:
        state = model.overrides.get(key)
        return (
            voice.setting(state)
            if isinstance(state, bool)
            else voice.given(model.probability_of(key))
        )
    return voice.quantity(voice.setting(model.lets[key].value), model.lets[key].unit)


def top_events(results: Results, voice: Voice) -> list[Block]:
    limits, only_copied = tightest_limits(results), templates(results.model, results.trees)
    over_time = any(tree.leading for tree in results.trees.values())

    def row(tree: TreeResult) -> list[Line]:
        limit, chance, lead = limits.get(tree.name), tree.probability, tree.lead
        against, spread = limit.value if limit else None, lead.uncertainty
        title = tree.leading.text if tree.leading else DEFAULT_FIGURE.name
        handbook = None if tree.leading else tree.range
        return [
            tree_name(tree.name, only_copied, voice),
            tree.label or "",
            voice.figure_title(title) if over_time else "",
            hourly(voice.beside(lead.value, against), lead.unit),
            leading_figure.band(lead, voice),
            voice.number(leading_figure.peak_beside(tree)),
            voice.bounds(chance.bounds, unlike=against),
            "" if voice.page or tree.leading else voice.beside(chance.first_term, against),
            voice.interval(handbook.low, handbook.high, against) if handbook else "",
            voice.interval(spread.p05, spread.p95, against) if spread else "",
            _limit_cell(limit, tree, voice) if limit else "",
            _margin_cell(limit.result, voice) if limit else "",
            "" if voice.page or not tree.cut_sets else voice.number(tree.cut_sets.count),
            lowest_order(tree, voice),
        ]

    columns = (
        f"tree label figure >{'value' if over_time else 'exact'} sil >peak >bounds >first_term"
        " >range >spread >limit >margin >cut_sets >min_order"
    )
    blocks = voice.table(columns, results.trees.values(), row, "verdict")
    if voice.page and blocks and isinstance(table := blocks[0], Table):
        shown = [*results.trees.values()][: len(table.rows)]
        blocks[0] = table._replace(strips=top_event_strips(shown, limits, voice))
    if negated := [tree.name for tree in results.trees.values() if not tree.coherent]:
        words = [voice.say("verdict.negation"), *voice.listing(map(name, negated))]
        blocks.append(Paragraph(words, "caution"))
    if unknown := [tree.name for tree in results.trees.values() if tree.unnumbered]:
        words = [say_in(voice.language, "unnumbered.trees"), *voice.some(unknown, name)]
        blocks.append(Paragraph(words, "caution"))
    return voice.section("top_events_as_written" if results.cases else "top_events", blocks)


def tree_name(tree: str, only_copied: Container[str], voice: Voice) -> Line:
    if tree not in only_copied:
        return name(tree)
    return [name(tree), " ", Piece(voice.say("verdict.template"), "aside")]


def _limit_cell(limit: Limit, tree: TreeResult, voice: Voice) -> Line:
    """A limit on another figure than the one beside it says so, and gives that figure."""
    shown = hourly(voice.given(limit.value, unlike=limit.reached), limit.result.unit)
    if limit.is_on_the_lead_of(tree):
        return shown
    reached = voice.beside(limit.reached, limit.value).text
    figure = voice.say("limited_figure", title=limit.figure.title, value=reached)
    return [shown, " ", Piece(figure, "aside")]


def _margin_cell(result: RequirementResult, voice: Voice) -> Line:
    margin = voice.times(result.margin)
    if result.holds:
        return margin
    status = requirements.status(result, voice)
    return status if margin is UNKNOWN else [margin, " ", status]


def lowest_order(tree: TreeResult, voice: Voice) -> Piece:
    if tree.cut_sets is None or tree.cut_sets.by_order is None:
        return UNKNOWN
    return voice.number(min(tree.cut_sets.by_order, default=math.inf))


def single_points(results: Results, voice: Voice) -> list[Block]:
    def failure(cut_set: CutSet) -> Line:
        events = [results.events[each] for each in cut_set.events]
        failed = [
            named_event(results.model, each.name, voice) for each in events if each.is_failure
        ]
        return failed[0] if failed else Piece(voice.say("verdict.no_failure_needed"), "fail")

    def row(found: SinglePoints) -> list[Line]:
        return [
            name(found.tree.name),
            voice.case(found.case),
            voice.number(len(found.cut_sets)),
            voice.share(found.share),
            voice.some(
                dict.fromkeys(map(failure, found.cut_sets)),
                lambda piece: piece,
                rest_in=("registers", "single_point_register"),
            ),
        ]

    searched = [tree.cut_sets for tree in results.trees.values() if tree.cut_sets]
    if not searched:
        unsought = [voice.paragraph("verdict.single_points_unsought")] if results.trees else []
        return voice.section("single_points", unsought)
    columns = "tree only_in_case >count >share failures"
    blocks = voice.table(columns, counted_single_points(results), row, "verdict")
    trees = results.trees.values()
    if unsought_in := [tree.name for tree in trees if tree.dynamic and not tree.cut_sets]:
        words = [say_in(voice.language, "dynamic.report.unsought"), *voice.some(unsought_in, name)]
        blocks.append(Paragraph(words, "caution"))
    if not all(tree.cut_sets.complete for tree in trees if tree.cut_sets and not tree.dynamic):
        blocks.append(Paragraph(voice.say("verdict.single_points_cut_off"), "caution"))
    if any(each.kind == "tree" for each in results.unfinished):
        blocks.append(Paragraph(voice.message(say("limits.unfinished.single_points")), "caution"))
    blocks = blocks or [voice.paragraph("verdict.no_single_points")]
    if only_copied := sorted(templates(results.model, results.trees).intersection(results.trees)):
        blocks.append(
            Paragraph([voice.say("verdict.templates"), *voice.listing(map(name, only_copied))])
        )
    return voice.section("single_points", blocks)


def assumptions(results: Results, voice: Voice) -> list[Block]:
    """The values that the author did not choose, or that the handbook does not give."""

    def row(event: Event) -> list[Line]:
        findings = _findings(event.derivation, voice) if event.derivation else ()
        return [name(event.name), event.label or "", joined(findings, " "), place(event.span)]

    names = dict.fromkeys((*results.registers.assumed, *results.registers.outside_handbook))
    events = [results.model.event(each) for each in names]
    blocks = voice.table("event label finding source+", events, row, "verdict")
    defined = (*results.events.values(), *results.model.members.values())
    if not blocks and any(event.derivation for event in defined):
        blocks = [voice.paragraph("verdict.nothing_assumed")]
    return voice.section("assumptions", [*blocks, *order_factors(results, voice)])


def _findings(derivation: Derivation, voice: Voice) -> Iterator[Line]:
    mode = derivation.mode
    values = [("P1", derivation.p1)] if derivation.p1_assumed else []
    values += [(each.coefficient.name, each.value) for each in derivation.factors if each.assumed]
    if values:
        stated = voice.listing(code(f"{key} = {voice.given(each).text}") for key, each in values)
        yield [Piece(voice.say("status.assumed"), "caution"), " ", *stated]
    outside = Piece(voice.say("status.outside"), "caution")
    if not mode.covers(derivation.p1):
        nearest = mode.low if derivation.p1 < mode.low else mode.high
        words = voice.say(
            "verdict.p1_outside",
            p1=voice.given(derivation.p1, unlike=nearest).text,
            low=voice.given(mode.low).text,
            high=voice.given(mode.high).text,
            table=mode.table,
        )
        yield [outside, " ", words]
    for factor in derivation.factors:
        if factor.answer is None:
            words = voice.say(
                "verdict.factor_outside",
                name=factor.coefficient.name,
                value=voice.setting(factor.value).text,
                best=voice.given(factor.coefficient.best_value).text,
                worst=voice.given(factor.coefficient.worst_value).text,
            )
            yield [outside, " ", words]

"""One tree's figures, cut sets, importance and dependences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from fdsl import handbook
from fdsl.analysis.findings import cumulative_shares, ranked, sums
from fdsl.analysis.results import CutSet, CutSets, Dependence, JointImportance, Results, TreeResult
from fdsl.base.limits import PAGE_CUT_SETS
from fdsl.base.wording import say_in, translate
from fdsl.model.types import Model
from fdsl.report.document import Block, Facts, Line, Paragraph, Piece, Section, Table, joined
from fdsl.report.sections import leading_figure, order_dependence
from fdsl.report.sections.event_names import named_event
from fdsl.report.sections.gate_logic import operation_word, unnamed_input
from fdsl.report.sections.ranking import ranking
from fdsl.report.sections.voice import Voice, name


def tree_section(results: Results, tree: TreeResult, voice: Voice) -> Section:
    model, pictures = results.model, {}
    if voice.page and not voice.whole:
        from fdsl.report.sections.illustrations import illustrations

        pictures = illustrations(results, tree, voice)
    because = model.gates[tree.name].because if tree.name in model.gates else None
    blocks: list[Block] = [Paragraph(because)] if because else []
    blocks.append(Facts([*_figures(model, tree, voice)]))
    if tree.unnumbered:
        words = say_in(voice.language, "unnumbered.in_tree", count=len(tree.unnumbered))
        blocks.append(Paragraph([words, *voice.some(tree.unnumbered, name)], "caution"))
    blocks += voice.section("diagram", pictures.get("diagram", ()))
    blocks += order_dependence.dynamic_parts(tree, voice)
    lead = tree.lead
    groups = {key: model.groups[key].label for key in lead.groups}
    categories = {
        key: translate(handbook.categories()[key], voice.language) for key in lead.categories
    }
    for key, found in (
        ("cut_sets", _cut_sets(model, tree, lead.cut_sets, voice) if lead.cut_sets else []),
        ("importance", _importance(model, tree, voice)),
        ("groups", _joint("group", lead.groups, groups, voice)),
        ("categories", _joint("category", lead.categories, categories, voice)),
    ):
        blocks += voice.section(key, leading_figure.note(tree, found, voice))
    blocks += voice.section("dependences", _dependences(model, tree, voice))
    for key in ("formulas", "uncertainty", "curves"):
        blocks += voice.section(key, pictures.get(key, ()))
    return Section("tree", tree.label or "", blocks, tree.name)


def _figures(model: Model, tree: TreeResult, voice: Voice) -> Iterator[tuple[str, Line]]:
    chance, over_time = tree.probability, [*leading_figure.facts(model, tree, voice)]
    yield from over_time if tree.leading else ()
    # An initiator's cut sets count as 0 in these.
    for key in () if tree.lead.rates else ("exact", "first_term", "mcub"):
        if (value := getattr(chance, key)) is not None:
            yield voice.say(f"tree.{key}"), voice.number(value)
    if chance.bounds:
        yield voice.say("column.bounds"), voice.bounds(chance.bounds)
    if tree.range:
        yield voice.say("column.range"), voice.interval(tree.range.low, tree.range.high)
    if (spread := tree.uncertainty) and not tree.lead.rates:
        yield voice.say("tree.mean"), voice.number(spread.mean)
        yield voice.say("tree.median"), voice.number(spread.p50)
        how = Piece(voice.say("tree.sampled", samples=spread.samples, seed=spread.seed), "aside")
        yield voice.say("column.spread"), [voice.interval(spread.p05, spread.p95), " ", how]
    yield from () if tree.leading else over_time
    yield from order_dependence.mean_life(model, tree, voice)
    yield voice.say("tree.events"), voice.number(len(tree.events))
    if tree.cut_sets and tree.cut_sets.count is not None:
        yield voice.say("tree.cut_sets"), voice.number(tree.cut_sets.count)


def cut_set_events(model: Model, cut_set: CutSet, voice: Voice) -> Line:
    names = (named_event(model, each, voice) for each in cut_set.events)
    return joined(names, " · ") or voice.say("cut_sets.empty_set")


def _cut_sets(model: Model, tree: TreeResult, found: CutSets, voice: Voice) -> list[Block]:
    shown = found.listed[: voice.most(PAGE_CUT_SETS)]
    running = cumulative_shares(shown)
    # The mean of a product is not the product of the means.
    has_products = voice.page and not (voice.whole or tree.leading or tree.dynamic)

    def row(index: int) -> list[Line]:
        each = shown[index]
        factors = (voice.given(model.events[event].probability) for event in each.events)
        return [
            voice.number(index + 1),
            cut_set_events(model, each, voice),
            voice.number(each.order),
            order_dependence.constraints_text(each.constraints, voice),
            joined(factors, " × ") if has_products else "",
            voice.number(each.probability),
            voice.share(each.share),
            voice.share(running[index])._replace(style="number"),
        ]

    columns = ">rank events >order constraints >product+ >probability >share >cumulative+"
    rows = voice.table(columns, range(len(shown)), row, "cut-sets")
    if rows and isinstance(rows[0], Table) and not (tree.unnumbered or tree.dynamic):
        rows[0] = rows[0]._replace(totals=[*_totals(tree, found, shown, voice)])
        if leading_figure.is_a_frequency(tree):
            rows[0] = leading_figure.as_frequencies(rows[0], tree, voice)
    return [*_about_cut_sets(tree, found, len(shown), voice), *rows]


def _about_cut_sets(tree: TreeResult, found: CutSets, shown: int, voice: Voice) -> Iterator[Block]:
    if found.count == 0:
        yield voice.paragraph("cut_sets.none")
    elif found.by_order:
        orders = voice.say("comma").join(
            voice.say("cut_sets.of_order", count=voice.figure(count), order=order)
            for order, count in sorted(found.by_order.items())
        )
        yield Paragraph(voice.counted("cut_sets.tally", found.count or 0, orders=orders))
    if not tree.coherent:
        yield Paragraph(voice.say("cut_sets.negation"), "caution")
    if tree.dynamic:
        yield from order_dependence.about_ordered_sets(found, shown, voice)
    if found.count is None:
        if not tree.dynamic:
            yield Paragraph(voice.say("cut_sets.cut_off", shown=shown), "caution")
    elif shown < found.count and tree.unnumbered:
        count = voice.figure(found.count)
        words = say_in(voice.language, "unnumbered.cut_short", shown=shown, count=count)
        yield Paragraph(words, "caution")
    elif shown < found.count:
        words = voice.say("cut_sets.cut_short", shown=shown, count=voice.figure(found.count))
        if shown < len(found.listed) and not tree.leading:
            words += voice.say("cut_sets.more_in_csv", listed=len(found.listed))
        yield Paragraph(words, "caution")


def _totals(
    tree: TreeResult, found: CutSets, shown: Sequence[CutSet], voice: Voice
) -> Iterator[tuple[str, Piece]]:
    """What the listed sets sum to, what the rest do, and so the first term."""
    whole = tree.lead.first_term
    listed, rest, at_most = sums(shown, whole)
    if whole is None or found.count != len(shown):
        yield voice.say("cut_sets.sum_listed", count=len(shown)), voice.number(listed)
    if rest is None or found.count is None:
        return
    if found.count > len(shown):
        other = Piece(f"< {voice.figure(rest)}", "number") if at_most else voice.number(rest)
        yield voice.say("cut_sets.sum_rest", count=voice.figure(found.count - len(shown))), other
    yield voice.say("cut_sets.sum_all"), voice.number(whole)


def _importance(model: Model, tree: TreeResult, voice: Voice) -> list[Block]:
    lead = tree.lead
    if not (importance := lead.importance):
        return []

    def row(event: str) -> list[Line]:
        each = importance[event]
        chance = (lead.probabilities or {}).get(event, model.events[event].probability)
        measures = (each.fussell_vesely, each.birnbaum, each.criticality, each.diagnosis)
        return [
            name(event),
            named_event(model, event, voice).label or "",
            voice.number(None if event in lead.rates else chance),
            leading_figure.frequency(tree, lead.rates.get(event), voice),
            *map(
                voice.ratio,
                (
                    *measures,
                    getattr(each, "barlow_proschan", None),
                    each.raw,
                    each.rrw,
                    each.structural,
                ),
            ),
        ]

    columns = (
        "event label >probability >frequency >fussell_vesely >birnbaum >criticality >diagnosis"
        " >barlow_proschan >raw >rrw >structural"
    )
    events = ranked(importance)
    if tree.dynamic:
        outside = [each for each in events if importance[each].birnbaum is not None]
        inside = order_dependence.elasticities(model, tree, voice)
        return [*voice.table(columns, outside, row), *inside]
    bars = ranking(model, {key: importance[key] for key in events}, voice) if voice.page else []
    return [*bars, *voice.table(columns, events, row)]


def _joint(
    heading: str,
    found: Mapping[str, JointImportance],
    labels: Mapping[str, str | None],
    voice: Voice,
) -> list[Block]:
    def row(key: str) -> list[Line]:
        each = found[key]
        return [
            name(key) if heading == "group" else Piece(key, "code"),
            labels[key] or "",
            voice.number(len(each.events)),
            voice.share(each.fussell_vesely),
            *map(voice.ratio, (each.criticality, each.raw, each.rrw)),
        ]

    keys = sorted(found, key=lambda key: -(found[key].fussell_vesely or 0))
    columns = f"{heading} label >event_count >fussell_vesely >criticality >raw >rrw"
    return voice.table(columns, keys, row)


def _dependences(model: Model, tree: TreeResult, voice: Voice) -> list[Block]:
    found, diagram = tree.dependences, ("tree", tree.name, "diagram")

    def shared(event: str) -> Line:
        is_common_cause = model.events[event].kind == "common_cause"
        return named_event(model, event, voice) if is_common_cause else name(event)

    def row(each: Dependence) -> list[Line]:
        def input_(key: str) -> Line:
            gate = model.gates[each.gate]
            return name(key) if key in model.definitions else unnamed_input(gate, key, voice)

        return [
            voice.named(model.gates[each.gate]),
            Piece(operation_word(each.kind, voice.language), "code"),
            voice.some(each.inputs, input_, rest_in=diagram),
            Piece(voice.say("status.shared"), "caution")
            if each.shared
            else Piece(voice.say("status.independent"), "pass"),
            voice.some(each.shared, shared, each.shared_count, diagram),
        ]

    if not found:
        return []
    tally = voice.paragraph(
        "tree.dependences", count=len(found), shared=sum(bool(each.shared) for each in found)
    )
    shared_first = sorted(found, key=lambda each: not each.shared)
    return [tally, *voice.table("gate logic inputs finding shared", shared_first, row)]

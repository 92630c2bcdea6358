"""Improvements as blocks: a plan for each failed requirement, and then each tree's ranking."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fdsl.analysis.improve.results import (
    Action,
    Edit,
    Effect,
    Improvements,
    Obstacle,
    Plan,
    TreeActions,
    Verdict,
)
from fdsl.analysis.results import CutSet
from fdsl.base.numerals import shortest
from fdsl.base.wording import say, translate
from fdsl.report.document import Block, Document, Line, Paragraph, Section
from fdsl.report.sections.evidence_plans import evidence_plan
from fdsl.report.sections.levers import levers, passing_values
from fdsl.report.sections.review_cells import (
    cut_set_cells,
    event_labels,
    outcome,
    relative,
    settings,
)
from fdsl.report.sections.voice import Voice, code, name, place

_ACTION = "event answer now edit_at question"


def improvements(found: Improvements, voice: Voice, top: int) -> Document:
    """`top` limits the actions shown for each tree, never those of a plan."""
    voice = voice.about(found.model)
    title = voice.say("improve.title", name=found.model.name)
    return Document(title, voice.language, _Content(found, voice, top).blocks(), excerpt=True)


class _Content:
    def __init__(self, found: Improvements, voice: Voice, top: int) -> None:
        self.found, self.voice, self.top = found, voice, top

    def blocks(self) -> list[Block]:
        found, voice = self.found, self.voice
        if found.vary:
            varied = passing_values(found.vary, found.model, voice)
            return [*settings(found.model, found.case, voice), *varied]
        # Of a model that makes no use of the handbook, there is nothing to say on its answers.
        events = (*found.model.events.values(), *found.model.members.values())
        has_answers = any(each.derivation for each in events) or not found.levers
        trees = [each for each in found.trees.values() if has_answers]
        examined = {each.result.span for each in found.levers if not has_answers}
        plans = [x for x in found.plans if x.span not in examined]
        more = say("what_if.more_subjects", count=found.unexamined)
        by_tests = {each.span for each in found.test_plans if each.met}
        if withheld := voice.table(_ACTION, found.withheld, self._action):
            withheld.insert(0, voice.paragraph("improve.withheld"))
        return [
            *settings(found.model, found.case, voice),
            *(evidence_plan(each, found.model, voice) for each in found.test_plans),
            *(self._plan(each) for each in plans if each.met or each.span not in by_tests),
            *(levers(each, found.model, voice, self.top) for each in found.levers),
            *([Paragraph(voice.message(more), "caution")] if found.unexamined else []),
            *(Section("tree", t.label or "", [*self._ranking(t)], t.name) for t in trees),
            *voice.section("withheld", withheld),
            *([] if found.model.trees or found.plans else [voice.paragraph("improve.no_trees")]),
        ]

    def _plan(self, plan: Plan) -> Section:
        voice = self.voice
        if plan.met:
            key = "improve.fewest" if plan.proven else "improve.enough"
            blocks: list[Block] = [Paragraph(voice.counted(key, len(plan.actions)))]
            blocks += voice.table(_ACTION, plan.actions, self._action)
        else:
            key = "improve.none_meets" if plan.proven else "improve.none_found"
            blocks = [Paragraph(voice.say(key if plan.actions else "improve.no_bearing"), "fail")]
        blocks += self._verdicts(plan.verdicts, "with_these" if plan.met else "with_all")
        told: dict[object, Obstacle] = {}
        for each in plan.obstacles:
            told.setdefault((each.gate, *(cut_set.events for cut_set in each.cut_sets)), each)
        for obstacle in told.values():
            blocks += self._obstacle(obstacle)
        if plan.breaks:
            blocks.append(Paragraph(voice.say("improve.breaks"), "caution"))
            blocks += self._verdicts(plan.breaks, "with_these")
        return Section("plan", voice.say("title.plan", name=plan.label or plan.text), blocks)

    def _verdicts(self, verdicts: Sequence[Verdict], after: str) -> list[Block]:
        voice, has_cases = self.voice, bool(self.found.model.variants)

        def row(verdict: Verdict) -> list[Line]:
            old, new = verdict.before, verdict.after
            moves = new != old or after == "with_these"
            outcomes = outcome(old, new, voice), outcome(new, old, voice) if moves else ""
            return [code(old.text), voice.case(verdict.case, has_cases), *outcomes]

        return voice.table(f"condition case now {after}", verdicts, row)

    def _obstacle(self, obstacle: Obstacle) -> list[Block]:
        voice = self.voice

        def row(cut_set: CutSet) -> list[Line]:
            order, probability, events = cut_set_cells(cut_set, voice)
            labels = event_labels(cut_set, self.found.model, voice)
            return [order, probability, voice.share(cut_set.share), events, labels]

        key = "improve.in_the_way" if obstacle.case is None else "improve.in_the_way_in_case"
        figure, sets = obstacle.figure, obstacle.weighed or obstacle.cut_sets
        value = "frequency" if figure and figure.field == "frequency" else "probability"
        subject = f"{obstacle.gate}.{figure.unsampled.text}" if figure else obstacle.gate
        table = voice.table(f">order >{value} >share events label", sets, row)
        return [voice.paragraph(key, gate=subject, case=obstacle.case), *table]

    def _ranking_by_figure(self, tree: TreeActions, now: float) -> Iterator[Block]:
        voice, count = self.voice, len(tree.actions)

        def row(effect: Effect) -> list[Line]:
            value = effect.value or 0.0
            change = relative(value - now, now, value, voice)
            return [voice.number(value), change, *self._action(effect.action)]

        key = f"figure_ranked.{'one' if count == 1 else 'many'}" if count else "figure_unmoved"
        words = say(
            f"what_if.{key}",
            figure=f"{tree.name}.{tree.figure}",
            now=voice.beside(now, tree.value_with_all).text,
            best=voice.beside(tree.value_with_all, now).text,
            count=count,
        )
        columns = f">value >relative {_ACTION}"
        yield Paragraph(voice.message(words))
        yield from voice.first_rows(columns, tree.actions, row, self.top)
        if tree.harmful:
            yield Paragraph(voice.message(say("what_if.figure_raised")), "caution")
            yield from voice.first_rows(columns, tree.harmful[::-1], row, self.top)

    def _ranking(self, tree: TreeActions) -> Iterator[Block]:
        if tree.value is not None:
            yield from self._ranking_by_figure(tree, tree.value)
            return
        voice = self.voice

        def row(effect: Effect) -> list[Line]:
            change = relative(effect.change, tree.exact, effect.exact, voice)
            return [voice.number(effect.exact), change, *self._action(effect.action)]

        columns = f">exact >relative {_ACTION}"
        now = voice.beside(tree.exact, tree.with_all).text
        if tree.actions:
            best = voice.beside(tree.with_all, tree.exact).text
            yield Paragraph(voice.counted("improve.ranked", len(tree.actions), now=now, best=best))
            yield from voice.first_rows(columns, tree.actions, row, self.top)
        else:
            yield voice.paragraph("improve.no_actions", now=now)
        if tree.harmful:
            yield Paragraph(voice.say("improve.harmful"), "caution")
            yield from voice.first_rows(columns, tree.harmful[::-1], row, self.top)

    def _action(self, action: Action) -> list[Line]:
        voice, copies = self.voice, len(action.affects) - len(action.edits)
        events = voice.some([each.event for each in action.edits], name)
        return [
            [*events, voice.counted("improve.copies", copies)] if copies else events,
            code(f"{action.coefficient} = {action.answer}"),
            voice.listing(dict.fromkeys(map(self._now, action.edits))),
            voice.some(dict.fromkeys(place(each.span) for each in action.edits), lambda each: each),
            translate(action.question, voice.language),
        ]

    def _now(self, edit: Edit) -> str:
        value = edit.current or shortest(edit.value)
        if edit.through:
            return self.voice.say("improve.through", value=value, names=", ".join(edit.through))
        return self.voice.say("diff.assumed", value=value) if edit.assumed else value

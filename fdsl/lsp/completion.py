"""What can be typed at the cursor."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple, get_type_hints

from lsprotocol import types as lsp

from fdsl import handbook
from fdsl.base.diagnostics import Place
from fdsl.base.wording import Language, say, translate
from fdsl.compiler.symbol_table import EVENT_KINDS, GATE_KINDS, LOGIC_KINDS
from fdsl.laws import LAWS
from fdsl.lsp import vocabulary
from fdsl.lsp.context import Context, context_at
from fdsl.lsp.documents import Document
from fdsl.model import Model
from fdsl.model.figure_kinds import FIGURES, STATISTICS
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Symbol
from fdsl.syntax import nodes
from fdsl.syntax.spelling import CHINESE_OPERATORS, name_as_written
from fdsl.syntax.tokens import STATEMENT_KEYWORDS

Kind = lsp.CompletionItemKind

_MOST_OFFERS = 1000
_IN_BRACES = (LOGIC_KINDS - {"tree", "sequence"}) | {"common_cause", "dependency", "accept"}
_WITH_RESULTS = ("require", "claim", "show")
_WITH_FIGURES = GATE_KINDS | EVENT_KINDS
_TRUTHS = {"true": "", "false": ""}


class Offer(NamedTuple):
    label: str
    kind: Kind
    detail: str = ""
    text: str | None = None


def complete(
    document: Document, place: Place, model: Model, language: Language
) -> lsp.CompletionList:
    """`model` gives the names, and may be a few keystrokes older than `document`."""
    context = context_at(document, place)
    if context is None:
        return lsp.CompletionList(is_incomplete=False, items=[])
    offers = list(dict.fromkeys(_Completer(context, model, language).offers()))
    is_long = len(offers) > _MOST_OFFERS
    line = document.lines[place[0] - 1]
    typed = line[context.start[1] - 1 : place[1] - 1]
    if is_long:
        offers = [each for each in offers if typed.lstrip("`").casefold() in each.label.casefold()]
    # An editor closes a backtick as soon as it is opened.
    is_closed = typed.startswith("`") and line[place[1] - 1 : place[1]] == "`"
    replaced = document.between(context.start, (place[0], place[1] + is_closed))
    items = [
        lsp.CompletionItem(
            label=offer.label,
            kind=offer.kind,
            detail=translate(offer.detail, language) or None,
            sort_text=f"{rank:04}",
            filter_text=f"`{offer.label}" if typed.startswith("`") else None,
            text_edit=lsp.TextEdit(replaced, offer.text or offer.label),
        )
        for rank, offer in enumerate(offers[:_MOST_OFFERS])
    ]
    return lsp.CompletionList(is_incomplete=is_long, items=items)


def _words(words: Mapping[str, str], kind: Kind) -> Iterator[Offer]:
    return (Offer(word, kind, meaning) for word, meaning in words.items())


class _Completer:
    def __init__(self, context: Context, model: Model, language: Language) -> None:
        self.context, self.model, self.language = context, model, language

    def offers(self) -> Iterator[Offer]:
        context, keyword = self.context, self.context.keyword
        follows_figure = context.follows_call or context.qualifier[1:][-1:] == ("frequency",)
        if context.divides_number:
            yield from _words(vocabulary.time_units(self.language), Kind.Unit)
        if follows_figure and keyword in _WITH_RESULTS:
            yield from _words({name: FIGURES[name].title for name in STATISTICS}, Kind.Field)
        elif context.qualifier:
            yield from self.after_dot()
        elif keyword == "accept" and not context.has_value:
            yield from self.in_accept()
        elif keyword == "note" and not context.has_value:
            yield from self.in_note()
        elif keyword is None or context.follows_value:
            if context.follows_number and keyword not in (None, *GATE_KINDS):
                yield from _words(vocabulary.unit_meanings(self.language), Kind.Unit)
            yield from self.keywords()
        elif context.call:
            yield from self.in_call()
        elif keyword == "phase":
            yield from _words(vocabulary.phase_labels(), Kind.EnumMember)
        elif keyword == "case" and context.previous in ("LBRACE", "COMMA"):
            yield from self.names({"let", "house", *EVENT_KINDS})
        elif context.has_value or keyword in ("import", *_WITH_RESULTS):
            yield from self.values()

    def in_accept(self) -> Iterator[Offer]:
        if self.context.previous == "ON":
            yield from self.names({each.kind for each in self.model.definitions.values()})
        elif self.context.follows_value:
            words = ["on", "because"] if self.context.previous == "STRING" else ["because"]
            yield from _words(dict.fromkeys(words, ""), Kind.Keyword)

    def in_note(self) -> Iterator[Offer]:
        if self.context.previous == "ON":
            yield from self.names({"tree", "event_tree"})
        elif self.context.follows_value:
            places = ["on", "last"] if self.context.previous == "STRING" else []
            yield from _words(dict.fromkeys([*places, "with figures"], ""), Kind.Keyword)

    def keywords(self) -> Iterator[Offer]:
        context = self.context
        in_formula = context.keyword in GATE_KINDS and context.has_value
        words = self.operators("infix") if in_formula else []
        if not context.brackets:
            words += ["because"] if context.has_value and context.keyword != "accept" else []
            inside = _IN_BRACES | {"sequence" if context.in_event_tree else "phase"}
            outside = STATEMENT_KEYWORDS - {"phase", "sequence"}
            words += sorted(inside if context.in_braces else outside)
        return _words(dict.fromkeys(words, ""), Kind.Keyword)

    def operators(self, notation: str) -> list[str]:
        words = [name for name, kind in GATES.items() if kind.notation == notation]
        chinese = [word for word, name in CHINESE_OPERATORS.items() if name in words]
        return words + chinese if self.language == "zh" else words

    def values(self) -> Iterator[Offer]:
        keyword = self.context.keyword
        if keyword in GATE_KINDS:
            yield from self.inputs()
        elif keyword == "event_tree":
            yield from self.names(EVENT_KINDS | GATE_KINDS)
        elif keyword in ("house", "case"):
            yield from _words(_TRUTHS, Kind.Keyword)
        if keyword in EVENT_KINDS and self.context.previous == "EQUAL":
            yield from self.modes("")
        if keyword == "require" and self.context.previous == "COMPARISON":
            yield Offer("sil", Kind.Function, say("editor.sil"))
        if keyword in ("let", "case", *EVENT_KINDS, *_WITH_RESULTS):
            yield from self.numbers()
        yield from _words(vocabulary.openings(keyword), Kind.Function)

    def in_call(self) -> Iterator[Offer]:
        context, call = self.context, self.context.call
        assert call is not None
        if context.keyword in GATE_KINDS:
            yield from self.names({"tree"}) if call.function == "copy" else self.values()
            for kind in GATES.values():
                if kind.written_as == call.function and context.previous == "COMMA":
                    yield Offer(kind.stated, Kind.Property, text=f"{kind.stated} = ")
            return
        if call.function == "copies":
            yield from self.names(EVENT_KINDS)
            return
        slots = vocabulary.slots(context)
        by_position = [each for each in slots.values() if each.positional][call.position :]
        slot = slots.get(call.argument) if call.argument else next(iter(by_position), None)
        if slot or not slots:
            yield from self.fillings(slot or vocabulary.Slot())
        if context.starts_argument:
            for position, (name, each) in enumerate(slots.items()):
                if name not in call.given and not (each.positional and position < call.position):
                    yield Offer(name, Kind.Property, each.description, f"{name} = ")

    def fillings(self, slot: vocabulary.Slot) -> Iterator[Offer]:
        yield from _words(slot.words, Kind.EnumMember)
        if slot.takes == "object":
            yield from self.names({"data", "assess"})
        elif slot.takes == "logic":
            is_dependency = self.context.keyword == "dependency"
            yield from self.names(LOGIC_KINDS if is_dependency else EVENT_KINDS)
            if not is_dependency:
                yield Offer("copies", Kind.Function, "copies(TREE.event)")
        elif slot.takes in ("number", "let"):
            yield from self.names({"let"}) if slot.words or slot.takes == "let" else self.numbers()

    def inputs(self) -> Iterator[Offer]:
        yield from self.names(LOGIC_KINDS)
        yield from _words(dict.fromkeys(self.operators("prefix"), "") | _TRUTHS, Kind.Keyword)

    def numbers(self) -> Iterator[Offer]:
        has_results = self.context.keyword in _WITH_RESULTS
        yield from self.names({"let", "assess", *(_WITH_FIGURES if has_results else ())})
        yield from _words({name: each.summary for name, each in LAWS.items()}, Kind.Function)
        yield from _words(dict.fromkeys(vocabulary.ARITHMETIC, ""), Kind.Function)

    def names(self, kinds: Collection[str]) -> Iterator[Offer]:
        """The tree's own names, then the outer ones, and the trees and copies that hold more."""
        for scope in dict.fromkeys([self.context.tree, None]):
            yield from self.members(scope, kinds)

    def members(self, scope: str | None, kinds: Collection[str]) -> Iterator[Offer]:
        symbols = [each for each in self.model.definitions.values() if not each.stated_by]
        holders = {each.holder for each in symbols if each.kind in kinds}
        for symbol in symbols:
            is_wanted = symbol.kind in kinds or symbol.name in holders
            if symbol.holder == scope and is_wanted and symbol.statement.name:
                name = symbol.statement.name.dotted
                label = getattr(symbol.statement, "label", None)
                detail = f"{symbol.kind} {label.value}" if label else symbol.kind
                yield Offer(name, Kind.Variable, detail, name_as_written(name))

    def modes(self, prefix: str) -> Iterator[Offer]:
        """The modes of the tree's phase; where there is none, all of them."""
        phase = self.context.phase
        for name, rows in handbook.modes().items():
            is_listed = phase in rows or phase not in handbook.phases()
            if name.startswith(prefix) and is_listed and (mode := vocabulary.mode_in(name, phase)):
                yield Offer(name.removeprefix(prefix), Kind.Constructor, mode.label)

    def after_dot(self) -> Iterator[Offer]:
        context, definitions = self.context, self.model.definitions
        dotted = ".".join(context.qualifier)
        if context.keyword in EVENT_KINDS:
            yield from self.modes(f"{dotted}.")
        owner = definitions.get(f"{context.tree}.{dotted}") or definitions.get(dotted)
        if owner is None:
            return
        if owner.kind == "assess":
            yield from _words(dict.fromkeys(self.fields(owner), ""), Kind.Field)
        elif context.keyword in _WITH_RESULTS and owner.kind in _WITH_FIGURES:
            figures = (x for x in FIGURES if x != "probability" or owner.kind == "sequence")
            yield from _words({name: FIGURES[name].title for name in figures}, Kind.Field)
        settable = {"house", *EVENT_KINDS}
        yield from self.members(owner.name, settable if context.keyword == "case" else LOGIC_KINDS)

    def fields(self, symbol: Symbol) -> Collection[str]:
        """The fields that an assessment has; if it could not be run, those that it may have."""
        assessment = self.model.assessments.get(symbol.name)
        if assessment and assessment.outcome:
            return assessment.outcome.figures()
        call = getattr(symbol.statement, "value", None)
        function = call.function.dotted if isinstance(call, nodes.Call) else ""
        if function not in vocabulary.openings("assess"):
            return ()
        signature = vocabulary.signature_of(function, "assess")
        assert signature is not None
        return tuple(get_type_hints(signature.function)["return"].field_names())

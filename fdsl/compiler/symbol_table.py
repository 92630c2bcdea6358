"""The table of names: what is defined where, and what a name means where it is used."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from fdsl.base.diagnostics import (
    Diagnostic,
    ModelError,
    Related,
    Span,
    change_to,
    did_you_mean,
    error,
    nearest,
    warning,
)
from fdsl.base.signatures import Signature
from fdsl.base.wording import say
from fdsl.model.types import Symbol
from fdsl.syntax import arguments, nodes
from fdsl.syntax.spelling import name_as_written, with_operators_apart

EVENT_KINDS = frozenset({"event", "undeveloped", "normal", "condition"})
GATE_KINDS = frozenset({"tree", "gate", "sequence"})
LOGIC_KINDS = EVENT_KINDS | GATE_KINDS | {"house"}
_ALLOWED_IN_A_TREE = (LOGIC_KINDS | {"common_cause", "dependency"}) - {"tree", "sequence"}
# Each suggestion reads every name, so a flood of unknown names must not ask for one each.
_MOST_SUGGESTION_WORK = 1_000_000

Defining = nodes.Definition | nodes.Broken
Bound = dict[str, nodes.Expression]


class Symbols:
    """Collects definitions, resolves uses of them, and keeps the messages of every later step."""

    def __init__(self, statements: Iterable[nodes.Statement], whole: bool) -> None:
        self.table: dict[str, Symbol] = {}
        self.contents: dict[str, list[str]] = {}
        self.event_trees: dict[str, Defining] = {}
        self.phases: dict[str, nodes.Name] = {}
        self.others: list[nodes.Statement] = []
        self.accepts: list[tuple[nodes.Accept, str | None]] = []
        self.units: dict[nodes.Call, list[str]] = {}
        self.made_from: dict[str, list[str]] = {}
        self.references: list[tuple[Span, str]] = []
        self.diagnostics: list[Diagnostic] = []
        self.whole = whole
        self.has_lifetimes = False
        self.stated: dict[int, str] = {}  # The condition for a stated chance, by its `id`.
        self._suggestion_work = 0
        for statement in statements:
            self._collect(statement, None)
        for name, statement in self.event_trees.items():
            # Event trees have names apart, so one may be called after its initiating event.
            self.table.setdefault(name, Symbol(name, "event_tree", statement, None))
        self._check_hiding()

    def _collect(self, statement: nodes.Statement, tree: str | None) -> None:
        if isinstance(statement, Defining) and statement.kind == "event_tree" and statement.name:
            self._collect_event_tree(statement, statement.name)
            return
        if isinstance(statement, nodes.Definition) and statement.kind == "sequence":
            self.error("event_trees.misplaced.sequence", statement.span)
            statement = nodes.Broken("gate", statement.name, statement.span)
        if isinstance(statement, nodes.Phase):
            self._set_phase(statement, tree)
            return
        if isinstance(statement, nodes.Accept):
            self.accepts.append((statement, tree))
            return
        if isinstance(statement, nodes.Broken):
            self._collect_broken(statement, tree)
            return
        kind = statement.kind if isinstance(statement, nodes.Definition) else None
        if tree is not None and kind not in _ALLOWED_IN_A_TREE:
            self.error("model.misplaced.in_tree", statement.span)
            self.whole = self.whole and not isinstance(statement, nodes.Import)
            tree = None
        if isinstance(statement, nodes.Definition):
            self._define(statement, statement.name, statement.kind, tree)
        else:
            self.others.append(statement)

    def _collect_event_tree(self, statement: Defining, written: nodes.Name) -> None:
        name = written.dotted
        if (first := self.event_trees.setdefault(name, statement)) is not statement:
            related = [Related(first.span, say("model.place.first_defined"))]
            self.error("model.duplicate-name.definition", written.span, related=related, name=name)
            return
        for inner in statement.body:
            if isinstance(inner, nodes.Accept):
                self.accepts.append((inner, name))
            elif isinstance(inner, nodes.Broken) and inner.name is None:
                continue
            elif isinstance(inner, Defining) and inner.name and _fits_an_event_tree(inner):
                full, kind = f"{name}.{inner.name.dotted}", inner.kind or "event"
                self.add(Symbol(full, kind, inner, None, event_tree=name), inner.name.span)
            else:
                self.error("event_trees.misplaced.in_event_tree", inner.span)
                self.whole = False

    def _collect_broken(self, statement: nodes.Broken, tree: str | None) -> None:
        if statement.name is None:
            self.whole = self.whole and not statement.body
            if statement.kind == "phase" and tree is not None:
                self.phases[tree] = nodes.Name((), statement.span)
        else:
            self._define(statement, statement.name, statement.kind or "event", tree)

    def _define(self, statement: Defining, name: nodes.Name, kind: str, tree: str | None) -> None:
        full = name.dotted if tree is None else f"{tree}.{name.dotted}"
        if self.add(Symbol(full, kind, statement, tree), name.span):
            for inner in statement.body:
                self._collect(inner, full)

    def add(self, symbol: Symbol, at: Span) -> bool:
        if (name := symbol.name) in self.table:
            first = [Related(self.place(name), say("model.place.first_defined"))]
            self.error(
                "model.duplicate-name.definition", at, subject=name, related=first, name=name
            )
            return False
        self.table[symbol.name] = symbol
        if symbol.scope is not None and symbol.origin is None:
            self.contents.setdefault(symbol.scope, []).append(symbol.name)
        return True

    def _set_phase(self, phase: nodes.Phase, tree: str | None) -> None:
        if tree is None:
            self.error("model.misplaced.phase", phase.span, phase=phase.name.dotted)
        elif tree in self.phases:
            first = Related(self.phases[tree].span, say("model.place.first_given"))
            self.error("model.duplicate-phase", phase.span, related=[first], tree=tree)
        else:
            self.phases[tree] = phase.name

    def _check_hiding(self) -> None:
        """A sequence hides nothing: where an outer name is the same, it means the outer one."""
        for name, symbol in self.table.items():
            if (tree := symbol.holder) is None or symbol.kind == "sequence":
                continue
            local = name[len(tree) + 1 :]
            outer = self.table.get(local)
            if outer and outer.scope is None and outer.kind != "event_tree":
                at, hidden = symbol.span, [Related(outer.span, say("model.place.outer"))]
                self.error(
                    "model.hidden-name", at, subject=name, related=hidden, name=local, tree=tree
                )

    def place(self, name: str) -> Span:
        return self.table[name].span

    def error(self, key: str, span: Span, /, **details: Any) -> None:
        self.diagnostics.append(error(key, span, **details))

    def warn(self, key: str, span: Span, /, **details: Any) -> None:
        self.diagnostics.append(warning(key, span, **details))

    def refuse_field(self, call: nodes.Call) -> None:
        assert call.field is not None
        owner, field = f"{call.function.dotted}(…)", call.field.dotted
        self.error("values.unknown-field.none", call.field.span, owner=owner, field=field)

    def bind(self, call: nodes.Call, accepted: Collection[str], **form: Any) -> Bound | None:
        """What `arguments.bind` gives; or its errors, and None."""
        try:
            return arguments.bind(call, accepted, **form)
        except ModelError as fault:
            self.diagnostics += fault.diagnostics
            return None

    def bind_signature(self, call: nodes.Call, signature: Signature) -> Bound | None:
        known = signature.parameters
        required = [name for name, each in known.items() if each.required]
        leading = [name for name, each in known.items() if each.positional]
        return self.bind(call, known, required=required, positional=leading, usage=str(signature))

    def unnamed(self, call: nodes.Call) -> list[nodes.Expression]:
        self.diagnostics += arguments.needless_names(call)
        return [argument.value for argument in call.arguments]

    def find(self, dotted: str, tree: str | None) -> Symbol | None:
        """Its own tree's name, else an outer one, else a table's row that is called `TREE.name`."""
        inner = self.table.get(f"{tree}.{dotted}") if tree is not None else None
        if inner and inner.scope is not None:
            return inner
        outer = self.table.get(dotted)
        return inner or outer if outer and outer.kind == "event_tree" else outer or inner

    def use(
        self, name: nodes.Name, tree: str | None, kinds: Collection[str], wanted: str
    ) -> Symbol | None:
        """The symbol of one of these kinds that the name means; otherwise an error, and None.

        `wanted` describes the kinds, as a key of the catalogue's `model.wanted` and `model.needed`.
        """
        symbol = self.find(name.dotted, tree)
        if symbol is None:
            self.unknown(name, tree, kinds, wanted)
            return None
        self.note_use(name, symbol)
        if isinstance(symbol.statement, nodes.Broken):
            return None
        if symbol.kind not in kinds:
            self.error(
                "model.wrong-kind.name",
                name.span,
                hint=_wrong_kind_hint(symbol.kind, name.dotted, kinds),
                related=[Related(symbol.span, say("model.place.defined"))],
                name=name.dotted,
                kind=say(f"model.kind.{symbol.kind}"),
                needed=say(f"model.needed.{wanted}"),
            )
            return None
        return symbol

    def note_use(self, name: nodes.Name, symbol: Symbol) -> None:
        """Record each part of a dotted name: `T.A.x` uses `T`, `T.A` and `T.A.x`."""
        if len(name.part_spans) < 2:
            self.references.append((name.span, symbol.name))
            return
        for index, span in enumerate(name.part_spans):
            tail = "".join(f".{part}" for part in name.parts[index + 1 :])
            meant = self.table.get(symbol.name.removesuffix(tail))
            if meant and (meant.name != symbol.event_tree or meant.kind == "event_tree"):
                self.references.append((span, meant.name))

    def unknown(
        self, name: nodes.Name, tree: str | None, kinds: Collection[str], wanted: str
    ) -> None:
        head = self.find(name.parts[0], tree)
        if not self.whole or (head and isinstance(head.statement, nodes.Broken)):
            return
        meant, noun = self._suggestion(name.dotted, tree, kinds), say(f"model.wanted.{wanted}")
        apart = with_operators_apart(name.dotted, lambda each: self.find(each, tree))
        hint, meant = (say("syntax.hint.spaces", text=apart), None) if apart else (None, meant)
        self.misspelt("model.unknown-name", name, meant, wanted=noun, name=name.dotted, hint=hint)

    def misspelt(
        self, key: str, written: nodes.Expression, meant: str | None, /, **details: Any
    ) -> None:
        """An error that offers what was `meant`, if that is known, in place of its usual hint."""
        if meant:
            details["hint"] = did_you_mean(meant)
        if meant and isinstance(written, nodes.Name) and written.part_spans:
            outer = self.table.get(meant)
            parts = [meant] if outer and outer.scope is None else meant.split(".")
            text = ".".join(map(name_as_written, parts))
            details["fixes"] = [change_to(meant, written.span, text)]
        self.error(key, written.span, **details)

    def _suggestion(self, dotted: str, tree: str | None, kinds: Collection[str]) -> str | None:
        self._suggestion_work += len(self.table)
        if self._suggestion_work > _MOST_SUGGESTION_WORK:
            return None
        names = [name for name, symbol in self.table.items() if symbol.kind in kinds]
        visible = [name.removeprefix(f"{tree}.") for name in names]
        elsewhere = [name for name in visible if name.endswith(f".{dotted}")]
        if elsewhere:
            return elsewhere[0] if len(elsewhere) == 1 else None
        alike = [name for name in visible if name.count(".") == dotted.count(".")]
        return nearest(dotted, alike)


def _fits_an_event_tree(statement: Defining) -> bool:
    return isinstance(statement, nodes.Broken) or statement.kind in {
        *_ALLOWED_IN_A_TREE,
        "sequence",
    }


def _wrong_kind_hint(kind: str, name: str, wanted: Collection[str]) -> str | None:
    if kind == "event_tree":
        return say("event_trees.name_a_sequence", name=name)
    if kind == "let" and "gate" in wanted:
        return say("model.advice.make_event", name=name)
    if kind in EVENT_KINDS and "let" in wanted:
        return say("model.advice.name_probability")
    return say("model.advice.name_members") if kind == "common_cause" else None

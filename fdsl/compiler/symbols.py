"""The table of names: what is defined where, and what a name means where it is used."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from fdsl.base.diagnostics import Diagnostic, Fix, Related, Span, nearest, old_error
from fdsl.model.types import Symbol
from fdsl.syntax import nodes
from fdsl.syntax.spelling import name_as_written

EVENT_KINDS = frozenset({"event", "undeveloped", "normal", "condition"})
GATE_KINDS = frozenset({"tree", "gate"})
LOGIC_KINDS = EVENT_KINDS | GATE_KINDS | {"house"}
_ALLOWED_IN_A_TREE = (LOGIC_KINDS | {"common_cause"}) - {"tree"}
_KIND_PHRASES = {
    "let": "a number",
    "data": "test data",
    "assess": "an assessment",
    "common_cause": "a common-cause group",
    "event": "an event",
    "undeveloped": "an event",
    "normal": "a normal event",
}
# Each suggestion reads every name, so a flood of unknown names must not ask for one each.
_MOST_SUGGESTION_WORK = 1_000_000


def describe(kind: str) -> str:
    return _KIND_PHRASES.get(kind, f"a {kind}")


class Symbols:
    """Collects definitions, resolves uses of them, and keeps the messages of every later step."""

    def __init__(self, statements: Iterable[nodes.Statement], whole: bool) -> None:
        self.table: dict[str, Symbol] = {}
        self.contents: dict[str, list[str]] = {}
        self.phases: dict[str, nodes.Name] = {}
        self.others: list[nodes.Statement] = []
        self.references: list[tuple[Span, str]] = []
        self.diagnostics: list[Diagnostic] = []
        self.whole = whole
        self._suggestion_work = 0
        for statement in statements:
            self._collect(statement, None)
        self._check_hiding()

    def _collect(self, statement: nodes.Statement, tree: str | None) -> None:
        if isinstance(statement, nodes.Phase):
            self._set_phase(statement, tree)
            return
        if isinstance(statement, nodes.Broken):
            self._collect_broken(statement, tree)
            return
        kind = statement.kind if isinstance(statement, nodes.Definition) else None
        if tree is not None and kind not in _ALLOWED_IN_A_TREE:
            message = "only gates, events, houses, common-cause groups and a phase go in a tree"
            self.error("misplaced", message, statement.span, "move it outside the braces")
            self.whole = self.whole and not isinstance(statement, nodes.Import)
            tree = None
        if isinstance(statement, nodes.Definition):
            self._define(statement, statement.name, statement.kind, tree)
        else:
            self.others.append(statement)

    def _collect_broken(self, statement: nodes.Broken, tree: str | None) -> None:
        if statement.name is None:
            self.whole = self.whole and not statement.body
            if statement.kind == "phase" and tree is not None:
                self.phases[tree] = nodes.Name((), statement.span)
        else:
            self._define(statement, statement.name, statement.kind or "event", tree)

    def _define(
        self,
        statement: nodes.Definition | nodes.Broken,
        name: nodes.Name,
        kind: str,
        tree: str | None,
    ) -> None:
        full = name.dotted if tree is None else f"{tree}.{name.dotted}"
        if self.add(Symbol(full, kind, statement, tree), name.span):
            for inner in statement.body:
                self._collect(inner, full)

    def add(self, symbol: Symbol, at: Span) -> bool:
        if symbol.name in self.table:
            self.diagnostics.append(
                old_error(
                    "duplicate-name",
                    f"`{symbol.name}` is defined twice",
                    at,
                    "rename or remove one of them",
                    subject=symbol.name,
                    related=[Related(self.place(symbol.name), "first defined here")],
                )
            )
            return False
        self.table[symbol.name] = symbol
        if symbol.scope is not None and symbol.origin is None:
            self.contents.setdefault(symbol.scope, []).append(symbol.name)
        return True

    def _set_phase(self, phase: nodes.Phase, tree: str | None) -> None:
        if tree is None:
            hint = f"move it inside a tree's braces, or give an event `phase = {phase.name.dotted}`"
            self.error("misplaced", "`phase` belongs to a tree", phase.span, hint)
        elif tree in self.phases:
            first = Related(self.phases[tree].span, "first given here")
            hint = "keep one; an event may give its own as `phase = …`"
            message = f"`{tree}` has two phases"
            fault = old_error("duplicate-phase", message, phase.span, hint, related=[first])
            self.diagnostics.append(fault)
        else:
            self.phases[tree] = phase.name

    def _check_hiding(self) -> None:
        for tree, names in self.contents.items():
            for name in names:
                local = name[len(tree) + 1 :]
                if (outer := self.table.get(local)) and outer.scope is None:
                    self.diagnostics.append(
                        old_error(
                            "hidden-name",
                            f"`{local}` in `{tree}` hides the `{local}` outside it",
                            self.place(name),
                            "rename it; or remove it, to share the outer one",
                            subject=name,
                            related=[Related(self.place(local), "the outer one is here")],
                        )
                    )

    def place(self, name: str) -> Span:
        return self.table[name].span

    def error(self, code: str, message: str, span: Span, hint: str | None = None) -> None:
        self.diagnostics.append(old_error(code, message, span, hint))

    def find(self, dotted: str, tree: str | None) -> Symbol | None:
        """Its own tree's name, else an outer one, else a table's row that is called `TREE.name`."""
        inner = self.table.get(f"{tree}.{dotted}") if tree is not None else None
        return inner if inner and inner.scope is not None else self.table.get(dotted) or inner

    def use(
        self, name: nodes.Name, tree: str | None, kinds: Collection[str], wanted: str
    ) -> Symbol | None:
        """The symbol of one of these kinds that the name means; otherwise an error, and None."""
        symbol = self.find(name.dotted, tree)
        if symbol is None:
            self.unknown(name, tree, kinds, wanted)
            return None
        self.note_use(name, symbol)
        if isinstance(symbol.statement, nodes.Broken):
            return None
        if symbol.kind not in kinds:
            message = f"`{name.dotted}` is {describe(symbol.kind)}, where {_a(wanted)} is needed"
            where = Related(self.place(symbol.name), "defined here")
            hint = _wrong_kind_hint(symbol.kind, name.dotted, kinds)
            self.diagnostics.append(
                old_error("wrong-kind", message, name.span, hint, related=[where])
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
            if (meant := symbol.name.removesuffix(tail)) in self.table:
                self.references.append((span, meant))

    def unknown(
        self, name: nodes.Name, tree: str | None, kinds: Collection[str], wanted: str
    ) -> None:
        head = self.find(name.parts[0], tree)
        if not self.whole or (head and isinstance(head.statement, nodes.Broken)):
            return
        meant = self._suggestion(name.dotted, tree, kinds)
        message = f"no {wanted} is called `{name.dotted}`"
        self.misspelt("unknown-name", message, name, meant, "define it, or check the spelling")

    def misspelt(
        self, code: str, message: str, name: nodes.Name, meant: str | None, otherwise: str
    ) -> None:
        hint = f"did you mean `{meant}`?" if meant else otherwise
        fixes = []
        if meant and name.part_spans:
            outer = self.table.get(meant)
            parts = [meant] if outer and outer.scope is None else meant.split(".")
            fixes = [Fix(f"Change to {meant}", name.span, ".".join(map(name_as_written, parts)))]
        self.diagnostics.append(old_error(code, message, name.span, hint, fixes=fixes))

    def _suggestion(self, dotted: str, tree: str | None, kinds: Collection[str]) -> str | None:
        self._suggestion_work += len(self.table)
        if self._suggestion_work > _MOST_SUGGESTION_WORK:
            return None
        names = [name for name, symbol in self.table.items() if symbol.kind in kinds]
        visible = [name.removeprefix(f"{tree}.") for name in names]
        elsewhere = [name for name in visible if name.endswith(f".{dotted}")]
        if len(elsewhere) == 1:
            return elsewhere[0]
        alike = [name for name in visible if name.count(".") == dotted.count(".")]
        return nearest(dotted, alike) or next(iter(elsewhere), None)


def _a(noun: str) -> str:
    return noun if noun == "test data" else f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def _wrong_kind_hint(kind: str, name: str, wanted: Collection[str]) -> str | None:
    if kind == "let" and "gate" in wanted:
        return f"make an event of it: event NAME = {name}"
    if kind in EVENT_KINDS and "let" in wanted:
        return "give its probability a name with `let`, and use that"
    if kind == "common_cause":
        return "a group applies by itself; name its members in the logic"
    return None

"""Resolves `accept` statements."""

from __future__ import annotations

from fdsl.base.diagnostics import nearest
from fdsl.base.wording import message_codes
from fdsl.compiler.symbol_table import Symbols
from fdsl.model.types import Acceptance, Symbol
from fdsl.syntax import nodes


def resolve_acceptances(symbols: Symbols) -> tuple[Acceptance, ...]:
    found = []
    for (code, target, because, span), tree in symbols.accepts:
        reason = because.value if because else ""
        if not reason.strip():
            symbols.error("accept.missing-reason", span, code=code.value)
        on = _name(target, tree, symbols) if isinstance(target, nodes.Name) else None
        text = target.value if isinstance(target, nodes.Text) else None
        on_span = target.span if target else None
        if code.value in message_codes():
            found.append(
                Acceptance(code.value, on or text, text is not None, reason, span, on_span)
            )
        else:
            meant = nearest(code.value, message_codes())
            key = f"accept.unmatched-accept.{'misspelt' if meant else 'no_code'}"
            symbols.warn(key, code.span, code=code.value, meant=meant)
    return tuple(found)


def _name(name: nodes.Name, tree: str | None, symbols: Symbols) -> str:
    """The full name. One that is not defined stays as it is, and will match nothing."""
    if symbol := _symbol(name, tree, symbols):
        symbols.note_use(name, symbol)
        return symbol.name
    owner = nodes.Name(name.parts[:-1], (name.part_spans or [name.span])[0], name.part_spans[:-1])
    if owner.parts and (symbol := _symbol(owner, tree, symbols)):
        symbols.note_use(owner, symbol)
        return f"{symbol.name}.{name.parts[-1]}"
    return name.dotted


def _symbol(name: nodes.Name, tree: str | None, symbols: Symbols) -> Symbol | None:
    """Outside the braces, a tree's own name will do where only one tree has it."""
    if symbol := symbols.find(name.dotted, tree):
        return symbol
    inner = [symbols.table.get(f"{scope}.{name.dotted}") for scope in symbols.contents]
    found = [each for each in inner if each]
    return found[0] if len(found) == 1 and tree is None else None

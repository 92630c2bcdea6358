"""The text of `--help`, from the catalogue `help.toml`."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence

from fdsl.base import plain
from fdsl.base.wording import entry, say, translate
from fdsl.cli import console
from fdsl.cli.parameters import Parameter

_NARROWEST, _WIDEST = 60, 100


def help_page(program: str, parameters: Sequence[Parameter], commands: Sequence[str] = ()) -> str:
    """`program` is as typed: `fdsl`, or `fdsl check`."""
    name = program.split()[-1]
    shown = [each for each in parameters if not each.given.hidden]
    tables = {
        "arguments": {each.spelling: meaning(each, name) for each in shown if not each.flags},
        "commands": {each: say(f"help.{each}.about") for each in commands},
        "options": {each.spelling: meaning(each, name) for each in shown if each.flags},
    }
    operands = "COMMAND ..." if commands else " ".join(tables["arguments"])
    lines = _wrapped("", say("help.layout.usage", command=program, operands=operands))
    lines += ["", *_wrapped("  ", say(f"help.{name}.about"))]
    for heading, rows in tables.items():
        if rows:
            lines += ["", *_wrapped("", say(f"help.layout.{heading}")), *_columns(rows)]
    return "\n".join(lines) + "\n"


def meaning(parameter: Parameter, command: str) -> str:
    """A command's own words for an option come before those that the commands share."""
    table = command if parameter.name in entry("en", f"help.{command}") else "shared"
    text = say(f"help.{table}.{parameter.name}")
    if isinstance(default := parameter.default, bool) or not isinstance(default, str | int | float):
        return text
    shown = default if isinstance(default, str) else f"{default:g}"
    return say("help.layout.with_default", text=text, default=shown)


def _columns(rows: dict[str, str]) -> Iterable[str]:
    widest = max(map(len, rows))
    return (line for term, text in rows.items() for line in _wrapped(f"  {term:{widest}}  ", text))


def _wrapped(head: str, phrase: str) -> list[str]:
    room = min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST) - 1 - len(head)
    first, *rest = plain.wrapped(translate(phrase, console.locale.language), room)
    return [head + first, *(" " * len(head) + line for line in rest)]

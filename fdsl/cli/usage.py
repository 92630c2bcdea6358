"""Help, and mistakes in the command line, worded from the catalogue in place of typer's English."""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from typing import Any

from typer._click import Command as AnyCommand
from typer._click import Context, Parameter, exceptions
from typer._types import TyperChoice
from typer.core import TyperCommand, TyperGroup, TyperOption

from fdsl.base import plain
from fdsl.base.diagnostics import ModelError, did_you_mean, mistake, nearest
from fdsl.base.wording import LANGUAGES, entry, say, translate
from fdsl.cli import console
from fdsl.cli.arguments import expanded, refuse_repeats

_NARROWEST, _WIDEST = 60, 100


class _Worded(AnyCommand):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # `console.choose_language` has read it by now.
        choice = TyperChoice(LANGUAGES)
        self.params.append(TyperOption(param_decls=["--lang"], type=choice, expose_value=False))

    def get_help(self, ctx: Context) -> str:
        return _help(ctx)

    def parse_args(self, ctx: Context, args: list[str]) -> list[str]:
        try:
            if ctx.parent and not ctx.resilient_parsing:
                refuse_repeats(self, ctx, args)
            return super().parse_args(ctx, args)
        except exceptions.UsageError as fault:
            raise _reworded(fault, ctx) from None


class Program(_Worded, TyperGroup):
    def resolve_command(
        self, ctx: Context, args: list[str]
    ) -> tuple[str | None, AnyCommand | None, list[str]]:
        if args[0] not in self.commands and not ctx.resilient_parsing:
            hint = did_you_mean(nearest(args[0], self.commands))
            raise mistake("commands.usage.command", name=args[0], hint=hint)
        return super().resolve_command(ctx, args)


class Command(_Worded, TyperCommand):
    allow_extra_args = True

    def get_short_help_str(self, limit: int = 0) -> str:
        """Some shells show this beside a completion."""
        return translate(say(f"help.{self.name}.about"), console.locale.language)

    def invoke(self, ctx: Context) -> Any:
        if ctx.args:
            raise mistake("commands.usage.extra", words=ctx.args, hint=_see_help(ctx))
        for each in self.params:
            if each.name and each.nargs == -1 and each.type.name == "path":
                ctx.params[each.name] = tuple(expanded(ctx.params[each.name]))
        return super().invoke(ctx)


def _see_help(context: Context) -> str:
    return say("commands.see_help", command=context.command_path)


def _reworded(fault: exceptions.UsageError, context: Context) -> ModelError:
    hint = _see_help(context)
    match fault:
        case exceptions.NoSuchOption(option_name=name):
            hint = did_you_mean(nearest(name, fault.possibilities or ())) or hint
            return mistake("commands.usage.option", name=name, hint=hint)
        case exceptions.BadOptionUsage(option_name=name) if "requires" in fault.message:
            return mistake("commands.usage.no_value", name=name, hint=hint)
        case exceptions.BadOptionUsage(option_name=name):
            return mistake("commands.usage.flag", name=name, hint=hint)
        case exceptions.MissingParameter(param=Parameter() as missing):
            kind = missing.param_type_name
            return mistake(f"commands.usage.missing_{kind}", name=_spelling(missing), hint=hint)
        case exceptions.BadParameter(param=Parameter() as option):
            # typer keeps the value only in its sentence.
            value = fault.message.rpartition(" is not ")[0].strip("'")
            name, wanted = option.opts[0], _wanted(option)
            return mistake("commands.usage.value", name=name, value=value, wanted=wanted, hint=hint)
    return mistake("commands.usage.other", cause=fault.format_message(), hint=hint)


def _wanted(option: Parameter) -> str:
    low, high = (getattr(option.type, end, None) for end in ("min", "max"))
    if isinstance(option.type, TyperChoice):
        return say("commands.wanted.choice", choices=option.type.choices)
    if high is not None:
        return say("commands.wanted.between", low=low, high=high)
    if low is not None:
        return say("commands.wanted.at_least", low=low)
    return say(f"commands.wanted.{'whole' if option.type.name.startswith('int') else 'number'}")


def _spelling(parameter: Parameter) -> str:
    """As in `-o, --output DIR`."""
    flags = sorted(parameter.opts, key=len) if isinstance(parameter, TyperOption) else ()
    value = parameter.metavar or "|".join(getattr(parameter.type, "choices", ()))
    return f"{', '.join(flags)} {value}".strip()


def _meaning(parameter: Parameter, command: str) -> str:
    """A command's own words for an option come before those that the commands share."""
    table = command if parameter.name in entry("en", f"help.{command}") else "shared"
    text = say(f"help.{table}.{parameter.name}")
    if isinstance(default := parameter.default, bool) or not isinstance(default, str | int | float):
        return text
    shown = default if isinstance(default, str) else f"{default:g}"
    return say("help.layout.with_default", text=text, default=shown)


def _help(context: Context) -> str:
    name = context.command.name if context.parent else "fdsl"
    shown = [p for p in context.command.get_params(context) if not getattr(p, "hidden", False)]
    arguments, options = (
        {_spelling(each): _meaning(each, str(name)) for each in shown if each.param_type_name == of}
        for of in ("argument", "option")
    )
    commands = {
        each: say(f"help.{each}.about") for each in getattr(context.command, "commands", ())
    }
    operands = "COMMAND ..." if commands else " ".join(arguments)
    lines = _wrapped("", say("help.layout.usage", command=context.command_path, operands=operands))
    lines += ["", *_wrapped("  ", say(f"help.{name}.about"))]
    for heading, rows in {"arguments": arguments, "commands": commands, "options": options}.items():
        if rows:
            lines += ["", *_wrapped("", say(f"help.layout.{heading}")), *_columns(rows)]
    return "\n".join(lines)


def _columns(rows: dict[str, str]) -> Iterable[str]:
    widest = max(map(len, rows))
    return (line for term, text in rows.items() for line in _wrapped(f"  {term:{widest}}  ", text))


def _wrapped(head: str, phrase: str) -> list[str]:
    room = min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST) - 1 - len(head)
    first, *rest = plain.wrapped(translate(phrase, console.locale.language), room)
    return [head + first, *(" " * len(head) + line for line in rest)]

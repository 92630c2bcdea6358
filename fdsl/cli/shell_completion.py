"""Tab completion, which typer provides for each shell. No other run pays for loading it."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Literal

import typer

from fdsl.base.wording import say, translate
from fdsl.cli import console
from fdsl.cli.help_pages import meaning
from fdsl.cli.parameters import Parameter


def complete(flags: Sequence[str], commands: Mapping[str, Sequence[Parameter]]) -> int:
    """Answer the shell, or do what `--install-completion` or `--show-completion` asks."""
    app = typer.Typer(add_help_option=False, rich_markup_mode=None)
    for name, parameters in commands.items():
        about = translate(say(f"help.{name}.about"), console.locale.language)
        own = [each for each in parameters if not each.name.endswith("_completion")]
        if name == "fdsl":
            app.callback()(_described(name, own))
        else:
            app.command(name, short_help=about, add_help_option=False)(_described(name, own))
    return int(app(flags, prog_name="fdsl") or 0)


def _described(command: str, parameters: Sequence[Parameter]) -> Callable[..., None]:
    """A function that does nothing, and has the signature from which typer learns a command."""

    def described(**_: Any) -> None: ...

    described.__annotations__ = {each.name: _annotation(each, command) for each in parameters}
    described.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
            for name, kind in described.__annotations__.items()
        ]
    )
    return described


def _annotation(parameter: Parameter, command: str) -> Any:
    kind: Any = Literal[parameter.choices] if parameter.choices else parameter.kind
    if not parameter.flags:
        given = typer.Argument()
    elif parameter.given.hidden:
        given = typer.Option(*parameter.flags, hidden=True)
    else:
        about = translate(meaning(parameter, command), console.locale.language)
        given = typer.Option(*parameter.flags, help=about)
    return Annotated[list[kind] if parameter.is_list else kind, given]

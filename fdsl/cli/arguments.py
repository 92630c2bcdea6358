"""Reading the words of a command line.

argparse and click give a mistake only as an English sentence, and keep the last of a repeated
option in silence. Here each mistake is a message of the catalogue.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from fdsl.base.diagnostics import ModelError, did_you_mean, mistake, nearest
from fdsl.base.wording import say
from fdsl.cli.parameters import REQUIRED, Parameter


class CommandLine:
    """`words`, sorted into the options that were given and the `operands` that are left.

    With `until_operand`, the first operand and all that follows it are left.
    """

    def __init__(
        self,
        program: str,
        parameters: Sequence[Parameter],
        words: Iterable[str],
        *,
        until_operand: bool = False,
    ) -> None:
        self._program, self._parameters = program, parameters
        self._options = {flag: each for each in parameters for flag in each.flags}
        self.given: dict[str, list[str]] = {}
        self.operands: list[str] = []
        rest = iter(words)
        for word in rest:
            if word == "--":
                self.operands += rest
            elif word.startswith("-") and word != "-":
                self._take_option(word, rest)
            else:
                self.operands += [word, *rest] if until_operand else [word]

    def values(self) -> dict[str, Any]:
        """By the name of each parameter."""
        values, left = {}, self.operands
        for each in self._parameters:
            texts = self.given.get(each.name, [])
            if not each.flags:
                texts, left = (left, []) if each.is_list else (left[:1], left[1:])
            values[each.name] = self._value(each, texts)
        if left:
            raise self._mistake("extra", words=left)
        return values

    def _take_option(self, word: str, rest: Iterator[str]) -> None:
        flag, attached = word[:2], word[2:] or None
        if flag == "--":
            flag, equals, after = word.partition("=")
            attached = after if equals else None
        if not (option := self._options.get(flag)):
            hint = did_you_mean(nearest(word.partition("=")[0], self._options))
            raise self._mistake("option", hint, name=word.partition("=")[0])
        if option.kind is bool and attached is not None:
            raise self._mistake("flag", name=flag)
        text = "" if option.kind is bool else next(rest, None) if attached is None else attached
        if text is None:
            raise self._mistake("no_value", name=flag)
        self.given.setdefault(option.name, []).append(text)

    def _value(self, parameter: Parameter, texts: list[str]) -> Any:
        if not texts and parameter.default is REQUIRED:
            missing = "missing_option" if parameter.flags else "missing_argument"
            raise self._mistake(missing, name=parameter.spelling)
        if not texts:
            return parameter.default
        if parameter.is_list:
            are_files = parameter.kind is Path and not parameter.flags
            return [self._read(parameter, n) for n in (_expanded(texts) if are_files else texts)]
        if len(distinct := list(dict.fromkeys(texts))) > 1 and parameter.name != "lang":
            raise mistake("commands.usage.repeated", name=parameter.flags[-1], values=distinct)
        return parameter.kind is bool or self._read(parameter, texts[-1])

    def _read(self, parameter: Parameter, text: str) -> Any:
        low, high = parameter.given.min, parameter.given.max
        try:
            value = parameter.kind(text)
        except ValueError:
            pass
        else:
            is_in_range = (low is None or value >= low) and (high is None or value <= high)
            if is_in_range and (not parameter.choices or value in parameter.choices):
                return value
        raise self._mistake("value", name=parameter.flags[0], value=text, wanted=_wanted(parameter))

    def _mistake(self, kind: str, hint: str | None = None, **values: Any) -> ModelError:
        hint = hint or say("commands.see_help", command=self._program)
        return mistake(f"commands.usage.{kind}", hint=hint, **values)


def _wanted(option: Parameter) -> str:
    low, high = option.given.min, option.given.max
    if option.choices:
        return say("commands.wanted.choice", choices=option.choices)
    if high is not None:
        return say("commands.wanted.between", low=low, high=high)
    if low is not None:
        return say("commands.wanted.at_least", low=low)
    return say(f"commands.wanted.{'whole' if option.kind is int else 'number'}")


def _expanded(paths: Iterable[str]) -> Iterator[str]:
    """`cmd` and PowerShell leave `*` and `?` to the program. A `[` is only ever itself."""
    for path in paths:
        if not {"*", "?"} & set(path) or os.path.lexists(path):
            yield path
        elif found := _matching(path):
            yield from found
        else:
            raise mistake("files.unreadable-file.pattern", pattern=path)


def _matching(pattern: str) -> list[str]:
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207

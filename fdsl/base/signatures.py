"""Registries of typed functions: probability laws and assessment methods.

Argument checks, hints, editor completion and the manual's reference all read the one signature:

- `float`, or one of the annotated numbers below, takes a number. `Rate`, `Time` and any other
  with a `Dimension` take one with a unit, which the function gets in hours;
- `Sequence[...]` of one of those takes a list of numbers;
- `Literal["a", "b"]` takes one of those bare words;
- any other class takes a `data` or `assess` name whose value is an instance of it. Its
  `kind_key` is the catalogue's key for what it is called.

Parameters before the `*` may also be given by position.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, wraps
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NamedTuple,
    ParamSpec,
    TypeVar,
    Union,
    get_args,
    get_origin,
    get_type_hints,
)

from fdsl.base.numerals import compared
from fdsl.base.units import PURE, RATE, TIME
from fdsl.base.wording import message_and_hint, say


class Domain(NamedTuple):
    """The numbers that a parameter accepts. `name` is its key in the catalogue."""

    name: str
    contains: Callable[[float], bool]
    whole: bool = False

    @property
    def description(self) -> str:
        return say(f"laws.domain.{self.name}")


class Dimension(NamedTuple):
    """The power of time that a parameter takes. One that states none takes a pure number.

    A `relative` power is that of the function's result, as with the mean of a distribution.
    """

    power: int
    relative: bool = False


LIKE_RESULT = Dimension(1, relative=True)
FINITE = Domain("finite", math.isfinite)
Positive = Annotated[float, Domain("positive", lambda x: 0 < x < math.inf)]
NonNegative = Annotated[float, Domain("non-negative", lambda x: 0 <= x < math.inf)]
Probability = Annotated[float, Domain("probability", lambda x: 0 <= x <= 1)]
Level = Annotated[float, Domain("level", lambda x: 0 < x < 1)]
Count = Annotated[int, Domain("count", lambda x: 0 <= x <= 2**53 and x == int(x), True)]
Switch = Annotated[bool, Domain("switch", lambda x: x in (0, 1), True)]
Rate = Annotated[NonNegative, Dimension(RATE)]
Time = Annotated[NonNegative, Dimension(TIME)]
PositiveTime = Annotated[Positive, Dimension(TIME)]

SCHEDULE = "schedule"
"""Marks a law's parameter, as in `Annotated[Positive, SCHEDULE]`, that says when things are done.

It keeps its stated value while a time runs, even if it is written from that time.
"""


def said_or(key: str, otherwise: str) -> str:
    """The catalogue's phrase, or `otherwise` for a function that has no words there yet."""
    try:
        return say(key)
    except KeyError:
        return otherwise


class Refusal(ValueError):
    """A function will not work on these arguments. `argument` is the one at fault, if any is."""

    def __init__(self, argument: str | None, message: str, hint: str | None = None) -> None:
        super().__init__(f"{message} ({hint})" if hint else message)
        self.argument = argument
        self.message = message
        self.hint = hint

    @classmethod
    def of(cls, key: str, argument: str | None, /, **values: object) -> Refusal:
        """With the message and the hint that the catalogue has under `key`."""
        return cls(argument, *message_and_hint(key, values))


class Parameter(NamedTuple):
    name: str
    kind: Literal["number", "numbers", "choice", "object"]
    required: bool
    default: Any
    positional: bool
    domain: Domain = FINITE
    choices: tuple[str, ...] = ()
    classes: tuple[type, ...] = ()
    dimension: Dimension = Dimension(PURE)
    schedule: bool = False

    @property
    def wanted(self) -> str:
        """What a parameter of the kind `object` takes, as a phrase."""
        kinds = [say(c.kind_key) if hasattr(c, "kind_key") else c.__name__ for c in self.classes]
        return say("laws.word.any_of", kinds=kinds)

    def checked(self, value: Any) -> Any:
        """The value as the function wants it, or a `Refusal`."""
        name = self.name
        if value is None and not self.required and self.default is None:
            return None
        if self.kind == "number":
            return self._checked_number(value)
        if self.kind == "numbers":
            return tuple(map(self._checked_number, value))
        if self.kind == "choice" and value not in self.choices:
            raise Refusal.of(
                "laws.bad-argument.not-a-choice", name, name=name, value=value, choices=self.choices
            )
        if self.kind == "object" and not isinstance(value, self.classes):
            raise Refusal.of("laws.bad-argument.wrong-object", name, name=name, wanted=self.wanted)
        return value

    def _checked_number(self, value: float) -> float:
        if self.domain.whole:  # 1.1 * 100 is a hair over 110.
            value = value if value % 1 == 0 else compared(value)
        if not self.domain.contains(value):
            name, domain = self.name, self.domain.description
            raise Refusal.of(
                "laws.bad-argument.outside-domain", name, name=name, domain=domain, value=value
            )
        return int(value) if self.domain.whole else float(value)


class Signature:
    """A registered function. `function` is the bare one, which checks no argument."""

    def __init__(self, function: Callable[..., Any], summary_key: str) -> None:
        self.function = function
        self.name = function.__name__.rstrip("_")
        self._summary_key = summary_key.format(self.name)

    @property
    def summary(self) -> str:
        """One sentence for the editor, as a phrase."""
        return said_or(self._summary_key, (self.function.__doc__ or "").strip().partition("\n")[0])

    @cached_property
    def dimension(self) -> int:
        """That of its result, where no parameter is relative: `Annotated[…, Dimension(RATE)]`."""
        result = get_type_hints(self.function, include_extras=True).get("return")
        return next((m.power for m in get_args(result) if isinstance(m, Dimension)), PURE)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        from inspect import signature

        hints = get_type_hints(self.function, include_extras=True)
        declared = signature(self.function).parameters
        return {name: _parameter(each, hints[name]) for name, each in declared.items()}

    def call(self, arguments: Mapping[str, Any]) -> Any:
        """Check each argument against its type, then call."""
        for name in arguments:
            if name not in self.parameters:
                raise TypeError(f"{self.name}() has no argument {name!r}")
        checked = {name: self.parameters[name].checked(v) for name, v in arguments.items()}
        return self.function(**checked)

    def __str__(self) -> str:
        return f"{self.name}({', '.join(map(_usage, self.parameters.values()))})"


def _usage(parameter: Parameter) -> str:
    if parameter.required:
        return parameter.name
    if parameter.default is None:
        return f"[{parameter.name}]"
    default = parameter.default
    return f"{parameter.name} = {str(default).lower() if isinstance(default, bool) else default}"


def _parameter(declared: Any, hint: Any) -> Parameter:
    required = declared.default is declared.empty
    positional = declared.kind is not declared.KEYWORD_ONLY
    default = None if required else declared.default
    return _describe(Parameter(declared.name, "number", required, default, positional), hint)


def _describe(parameter: Parameter, hint: Any) -> Parameter:
    options = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    options = tuple(option for option in options if option is not NoneType)
    first = options[0]
    if get_origin(first) is Literal:
        return parameter._replace(kind="choice", choices=get_args(first))
    if get_origin(first) is Sequence:
        return _describe(parameter, get_args(first)[0])._replace(kind="numbers")
    if get_origin(first) is Annotated:
        for mark in get_args(first)[1:]:
            if isinstance(mark, Dimension):
                parameter = parameter._replace(dimension=mark)
            elif isinstance(mark, Domain):
                parameter = parameter._replace(domain=mark)
            elif mark == SCHEDULE:
                parameter = parameter._replace(schedule=True)
        return parameter
    if first is float:
        return parameter
    return parameter._replace(kind="object", classes=options)


_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Registry(dict[str, Signature]):
    """Functions by their name in the language. `summary_key` has `{}` in the place of a name."""

    def __init__(self, summary_key: str) -> None:
        self.summary_key = summary_key

    def register(self, function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        """Add a function. Calls from Python get the same argument checks as calls from a model."""
        signature = Signature(function, self.summary_key)
        self[signature.name] = signature

        @wraps(function)
        def checked(*by_position: _Arguments.args, **by_name: _Arguments.kwargs) -> _Result:
            names = [name for name, each in signature.parameters.items() if each.positional]
            if len(by_position) > len(names) or by_name.keys() & names[: len(by_position)]:
                raise TypeError(f"the arguments do not fit {signature}")
            result: _Result = signature.call(dict(zip(names, by_position, strict=False)) | by_name)
            return result

        return checked

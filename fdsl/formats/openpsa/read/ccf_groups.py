"""MEF's common-cause groups as a call of one of our four models."""

from __future__ import annotations

from fdsl.base.diagnostics import Diagnostic, mistake, warning
from fdsl.formats.openpsa.mef_words import GROUP_MODELS
from fdsl.formats.openpsa.read import literals
from fdsl.formats.openpsa.read.connectives import named
from fdsl.formats.openpsa.read.declarations import Declaration
from fdsl.formats.openpsa.read.mef_expressions import Expressions
from fdsl.formats.openpsa.read.schema import check, choice, listed, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.nodes import Argument, Call, Expression, ListOf, Name, Number


def group_parts(group: Declaration, content: list[Element]) -> tuple[Element, list[Element]]:
    """The expression of a member's probability, and the `factor` elements."""
    parts: dict[str, list[Element]] = {"members": [], "distribution": [], "factor": []}
    for part in content:
        if part.tag == "factors":
            parts["factor"] += listed(part, "factor")
        elif part.tag in parts:
            check(part)
            parts[part.tag].append(part)
        else:
            raise unexpected(part, "directly", group.element.tag)
    name, span = group.name, group.element.span
    for tag, found in parts.items():
        if not found:
            raise mistake("openpsa.invalid-mef.no_part", span, name=name, tag=tag)
        if len(found) > 1 and tag != "factor":
            raise mistake("openpsa.invalid-mef.second_part", found[1].span, name=name, tag=tag)
    return parts["distribution"][0].children[0], parts["factor"]


def group_model(
    group: Declaration,
    factors: list[Element],
    expressions: Expressions,
    diagnostics: list[Diagnostic],
) -> Call:
    model = GROUP_MODELS[choice(group.element, "model", GROUP_MODELS) or ""]
    span, size = group.element.span, len(group.members)
    if size < 2:
        raise mistake("openpsa.invalid-mef.members", span, name=group.name)
    lowest = 2 if model in ("beta_factor", "mgl") else 1
    by_level = {
        level: expressions.read(factor.children[0], group.container.path)
        for level, factor in _by_level(factors, lowest, size).items()
    }
    if model != "beta_factor":
        given = named("factors", _in_order(group, by_level, lowest, diagnostics))
    elif len(factors) == 1:
        given = named("beta", *by_level.values())
    else:
        raise mistake("openpsa.invalid-mef.beta", factors[1].span)
    names = tuple(Name((each.flat,), each.element.span_of("name")) for each in group.members)
    return Call(Name((model,), span), (Argument(None, ListOf(names, span), span), given), span)


def _by_level(factors: list[Element], lowest: int, size: int) -> dict[int, Element]:
    """A factor that states no level has the one after its predecessor's."""
    by_level: dict[int, Element] = {}
    level = lowest - 1
    for factor in factors:
        stated = "level" in factor.attributes
        level = int(literals.count(factor, "level").value) if stated else level + 1
        if not lowest <= level <= size:
            raise mistake(
                "openpsa.invalid-mef.level", factor.span, level=level, low=lowest, high=size
            )
        if by_level.setdefault(level, factor) is not factor:
            raise mistake("openpsa.invalid-mef.second_factor", factor.span, level=level)
    return by_level


def _in_order(
    group: Declaration, by_level: dict[int, Expression], lowest: int, diagnostics: list[Diagnostic]
) -> ListOf:
    """The highest levels may be left out, as in SCRAM: so many never fail together."""
    span, highest, size = group.element.span, max(by_level), len(group.members)
    for level in range(lowest, highest):
        if level not in by_level:
            raise mistake("openpsa.invalid-mef.no_factor", span, name=group.name, level=level)
    if highest < size:
        diagnostics.append(
            warning(
                "openpsa.assumed-value", span, subject=group.flat, group=group.name, level=highest
            )
        )
    zero = Number(0.0, "0", span)
    return ListOf(tuple(by_level.get(level, zero) for level in range(lowest, size + 1)), span)

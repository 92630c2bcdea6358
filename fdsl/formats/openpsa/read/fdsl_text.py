"""Open-PSA files as the text of a model, with what the language lacks kept in comments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from textwrap import TextWrapper

from fdsl.base.diagnostics import Diagnostic, ModelError, Span, has_errors, warning
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.formats.openpsa.read.declarations import Container, Declaration, Description, described
from fdsl.formats.openpsa.read.nesting import nested
from fdsl.formats.openpsa.read.translation import read_document
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.syntax.formatter import format_statements
from fdsl.syntax.nodes import Definition

_wrap = TextWrapper(96, break_long_words=False, break_on_hyphens=False).wrap
_HEADINGS = {
    "opsa-mef": "model",
    "open-psa": "model",
    "define-fault-tree": "tree",
    "define-component": "component",
}


def as_text(files: Sequence[str], sources: Sources) -> tuple[str, list[Diagnostic]]:
    """The text, and a warning for what is now only a comment. Raises ModelError."""
    statements, diagnostics, outline, layer = read_document(files, sources)
    if has_errors(diagnostics):
        raise ModelError(diagnostics)
    top_level = nested([each for each in statements if isinstance(each, Definition)])
    names = {
        each.name.span: each.name
        for outer in top_level
        for each in (outer, *outer.body)
        if isinstance(each, Definition)
    }
    above, remaining = _comments(outline)
    told = [part for each in layer for part in (each, *each.children) if "name" in part.attributes]
    foreign = [(each, _attributes(described(each)[0])) for each in told]
    remarks = [text for each in layer for text in _comments_within(each)]
    remarks += [f"{each.attributes['name']}: {line}" for each, lines in foreign for line in lines]
    if first := next((each.name.span for each in top_level if each.kind == "event_tree"), None):
        above[first] = _wrapped(remarks)
    else:
        remaining += _wrapped(remarks)
    text = format_statements(top_level, {names[span]: lines for span, lines in above.items()})
    if closing := [line for line in remaining if line]:
        text += "\n" * bool(text) + "".join(f"# {line}\n" for line in closing)
    spans = [each.element.span for each in outline if _attributes(each.description)]
    spans += [each.span for each, lines in foreign if lines]
    return text, [
        warning("openpsa.not-converted.attributes", first, count=len(spans)) for first in spans[:1]
    ]


def _comments(
    outline: Sequence[Declaration | Container],
) -> tuple[dict[Span, list[str]], list[str]]:
    """The lines above each definition, by the place of its name, and those that none follows."""
    above: dict[Span, list[str]] = {}
    waiting: list[str] = []
    for item in outline:
        if isinstance(item, Container):
            waiting += _heading(item)
        elif item.kind != "member":
            waiting += _wrapped([*_comments_within(item.element), *_attributes(item.description)])
            first = item.members[0] if item.members else item
            if waiting:
                above[first.element.span_of("name")], waiting = waiting, []
    return above, waiting


def _heading(container: Container) -> list[str]:
    element, path, _, description = container
    name = ".".join(path) or element.attributes.get("name", "")
    label = description.label.value if description.label else ""
    title = ": ".join(filter(None, (name, label)))
    kind = _HEADINGS.get(element.tag, "data")
    lines = [say(f"openpsa.heading.{kind}", title=title)] if title else []
    own = [child for child in element.children if child.tag in ("label", "attributes")]
    comments = [*element.comments, *(text for part in own for text in _comments_within(part))]
    return ["", *_wrapped([*comments, *lines, *_attributes(description)])]


def _attributes(description: Description) -> list[str]:
    """Those of other tools, but for any that the statement itself now says."""
    said = {("flavor", "undeveloped")}
    if "kind" in description.ours:
        said.add(("flavor", "conditional"))
    return [f"{name} = {value}" for name, value in description.others if (name, value) not in said]


def _comments_within(element: Element) -> Iterator[str]:
    yield from element.comments
    for child in element.children:
        yield from _comments_within(child)


def _wrapped(texts: list[str]) -> list[str]:
    return [part for text in texts for line in text.splitlines() for part in _wrap(line.strip())]

"""XML bytes to elements that know their place. No entity is expanded and nothing is fetched.

The standard library's expat loads in a twentieth of the time of lxml, and it gives columns.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pyexpat import ErrorString, ExpatError, ParserCreate

from fdsl.base import limits
from fdsl.base.decoding import decode, encoding_of
from fdsl.base.diagnostics import ModelError, Span, mistake

_DECLARATION = re.compile(r"\s*<\?xml\s[^<>]*\?>")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^<>]*encoding\s*=\s*["']([\w.-]{1,40})["']""")
# Files that say GB2312 or GBK often hold characters of the larger set, which contains both.
_SUPERSETS = {
    **dict.fromkeys(("gb2312", "gbk"), "gb18030"),
    **dict.fromkeys(("iso-8859-1", "windows-1252"), "cp1252"),
    "big5": "cp950",
    "shift_jis": "cp932",
}
# The root, a fault tree and a definition stand above a formula.
_DEPTH = limits.NESTING + 3
_ATTRIBUTE_REACH = 200
_FAULTS = {
    **dict.fromkeys(("mismatched tag", "no element found"), "unclosed"),
    "not well-formed (invalid token)": "token",
    "undefined entity": "entity",
    "duplicate attribute": "attribute",
    "junk after document element": "after",
}


@dataclass(slots=True, eq=False, repr=False)
class Element:
    """`line` and `column` are those of the `<`, in `lines`, the text of the whole file.

    `comments` are those just before the element; the root also has those that nothing follows.
    """

    tag: str
    attributes: dict[str, str]
    file: str
    lines: list[str]
    line: int
    column: int
    children: list[Element] = field(default_factory=list)
    text: str = ""
    comments: Sequence[str] = ()

    @property
    def span(self) -> Span:
        """The element's name in its opening tag."""
        start = self.column + 1
        return Span(self.file, self.line, start, self.line, start + len(self.tag))

    def span_of(self, attribute: str) -> Span:
        """An attribute's value, if it stands plainly on the element's first line."""
        value = self.attributes[attribute]
        line, size = self.line, len(value)
        text, reach = self.lines[line - 1], self.column + size + _ATTRIBUTE_REACH
        found = text.find(f'{attribute}="{value}"', self.column, reach)
        if found < 0 and (found := text.find(f"{attribute}='{value}'", self.column, reach)) < 0:
            return self.span
        start = found + len(attribute) + 3
        return Span(self.file, line, start, line, start + size)


def parse_xml(content: bytes, file: str) -> Element:
    """The root element. Raises ModelError if the file is not well-formed, plain XML."""
    return _Builder(_without_declaration(_decode_xml(content, file)), file).build()


def _decode_xml(content: bytes, file: str) -> str:
    """Like any text, but in the encoding that the file declares, where the bytes bear that out."""
    if encoding := _legacy_encoding(content):
        with suppress(LookupError, ValueError):
            content = content.decode(encoding).encode("utf-8-sig")
    return decode(content, file)


def _legacy_encoding(content: bytes) -> str | None:
    """An editor may save in another encoding, and leave the declaration as it was."""
    declared = _DECLARED_ENCODING.match(content)
    name = declared[1].decode("ascii").lower() if declared else "utf-8"
    if name.startswith(("utf", "unicode", "raw", "idna", "puny")):
        return None
    name = _SUPERSETS.get(name, name)
    found = encoding_of(content, name)
    if found.codec == "utf-8" and found.is_sure and not content.isascii():
        # A few Chinese characters can also be UTF-8, but then seldom of three bytes.
        is_chinese = name in ("gb18030", "cp950") and not re.search(rb"[\xe0-\xf4]", content)
        return name if is_chinese and not re.search(rb"[\xc2\xc3]", content) else None
    return None if name in _SUPERSETS.values() and found.codec != name else name


def _without_declaration(text: str) -> str:
    """The declaration has done its work. Blanking it keeps every place and forgives a late one."""
    found = _DECLARATION.match(text)
    return re.sub(".", " ", found[0]) + text[found.end() :] if found else text


class _Builder:
    def __init__(self, text: str, file: str) -> None:
        self.text = text
        self.file = file
        self.lines = text.split("\n")
        self.open = [Element("", {}, file, self.lines, 1, 1)]
        self.comments: list[str] = []
        self.has_declarations = False
        self.parser = ParserCreate()
        self.parser.buffer_text = True
        self.parser.buffer_size = max(len(text), 1024)
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
        self.parser.CommentHandler = self.comment
        self.parser.StartDoctypeDeclHandler = self.start_doctype
        self.parser.EndDoctypeDeclHandler = self.end_doctype
        self.parser.EntityDeclHandler = self.entity

    def build(self) -> Element:
        try:
            self.parser.Parse(self.text, True)
        except ExpatError as fault:
            raise self.malformed(fault) from fault
        root = self.open[0].children[0]
        root.comments = (*root.comments, *self.comments)
        return root

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        line, column = self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber + 1
        element = Element(tag, attributes, self.file, self.lines, line, column)
        if len(self.open) > _DEPTH:
            raise mistake("openpsa.limit", element.span, tag=tag, levels=limits.NESTING)
        if self.comments:
            element.comments, self.comments = self.comments, []
        self.open[-1].children.append(element)
        self.open.append(element)

    def end(self, _tag: str) -> None:
        self.open.pop()

    def characters(self, text: str) -> None:
        element = self.open[-1]
        if element.tag == "label":
            element.text += text
        elif not (element.text or text.isspace()):  # It will be refused; one piece is enough.
            element.text = text

    def comment(self, text: str) -> None:
        """One that follows an element on its line is about that element."""
        siblings = self.open[-1].children
        last = siblings[-1] if siblings else self.open[-1]
        if last.tag and not last.comments and last.line == self.parser.CurrentLineNumber:
            last.comments = (text,)
        else:
            self.comments.append(text)

    def start_doctype(self, _root: str, system: str | None, _id: str | None, subset: int) -> None:
        self.has_declarations = bool(subset)
        if system is not None:
            raise mistake("openpsa.unsupported.system", self.here(), name=system)

    def end_doctype(self) -> None:
        if self.has_declarations:
            raise mistake("openpsa.unsupported.declarations", self.here())

    def entity(self, name: str, _is_parameter: int, value: str | None, *_ids: str | None) -> None:
        kind = "external_entity" if value is None else "entity"
        raise mistake(f"openpsa.unsupported.{kind}", self.here(), name=name)

    def here(self) -> Span:
        return self.point(self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber)

    def malformed(self, fault: ExpatError) -> ModelError:
        inside, span = self.open[-1], self.point(fault.lineno, fault.offset)
        variant = _FAULTS.get(ErrorString(fault.code), "other")
        if not inside.tag and not inside.children:
            variant = "start"
        key, cause = f"openpsa.xml-syntax.{variant}", ErrorString(fault.code)
        return mistake(key, span, cause=cause, tag=inside.tag, line=inside.line)

    def point(self, line: int, offset: int) -> Span:
        return Span(self.file, line, offset + 1, line, offset + 2)

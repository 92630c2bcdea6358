"""The styles and list numbers of a report. A template's own style of the same name is kept."""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import count
from pathlib import Path

from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.numbering import NumberingPart

from fdsl.report.drawing.markup import escaped
from fdsl.report.writers.paper.elements import INDENT
from fdsl.report.writers.word.word_xml import TWIPS, Xml, parsed, value

_LEVELS = range(9)
_DEFAULT_PARAGRAPH = (
    "w:style[@w:type = 'paragraph'][@w:default = 1 or @w:default = 'true']/@w:styleId"
)
# Word saves its own styles under their English names, but other programs may not.
_IN_ENGLISH = {
    "正文": "normal",
    "正文文本": "body text",
    "标题": "heading",
    "目录": "toc",
    "题注": "caption",
    "列出段落": "list paragraph",
    "列表段落": "list paragraph",
    "引用": "quote",
    "超链接": "hyperlink",
}


def house_styles() -> Xml:
    return parse_xml((Path(__file__).parent / "styles.xml").read_bytes())


class Styles:
    """Gives the file's id for the style that has this id in `styles.xml`.

    Styles are matched by name, as Word in Chinese gives them ids such as `1` and `a3`.
    """

    def __init__(self, file: WordFile) -> None:
        self._styles = file.styles.element
        self._ids: dict[str, str] = {}
        self._numbering = _numbering(file)
        present = {_key(each): each.styleId for each in self._styles.style_lst if each.styleId}
        for usual in self._styles.xpath(_DEFAULT_PARAGRAPH):
            present["paragraph", "normal"] = str(usual)
        ids = {str(each.styleId).casefold() for each in self._styles.style_lst}
        names = {str(each.name_val).casefold() for each in self._styles.style_lst}
        for style in house_styles().style_lst:
            ours, key = style.styleId, _key(style)
            if key not in present:
                present[key] = style.styleId = _unused(ours, ids)
                style.name_val = _unused(style.name_val, names)
                for related in style.xpath("w:basedOn | w:next"):
                    related.set(qn("w:val"), self._ids.get(related.get(qn("w:val")), ours))
                self._styles.append(style)
            self._ids[ours] = present[key]
        self.heading_lists = self._heading_lists()

    def __getitem__(self, ours: str) -> str:
        return escaped(self._ids[ours])

    def _heading_lists(self) -> dict[int, int]:
        """The list that numbers each level of heading, where its style does not.

        A template's list for the first level serves for the others, if it counts them as 1.1.
        """
        styles = {x: self._styles.get_by_id(self._ids[f"Heading{x}"]) for x in range(1, 7)}
        own = {x: style.xpath("w:pPr/w:numPr/w:numId/@w:val[. > 0]") for x, style in styles.items()}
        if not own[1]:
            marks = (".".join(f"%{x + 1}" for x in range(level + 1)) for level in _LEVELS)
            indents = ((540 + 80 * level,) * 2 for level in _LEVELS)
            return dict.fromkeys(own, self._list("decimal", marks, indents))
        number = int(float(own[1][0]))
        form = f"w:abstractNum[@w:abstractNumId = ../w:num[@w:numId = {number}]/w:abstractNumId/@*]"
        dotted = self._numbering.xpath(f"{form}/w:lvl[contains(w:lvlText/@w:val, '%1.%2')]/@w:ilvl")
        return {level: number for level in own if not own[level] and str(level - 1) in dotted}

    def new_list(self, start: int | None) -> int:
        """The id of a list that is numbered from `start`, or has bullets."""
        indents = ((INDENT * TWIPS * (level + 1), INDENT * TWIPS) for level in _LEVELS)
        if start is None:
            return self._list("bullet", ("•–"[level % 2] for level in _LEVELS), indents)
        return self._list("decimal", (f"%{level + 1}." for level in _LEVELS), indents, start)

    def _list(
        self, kind: str, marks: Iterable[str], indents: Iterable[tuple[int, ...]], start: int = 1
    ) -> int:
        levels = "".join(
            f'<w:lvl w:ilvl="{level}">{value("start", start)}{value("numFmt", kind)}'
            f"{value('lvlText', mark)}{value('lvlJc', 'left')}"
            f'<w:pPr><w:ind w:left="{left}" w:hanging="{hanging}"/></w:pPr></w:lvl>'
            for level, mark, (left, hanging) in zip(_LEVELS, marks, indents, strict=True)
        )
        number = 1 + max(map(int, self._numbering.xpath("*/@w:abstractNumId")), default=0)
        [form] = parsed(
            f'<w:abstractNum w:abstractNumId="{number}">'
            f"{value('multiLevelType', 'multilevel')}{levels}</w:abstractNum>"
        )
        self._numbering.insert_element_before(form, "w:num", "w:numIdMacAtCleanup")
        return int(self._numbering.add_num(number).numId)


def _key(style: Xml) -> tuple[str, str]:
    """Its kind and its English name. A paragraph cannot take a style that is for characters."""
    name = str(style.name_val).casefold()
    word = name.rstrip(" 0123456789")
    english = f"{_IN_ENGLISH[word]} {name[len(word) :].strip()}" if word in _IN_ENGLISH else name
    return style.get(qn("w:type"), "paragraph"), "title" if name == "标题" else english.strip()


def _unused(wanted: str, taken: Container[str]) -> str:
    names = (f"{wanted}{number or ''}" for number in count())
    return next(each for each in names if each.casefold() not in taken)


def _numbering(file: WordFile) -> Xml:
    """python-docx cannot make this part, which a file without lists does not have."""
    try:
        return file.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING).element  # type: ignore[attr-defined]
    except KeyError:
        empty = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        name, package = PackURI("/word/numbering.xml"), file.part.package
        part = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, empty, package)
        file.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
        return empty

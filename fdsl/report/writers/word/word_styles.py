"""The styles and list numbers of a report. A template's own style of the same name is kept."""

from __future__ import annotations

from collections.abc import Iterable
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
        present = {_name(each): each.styleId for each in self._styles.style_lst}
        taken = set(present.values())
        for style in house_styles().style_lst:
            ours = style.styleId
            if _name(style) not in present:
                ids = (f"{ours}{number or ''}" for number in count())
                present[_name(style)] = style.styleId = next(x for x in ids if x not in taken)
                for related in style.xpath("w:basedOn | w:next"):
                    related.set(qn("w:val"), self._ids.get(related.get(qn("w:val")), ours))
                self._styles.append(style)
            self._ids[ours] = present[_name(style)]
        self._number_headings()

    def __getitem__(self, ours: str) -> str:
        return escaped(self._ids[ours])

    def _number_headings(self) -> None:
        """A template that numbers its first level of heading is trusted with the others."""
        styles = [self._styles.get_by_id(self._ids[f"Heading{level}"]) for level in (1, 2, 3)]
        self.heading_list = None
        if not styles[0].xpath("w:pPr/w:numPr/w:numId[@w:val != '0']"):
            marks = (".".join(f"%{x + 1}" for x in range(level + 1)) for level in _LEVELS)
            indents = ((540 + 80 * level,) * 2 for level in _LEVELS)
            self.heading_list = self._list("decimal", marks, indents)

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


def _name(style: Xml) -> str:
    return str(style.name_val).casefold()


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

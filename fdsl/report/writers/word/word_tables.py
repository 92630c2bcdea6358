"""A grid as a Word table, whose head is repeated on every page."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.base.monitor import checkpoint
from fdsl.report.writers.paper.elements import GAP, TABLE_TYPE, Cell, Grid, may_split
from fdsl.report.writers.word.runs import Runs
from fdsl.report.writers.word.word_styles import Styles
from fdsl.report.writers.word.word_xml import TWIPS, paragraph, value

_WASHES = {"pass": "E6F4EA", "fail": "FDEBE9", "caution": "FDF2DC", "neutral": "F4F6F8"}
_RULE_ABOVE = '<w:tcBorders><w:top w:val="single" w:sz="6" w:color="58636F"/></w:tcBorders>'
_ROOM_TO_SIGN = value("trHeight", 560)


def table(grid: Grid, runs: Runs, styles: Styles, indent: float) -> str:
    widths = [round(each * TWIPS) for each in grid.widths]
    size = "" if grid.type_size == TABLE_TYPE else value("sz", round(2 * grid.type_size))
    rows, is_short = grid.all_rows, grid.is_short

    def row(index: int, cells: Sequence[Cell]) -> str:
        checkpoint()
        is_head, from_end = cells is grid.head, len(rows) - index
        stays = grid.leads if from_end == 1 else is_short or from_end <= len(grid.foot) + 1
        style = styles["TableHead" if is_head else "TableText"]
        written, column = [], 0
        for cell in cells:
            around = f'<w:tcW w:w="{sum(widths[column : column + cell.span])}" w:type="dxa"/>'
            around += value("gridSpan", cell.span) if cell.span > 1 else ""
            around += _RULE_ABOVE if from_end == len(grid.foot) else ""
            around += f'<w:shd w:val="clear" w:fill="{_WASHES[cell.tone]}"/>' if cell.tone else ""
            if is_head or grid.look == "form":
                around += value("vAlign", "bottom" if is_head else "center")
            inside = "<w:keepNext/>" if stays else ""
            inside += f'<w:ind w:left="{GAP * TWIPS}"/>' if column in grid.set_apart else ""
            inside += "" if cell.align == "left" else f'<w:jc w:val="{cell.align}"/>'
            words = paragraph(style, runs(cell.content, size), inside)
            written.append(f"<w:tc><w:tcPr>{around}</w:tcPr>{words}</w:tc>")
            column += cell.span
        traits = "" if may_split(cells) else "<w:cantSplit/>"
        traits += "<w:tblHeader/>" if is_head else _ROOM_TO_SIGN if grid.look == "form" else ""
        return f"<w:tr><w:trPr>{traits}</w:trPr>{''.join(written)}</w:tr>"

    columns = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    look = 'w:val="0620" w:firstRow="1"' if grid.head else 'w:val="0600" w:firstRow="0"'
    return (
        f"<w:tbl><w:tblPr>{value('tblStyle', styles[f'Table{grid.look.title()}'])}"
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblInd w:w="{round(indent * TWIPS)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f"<w:tblLook {look}/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>"
        f"{''.join(map(row, range(len(rows)), rows))}</w:tbl>"
    )

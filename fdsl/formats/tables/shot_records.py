"""Go/no-go test data in a table: one row a level, or one row a shot."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fdsl.assess.record import Row, runs_backwards
from fdsl.base.diagnostics import ModelError
from fdsl.base.receipts import Receipt
from fdsl.base.wording import say
from fdsl.formats.tables import row_marks, shot_doubts
from fdsl.formats.tables.cells import Cell, Line
from fdsl.formats.tables.headers import UNIT_HEADINGS, Layout, folded, is_near, means, split_unit
from fdsl.formats.tables.outcomes import OutcomeReader, check_legend, check_note, known_outcome
from fdsl.formats.tables.table import Table, is_total
from fdsl.formats.tables.xlsx_styles import shown_beside

LAYOUT = Layout(
    "shots",
    {
        "stimulus": ("stimuli", "stimuluslevel", "刺激量", "刺激", "刺激水平"),
        "trials": (
            *("shots", "numberoftrials", "nooftrials"),
            *("试验数", "试验数量", "试验次数", "试验发数", "试验量"),
        ),
        "responses": (
            *("fires", "gos", "numberofresponses", "noofresponses"),
            *("发火数", "发火数量", "发火次数", "响应数", "爆炸数"),
        ),
        "non_responses": (
            *("nonresponse", "nofires", "nofire", "nogos", "nogo", "misfires"),
            *("不发火数", "未发火数", "瞎火数", "不响应数", "不发火", "未发火"),
        ),
        "response": (
            *("outcome", "result", "go", "fired"),
            *("结果", "试验结果", "发火", "是否发火", "发火情况", "响应"),
        ),
        "group_column": ("group", "组", "组别", "组号", "分组"),
    },
    needed=(("stimulus",), ("responses", "response")),
)
OWN_ARGUMENTS = ("group", "go", "unit")

_MOST_SHOTS = 2**53


class RecordReader:
    """Reads the rows of a table that was found with `LAYOUT`."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = _columns_of(table)
        shot_columns = self._columns_but("group_column")
        self._take_units_row(shot_columns)
        table.account.meanings = {column: role for role, column in self._columns.items()}
        table.check_alone()
        self._lines = self._unmarked(table.rows(shot_columns))
        self._settle_response_column()
        table.account.meanings = {column: role for role, column in self._columns.items()}
        self._check_other_headings()
        self._unit_column = self._find_unit_column()
        self._numbers = table.numbers(self._lines, self._columns_but("group_column", "response"))
        self._outcomes = self._outcome_reader()
        self._groups: dict[str, Cell] = {}
        self._is_grouped = "group_column" in self._columns and any(self._texts("group_column"))
        self.unit = self._stimulus_unit()

    def read(self) -> list[Row]:
        """Every row, or a ModelError with every mistake."""
        table = self._table
        found: dict[int, Row] = {}
        for line in self._lines:
            with table.mistakes:
                self._check_is_data(line)
                found.update((line.row, row) for row in self._shots(line))
        table.mistakes.raise_any()
        if "response" in self._columns:
            self._check_single_shots(list(found.values()))
        else:
            labelled = shot_doubts.labelled_rows(table, self._lines, self._columns_but())
            totals = shot_doubts.totals(list(found.values()), labelled)
            cells = [self._cell(self._lines[index], "responses") for index in totals]
            self._lines = table.settled(self._lines, "totals", cells)
            table.mistakes.raise_any()
        return [found[line.row] for line in self._lines]

    def receipt(self, group: str | None) -> Receipt:
        """The account of the rows read, of which only those of `group` count if it is given."""
        account = self._table.account
        if group is not None:
            column = self._columns["group_column"]
            others = (line for line in self._lines if plain_group(line.text(column)) != group)
            account.leave_out(others, "group")
        if self.unit:
            account.note_unit(self._columns["stimulus"], self.unit)
        return self._table.receipt(self._lines)

    def _unmarked(self, lines: list[Line]) -> list[Line]:
        table, sheet = self._table, self._table.sheet
        lines = table.settled(lines, "struck", row_marks.struck(sheet, lines, self._columns_but()))
        lines = table.settled(
            lines, "hidden", row_marks.hidden(sheet, lines, self._columns["stimulus"])
        )
        lines = table.settled(lines, "commented", row_marks.commented(sheet, lines))
        lines = table.settled(lines, "void", shot_doubts.void_cells(table, lines))
        if table.skips("totals"):
            named = (cell for line in lines if (cell := self._word_for_total(line)))
            lines = table.settled(lines, "totals", named)
        table.mistakes.raise_any()
        return lines

    def _check_other_headings(self) -> None:
        """A misspelt `trials` or `group` would be dropped, and the rest would still be read."""
        absent = LAYOUT.roles.keys() - self._table.header.candidates.keys()
        words = {"trials": "trials", "group": "group_column"}
        for column in self._table.free_columns():
            heading = self._table.heading(column)
            word = folded(split_unit(heading.text)[0])
            for meant, role in words.items():
                if role in absent and word != "trial" and is_near(word, meant):
                    raise heading.mistake(
                        "tables.ambiguous-table.near_role",
                        cell=heading.quoted,
                        role=role,
                        column=self._table.reference(column),
                    )

    def _find_unit_column(self) -> int | None:
        """A bare `unit` counts only next to the stimulus: elsewhere it names the item tested."""
        stimulus = self._columns["stimulus"]
        own = folded(split_unit(self._table.heading(stimulus).text)[0])
        for column in self._table.free_columns():
            heading = self._table.heading(column).text
            is_next = column == stimulus + 1 and means(heading, UNIT_HEADINGS)
            is_named = folded(heading) in {own + word for word in UNIT_HEADINGS}
            if (is_next or is_named) and not any(
                line.text(column)[-1:].isdecimal() for line in self._lines
            ):
                self._table.account.meanings[column] = "unit"
                return column
        return None

    def _check_single_shots(self, rows: list[Row]) -> None:
        table = self._table
        if (column := shot_doubts.tally_column(table, self._lines, rows)) is not None:
            heading = table.heading(column)
            raise heading.mistake(
                "tables.ambiguous-table.tally", cell=heading.quoted, column=table.reference(column)
            )
        if "go" not in table.request.arguments and runs_backwards(rows):
            raise self._heading_mistake("tables.ambiguous-table.backwards", "response")

    def _cell(self, line: Line, role: str) -> Cell:
        return self._table.sheet.cell(line, self._columns[role])

    def _texts(self, role: str) -> list[str]:
        return [line.text(self._columns[role]) for line in self._lines]

    def _columns_but(self, *roles: str) -> list[int]:
        return [column for role, column in self._columns.items() if role not in roles]

    def _take_units_row(self, columns: list[int]) -> None:
        lines = self._table.rows(columns)
        cells = [self._table.sheet.cell(line, n) for line in lines[:1] for n in columns]
        outcomes = self._columns.get("response")
        later = set() if outcomes is None else {line.text(outcomes) for line in lines[1:]} - {""}
        if cells and all(_may_be_unit(cell) and cell.text not in later for cell in cells):
            self._table.take_as_units(lines[0])

    def _settle_response_column(self) -> None:
        """Decide whether the rows are counts or single shots, and drop the other's columns."""
        columns, named = self._columns, self._table.request.arguments
        has_total = "trials" in columns or "non_responses" in columns
        if "responses" in columns and not has_total:
            raise self._heading_mistake("tables.missing-column.trials", "responses")
        if "response" not in columns or not has_total:
            return
        texts = self._texts("response")
        has_counts = any(text.isdecimal() and text.lstrip("0") not in ("", "1") for text in texts)
        if has_counts or ("trials" in named if "response" in named else "non_responses" in columns):
            columns["responses"] = columns.pop("response")
        elif "response" in named or set(self._texts("trials")) <= {"1"}:
            columns.pop("trials", None)
            columns.pop("non_responses", None)
        else:
            raise self._heading_mistake("tables.ambiguous-table.counts_or_shots", "response")

    def _heading_mistake(self, key: str, role: str) -> ModelError:
        heading = self._table.heading(self._columns[role])
        return heading.mistake(key, cell=heading.quoted, text=heading.text)

    def _outcome_reader(self) -> OutcomeReader:
        request = self._table.request
        go = request.text("go")
        if "response" not in self._columns:
            if go is not None:
                raise request.mistake("tables.bad-argument.needless_go", "go")
            return OutcomeReader([], None)
        column = self._columns["response"]
        reader = OutcomeReader(self._texts("response"), go)
        if go is None:
            check_legend(self._table.heading(column), self._table.unit(column) or "")
            for cell in self._table.cells_outside(self._lines):
                check_note(cell, cell.text)
        elif not reader.has_go:
            raise request.mistake("tables.bad-argument.absent_go", "go", go=go)
        return reader

    def _stimulus_unit(self) -> str | None:
        stated = self._table.request.text("unit")
        headed = self._table.unit(self._columns["stimulus"])
        if stated and headed and stated != headed:
            raise self._table.request.mistake("tables.bad-argument.unit", "unit", unit=headed)
        unit = stated or headed
        for line in self._lines:
            cell = self._cell(line, "stimulus")
            shown = shown_beside(cell.look.number_format) if cell.kind == "number" else ""
            beside = "" if self._unit_column is None else line.text(self._unit_column)
            for written in filter(None, (shown, beside)):
                if written != (unit := unit or written):
                    raise cell.mistake(
                        "tables.ambiguous-table.two_units", cell=cell.quoted, units=[unit, written]
                    )
        return unit

    def _word_for_total(self, line: Line) -> Cell | None:
        columns = sorted({line.first_column, *self._columns.values()})
        return next(
            (self._table.sheet.cell(line, n) for n in columns if is_total(line.text(n))), None
        )

    def _check_is_data(self, line: Line) -> None:
        table, stimulus = self._table, self._columns["stimulus"]
        filled = line.filled_columns()
        if (total := self._word_for_total(line)) and not table.is_kept(line, "totals"):
            raise table.not_data(total, "totals")
        if len(filled) == 1 and not line.text(filled[0])[0].isdigit():
            raise table.not_data(table.sheet.cell(line, filled[0]), "note")
        table.check_row(line, stimulus)

    def _shots(self, line: Line) -> Iterator[Row]:
        """The row, if each of its cells is sound."""
        mistakes = self._table.mistakes
        before, at = len(mistakes.found), self._cell(line, "stimulus")
        with mistakes:
            stimulus = self._stimulus(at)
        with mistakes:
            group = self._group(self._cell(line, "group_column")) if self._is_grouped else None
        if "response" in self._columns:
            trials, responses = 1, self._outcomes.outcome(self._cell(line, "response"))
        else:
            trials, responses = self._counts(line)
        if len(mistakes.found) == before:
            yield Row(stimulus, trials, responses, group, str(at.span))

    def _stimulus(self, cell: Cell) -> float:
        found = self._numbers.quantity(cell)
        if found and not self.unit and (found.suffix == "%" or found.suffix.isalpha()):
            number, unit = found
            raise cell.mistake(
                "tables.ambiguous-table.unit", cell=cell.quoted, number=number, unit=unit
            )
        return self._numbers.number(cell, say("tables.what.stimulus"), self.unit)

    def _counts(self, line: Line) -> tuple[int, int]:
        counts: dict[str, int] = {}
        roles = [role for role in ("trials", "responses", "non_responses") if role in self._columns]
        for role in roles:
            with self._table.mistakes:
                counts[role] = self._count(self._cell(line, role), role)
        if len(counts) < len(roles):
            return 0, 0
        responses, others = counts["responses"], counts.get("non_responses")
        trials = counts.get("trials", responses + (others or 0))
        at = self._cell(line, "responses")
        if responses > trials:
            raise at.mistake("tables.bad-cell.too_many", responses=responses, trials=trials)
        if others is not None and responses + others != trials:
            raise at.mistake(
                "tables.bad-cell.sum", responses=responses, others=others, trials=trials
            )
        return trials, responses

    def _count(self, cell: Cell, role: str) -> int:
        what = say(f"tables.what.{role}")
        if cell.text.endswith(("%", "％")) or self._table.unit(self._columns[role]) in ("%", "％"):
            raise cell.mistake("tables.bad-cell.percentage", what=what, cell=cell.quoted, role=role)
        if cell.kind == "number" and "×" in (shown := shown_beside(cell.look.number_format)):
            raise cell.mistake("tables.ambiguous-table.shown_count", cell=cell.quoted, shown=shown)
        if cell.merged:
            raise cell.mistake("tables.ambiguous-table.merged", what=what)
        count = self._numbers.number(cell, what)
        if not (0 <= count <= _MOST_SHOTS and count.is_integer()):
            raise cell.mistake("tables.bad-cell.not_count", what=what, cell=cell.quoted)
        return int(count)

    def _group(self, cell: Cell) -> str:
        if not cell.sound_text():
            raise cell.mistake("tables.bad-cell.no_group")
        name = plain_group(cell.text)
        first = self._groups.setdefault("".join(name.casefold().split()), cell)
        if plain_group(first.text) != name:
            raise cell.mistake(
                "tables.ambiguous-table.group", cell=cell.quoted, first=first.quoted, row=first.row
            )
        return name


def plain_group(text: str) -> str:
    """A group's name, so that `1`, `01` and `1.0` are one group."""
    try:
        number = float(text)
    except ValueError:
        return text
    is_whole = number.is_integer() and abs(number) < 1e15 and "_" not in text
    return str(int(number)) if is_whole else text


def _columns_of(table: Table) -> dict[str, int]:
    found, named = table.header.candidates, table.request.arguments
    if "response" in named and "responses" in named:
        raise table.request.mistake("tables.bad-argument.both", "response")
    has_counts = "responses" in found and bool(found.keys() & {"trials", "non_responses"})
    is_shots = "response" in named or (
        "response" in found and not has_counts and "responses" not in named
    )
    roles = [role for role in found if role != ("responses" if is_shots else "response")]
    columns = {role: column for role in roles if (column := table.column(role)) is not None}
    by_column: dict[int, str] = {}
    for role, column in columns.items():
        if (other := by_column.setdefault(column, role)) != role:
            heading = table.heading(column)
            raise heading.mistake(
                "tables.bad-cell.two_roles", cell=heading.quoted, roles=[other, role]
            )
    return columns


def _may_be_unit(cell: Cell) -> bool:
    """`cm`, `(mA)`, `-` and `1/0` may be; a number, an outcome or an error is data."""
    word = folded(cell.text)
    if cell.kind != "text" or cell.text.startswith("#") or known_outcome(cell.text) is not None:
        return cell.merged
    if word.isdecimal():
        return cell.text.strip("()（）") in ("1/0", "0/1")
    return "=" in cell.text or not (
        re.search("[0-9]", cell.text) or is_total(word) or word in ("na", "nan")
    )

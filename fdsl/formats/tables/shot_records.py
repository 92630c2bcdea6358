"""Go/no-go test data in a table: one row a level, or one row a shot."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.assess.record import Row, runs_backwards
from fdsl.base.receipts import Receipt
from fdsl.base.wording import say
from fdsl.formats.tables import shot_doubts
from fdsl.formats.tables.cells import Cell, Line
from fdsl.formats.tables.data_rows import DataReader, columns_for
from fdsl.formats.tables.headers import Layout
from fdsl.formats.tables.outcomes import OutcomeReader, check_legend, check_note
from fdsl.formats.tables.table import Table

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


class RecordReader(DataReader):
    """Reads the rows of a table that was found with `LAYOUT`."""

    def __init__(self, table: Table) -> None:
        super().__init__(table, _columns_of(table), "stimulus")
        shot_columns = self._columns_but("group_column")
        self._take_units_row(shot_columns, "response")
        table.account.meanings = {column: role for role, column in self._columns.items()}
        table.check_alone()
        self._lines = self._unmarked(table.rows(shot_columns))
        self._settle_response_column()
        table.account.meanings = {column: role for role, column in self._columns.items()}
        self._check_other_headings({"trials": "trials", "group": "group_column"})
        self._unit_column = self._find_unit_column()
        self._numbers = table.numbers(self._lines, self._columns_but("group_column", "response"))
        self._outcomes = self._outcome_reader()
        self._groups: dict[str, Cell] = {}
        self._is_grouped = "group_column" in self._columns and any(self._texts("group_column"))
        self.unit = self._key_unit()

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

    def _check_single_shots(self, rows: list[Row]) -> None:
        table = self._table
        if (column := shot_doubts.tally_column(table, self._lines, rows)) is not None:
            heading = table.heading(column)
            raise heading.mistake(
                "tables.ambiguous-table.tally", cell=heading.quoted, column=table.reference(column)
            )
        if "go" not in table.request.arguments and runs_backwards(rows):
            raise self._heading_mistake("tables.ambiguous-table.backwards", "response")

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

    def _shots(self, line: Line) -> Iterator[Row]:
        """The row, if each of its cells is sound."""
        mistakes = self._table.mistakes
        before, at = len(mistakes.found), self._cell(line, "stimulus")
        with mistakes:
            stimulus = self._measurement(at, say("tables.what.stimulus"))
        with mistakes:
            group = self._group(self._cell(line, "group_column")) if self._is_grouped else None
        if "response" in self._columns:
            trials, responses = 1, self._outcomes.outcome(self._cell(line, "response"))
        else:
            trials, responses = self._counts(line)
        if len(mistakes.found) == before:
            yield Row(stimulus, trials, responses, group, str(at.span))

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
    return columns_for(table, roles)

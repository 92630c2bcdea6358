"""The CSV files that `fdsl build` writes. `events.csv` is a table of events in its own right."""

from __future__ import annotations

import codecs
import csv
import io
import math
from collections.abc import Iterable, Sequence

from fdsl.analysis.evidence.records import Records
from fdsl.analysis.results import CutSet, Results
from fdsl.base.units import PER_HOUR, in_hourly_unit
from fdsl.formats.tables import as_text
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.event_laws import arguments_called, source_of
from fdsl.model.event_tree_paths import rate_unit
from fdsl.model.terms import Constant, Law, Reference, Term
from fdsl.model.types import Derivation, Event, Factor, Model
from fdsl.report.data.cut_set_rows import name_in_row, ordered_set_csv
from fdsl.syntax.spelling import name_as_written, number_as_written

_EVENT_COLUMNS = ("name", "label", "kind", "probability", "value")
_MEASURES = ("birnbaum", "criticality", "diagnosis", "fussell_vesely", "raw", "rrw", "structural")
_FIGURE_MEASURES = (*_MEASURES[:-1], "barlow_proschan")


def events_csv(results: Results) -> bytes:
    """Every basic event. Importing this gives each the very same probability."""
    model, records = results.model, Records(results.model)
    rows = [_event_row(_unshared(event, records), model) for event in model.events.values()]
    arguments = sorted({column for row in rows for column in row} - {*_EVENT_COLUMNS, "because"})
    # `phase` and `P1` come before the coefficients, as in the handbook.
    arguments.sort(key=lambda column: (column != "phase", column != "P1"))
    header = [*_EVENT_COLUMNS, *arguments, "because"]
    return csv_file(header, ([row.get(column, "") for column in header] for row in rows))


def importance_csv(results: Results, tree_name: str) -> bytes:
    """The importance of each event of a tree, the most critical first."""
    tree = results.trees[tree_name]
    importance, dynamic, lead = tree.importance or {}, tree.dynamic, tree.lead
    measure = "structural" if tree.unnumbered else "criticality"
    ranked = sorted(importance, key=lambda name: (-(getattr(importance[name], measure) or 0), name))
    header = ["event", "label", "probability", *_MEASURES, *["elasticity"] * bool(dynamic)]
    rows = [
        [
            as_text(name),
            as_text(results.events[name].label or ""),
            number_cell(results.events[name].probability),
            *(number_cell(getattr(importance[name], measure)) for measure in _MEASURES),
            *([number_cell(dynamic.elasticities.get(name))] if dynamic else []),
        ]
        for name in ranked
    ]
    if tree.leading and lead.importance and lead.probabilities:
        header += ["figure", *(f"figure_{each}" for each in ("probability", *_FIGURE_MEASURES))]
        for name, row in zip(ranked, rows, strict=True):
            measures = (getattr(lead.importance[name], each) for each in _FIGURE_MEASURES)
            row += [tree.leading.text, *map(number_cell, (lead.probabilities[name], *measures))]
    return csv_file(header, rows)


def cut_sets_csv(results: Results, tree_name: str) -> bytes:
    """The listed cut sets of a tree, the most probable first, and then any more of its figure's."""
    tree = results.trees[tree_name]
    listed = tree.cut_sets.listed if tree.cut_sets else ()
    if tree.dynamic:
        return codecs.BOM_UTF8 + b"".join(ordered_set_csv(listed))

    def cells(cut_set: CutSet, probability: float | None) -> list[str]:
        return [str(cut_set.order), number_cell(probability), _events_field(cut_set.events)]

    header = ["order", "probability", "events"]
    rows = {each.events: cells(each, each.probability) for each in listed}
    if tree.leading and tree.lead.cut_sets:
        header += ["figure", "figure_value", "figure_share"]
        weighed = {each.events: each for each in tree.lead.cut_sets.listed}
        for events, each in weighed.items():
            chance = math.prod(results.events[name].probability or 0.0 for name in events)
            rows.setdefault(events, cells(each, chance))
        for events, row in rows.items():
            found = weighed.get(events)
            values = (found.probability, found.share) if found else (None, None)
            row += [tree.leading.text, *map(number_cell, values)]
    return csv_file(header, rows.values())


def _events_field(events: Iterable[str]) -> str:
    return as_text(" ".join(map(name_in_row, events)))


def csv_file(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows(rows)
    # Without the mark, Excel reads the file in the system's own code page.
    return text.getvalue().encode("utf-8-sig")


def number_cell(value: float | None) -> str:
    if value is None or math.isnan(value):
        return ""
    return number_as_written(value) if math.isfinite(value) else str(value)


def _with_point(probability: float | None) -> str:
    """A bare `0` before a comma could be half of a number with a decimal comma."""
    return repr(probability) if probability in (0, 1) else number_cell(probability)


def _unshared(event: Event, records: Records) -> Event:
    """A record on the row of each copy would read as so many separate tests. Its estimate stays."""
    law, record = event.term, records.shared_by(event.name)
    if record is None or not isinstance(law, Law) or law.name != "observed":
        return event
    given, unit = records.arguments(record), records.unit(record)
    if "trials" in given:
        return event._replace(term=Constant(records.estimate(record)))
    rate = Constant(given["failures"] / given["exposure"], unit and PER_HOUR)
    arguments = rate, Constant(given["time"], unit)
    return event._replace(
        term=law._replace(name="exponential", names=("rate", "time"), arguments=arguments)
    )


def _event_row(event: Event, model: Model) -> dict[str, str]:
    name = event.name
    law = _law(event.term, model) or _initiator(event, model)
    is_misread = name != name.strip() or name.startswith(("`", "#"))
    row = {
        "name": as_text(name_as_written(name) if is_misread else name),
        "label": as_text(event.label or ""),
        "kind": "event" if event.kind == "common_cause" else event.kind,
        "probability": number_cell(event.probability),
        "value": law or _with_point(event.probability),
        "because": as_text(event.because or ""),
    }
    return row | (_handbook_columns(event.derivation) if event.derivation else {})


def _handbook_columns(derivation: Derivation) -> dict[str, str]:
    """What was left out stays blank, so that it is still reported as assumed."""
    return {
        "value": derivation.mode.name,
        "phase": derivation.mode.phase,
        "P1": "" if derivation.p1_assumed else number_cell(derivation.p1),
        **{factor.coefficient.name: _answer(factor) for factor in derivation.factors},
    }


def _answer(factor: Factor) -> str:
    if factor.assumed or (not factor.applies and factor.value == 1):
        return ""
    is_exact = factor.answer and factor.coefficient.answers[factor.answer] == factor.value
    return factor.answer if factor.answer and is_exact else number_cell(factor.value)


def _initiator(event: Event, model: Model) -> str | None:
    """Its probability is 0, and would import as a demand that never comes."""
    source = source_of(model, event.name)
    if not (source.law and source.is_initiator):
        return None
    calculator = Calculator(point_values(model), outcomes_of(model))
    [rate] = arguments_called(source.law, "rate")
    value = number_cell(calculator.value(source.share) * calculator.value(rate))
    return f"initiator(rate = {in_hourly_unit(value, rate_unit(model, event.name))})"


def _law(term: Term, model: Model) -> str | None:
    """A law or distribution as a call, if each of its arguments is a number or a `let`."""
    if not isinstance(term, Law):
        return None
    arguments = []
    for name, argument in zip(term.names, term.arguments, strict=True):
        if isinstance(argument, Constant):
            arguments.append(
                f"{name} = {in_hourly_unit(number_cell(argument.value), argument.unit)}"
            )
        elif isinstance(argument, Reference) and argument.name in model.lets:
            let = model.lets[argument.name]
            arguments.append(f"{name} = {in_hourly_unit(number_cell(let.value), let.unit)}")
        else:
            return None
    return f"{term.name}({', '.join(arguments)})"

"""From an assessment to the words and figures that a report prints."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any

from fdsl.assess.estimate import Bound, Estimate
from fdsl.assess.fit import Fit
from fdsl.assess.methods import METHODS
from fdsl.assess.methods.boltzmann import Boltzmann
from fdsl.assess.methods.environment import EnvironmentCoefficient
from fdsl.assess.methods.k_factor import Tolerance
from fdsl.assess.methods.margin import Margin
from fdsl.assess.outcome import Outcome
from fdsl.assess.record import Record
from fdsl.assess.registry import other_distribution
from fdsl.base.numerals import shortest, significant
from fdsl.base.wording import Language, translate
from fdsl.model.types import Assessment
from fdsl.report.assessments.formulas import formulas_of
from fdsl.report.assessments.view import AssessmentView, Note, Result, Table
from fdsl.report.assessments.words import Words, unit_of

# Published assessments give four, and readers set their figures beside ours.
_LEAST_DIGITS = 4
_DEFAULTS_SHOWN = ("distribution", "scale", "reliability", "failures")
_PLAIN_NUMBERS = re.compile(r"(?:[-\[, ]*[\d.]+(?:[eE][-+]?\d+)?(?=[],]|$))+[], ]*")
_BOUNDS = {"all_fire_upper", "no_fire_lower", "probability_lower", "probability_upper"}
_POSITIONS = {"median", "mean", "all_fire", "no_fire", "all_fire_upper", "no_fire_lower"}
_POSITIONS |= {"midpoint", "rated_needed", "tolerance_limit"}
_IN_STIMULUS_UNITS = _POSITIONS | {"sd", "width", "error"}
_DEPEND_ON_THE_TAIL = _BOUNDS | {"all_fire", "no_fire", "probability", "coefficient", "margin"}
_DEPEND_ON_THE_TAIL |= {"failure_probability", "producer_risk"}


def view_of(assessment: Assessment, language: Language, digits: int) -> AssessmentView:
    words, outcome = Words(language), assessment.outcome
    stated = isinstance(outcome, Fit) and outcome.estimate.record is None
    kind = "stated" if stated else assessment.method
    return AssessmentView(
        title=words(f"title.{kind}"),
        summary=words(f"summary.{kind}"),
        inputs=tuple(_inputs(assessment, words)),
        data=_data(assessment, words),
        formulas=formulas_of(assessment),
        results=tuple(_results(assessment, words, max(digits, _LEAST_DIGITS))),
        cautions=tuple(Note(translate(c.message, language), c.warns) for c in outcome.cautions),
    )


def _inputs(assessment: Assessment, words: Words) -> Iterator[tuple[str, str]]:
    for name, parameter in METHODS[assessment.method].parameters.items():
        if name in assessment.written:
            yield name, _given(assessment.written[name], assessment.arguments[name], words)
        elif name in _DEFAULTS_SHOWN and parameter.default is not None:
            yield name, words("word.by_default", value=parameter.default)


def _given(written: str, value: Any, words: Words) -> str:
    written = " ".join(written.split())
    if isinstance(value, Record):
        shots = sum(row.trials for row in value.rows)
        key = "word.record_from" if value.source else "word.record"
        return words(key, name=written, source=value.source, shots=shots)
    if isinstance(value, int | float):
        shown = shortest(value)
    elif isinstance(value, tuple | list):
        shown = f"[{', '.join(map(shortest, value))}]"
    else:
        return written
    return written if _PLAIN_NUMBERS.fullmatch(written) else f"{written} = {shown}"


def _data(assessment: Assessment, words: Words) -> Table | None:
    for value in assessment.arguments.values():
        if isinstance(value, Record):
            return _record_table(value, words)
    if isinstance(outcome := assessment.outcome, Boltzmann):
        rows = zip(outcome.stimuli, outcome.rates, strict=True)
        return Table(
            words("word.points"),
            (words.stimulus(unit_of(outcome)), words("plot.response")),
            tuple((significant(x, 6), significant(p, 6)) for x, p in rows),
        )
    return None


def _record_table(record: Record, words: Words) -> Table:
    counted = (words("word.trials"), words("word.responses"))
    header = (words("word.group"), words.stimulus(record.unit), *counted)
    rows = [
        (row.group or "", shortest(row.stimulus), str(row.trials), str(row.responses))
        for row in record.rows
    ]
    first = 0 if any(row.group for row in record.rows) else 1
    return Table(words("word.test_data"), header[first:], tuple(row[first:] for row in rows))


def _results(assessment: Assessment, words: Words, digits: int) -> Iterator[Result]:
    outcome = assessment.outcome
    figures, extrapolated = outcome.figures(), outcome.extrapolated()
    family = "fit" if isinstance(outcome, Fit) else assessment.method
    other = other_distribution(outcome) if figures.keys() & _DEPEND_ON_THE_TAIL else None
    bound = _bound_of(outcome)
    for field, value in figures.items():
        remarks = []
        if stated := assessment.arguments.get(field) == value:
            remarks.append(words("word.stated"))
        elif field in _BOUNDS and bound:
            remarks.append(words.bound(bound, "word.bound"))
        if field in extrapolated and math.isfinite(value):
            remarks.append(words("word.extrapolated"))
        if other and field in _DEPEND_ON_THE_TAIL and getattr(other, field) != value:
            shown = _shown(outcome, field, getattr(other, field), digits)
            remarks.append(words(_other_key(outcome), shape=words.shape(other), value=shown))
        meaning = words(f"{family}_field.{field}")
        shown = shortest(value) if stated else _shown(outcome, field, value, digits)
        yield Result(field, meaning, shown, words("word.separator").join(remarks))


def _bound_of(outcome: Outcome) -> Bound | None:
    if isinstance(outcome, Margin):
        return outcome.acceptance.bound
    if isinstance(outcome, Fit) and outcome.question.confidence:
        return Bound(outcome.question.bound, outcome.question.confidence)
    return None


def _other_key(outcome: Outcome) -> str:
    estimates: tuple[Estimate, ...] = ()
    if isinstance(outcome, Fit | Margin):
        estimates = (outcome.estimate,)
    elif isinstance(outcome, EnvironmentCoefficient) and outcome.environments:
        estimates = outcome.environments[:2]
    return "word.refitted" if all(each.fitting for each in estimates) else "word.same_moments"


def _shown(outcome: Outcome, field: str, value: float, digits: int) -> str:
    if isinstance(outcome, Fit | Margin | Tolerance) and value in (0, 1) and _is_chance(field):
        return f"≈ {value:.0f}"
    if _is_chance(field) and 0.9 < value < 1:
        return f"{value:.{min(16, digits - 1 - math.floor(math.log10(1 - value)))}f}"
    if field in _POSITIONS or field == "mu":
        digits += _digits_before_the_spread(outcome)
    unit = unit_of(outcome) if field in _IN_STIMULUS_UNITS else None
    return significant(value, digits) + (f" {unit}" if unit and math.isfinite(value) else "")


def _is_chance(field: str) -> bool:
    return any(word in field for word in ("probability", "reliability", "risk", "failure"))


def _digits_before_the_spread(outcome: Outcome) -> int:
    """How many more digits a position needs, so that 1000.02 ± 0.01 is not printed as 1000."""
    if isinstance(outcome, Tolerance):
        centre, spread = outcome.mean, outcome.sd
    elif isinstance(outcome, Fit | Boltzmann | Margin):
        curve = outcome.estimate.curve if isinstance(outcome, Margin) else outcome.curve
        centre, spread = 1.0 if curve.scale.logarithmic else curve.mu, curve.sigma
    else:
        return 0
    return max(0, math.floor(math.log10(min(max(abs(float(centre)) / float(spread), 1), 1e11))) - 1)

import codecs
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdsl.analysis.options import Options
from fdsl.analysis.run import analyse
from fdsl.compiler import compile_files, sound
from fdsl.report.data.spreadsheets import cut_sets_csv, events_csv, importance_csv
from fdsl.syntax.spelling import name_as_written, text_as_written
from tests.reference import MODELS

MODEL = """\
let mission = 8760 / 7
let q = uniform(low = 0.001, high = 0.002)
tree T = spring or pin or cpu or a and b or on and wet or `=x y` or half or never {
  phase before_arming
  event spring "弹簧折断" = part.spring(P1 = 1e-5 / 3, b1 = loaded, b2 = 1.5) because "试验, 2024"
  event pin = part.pin(b1 = 1, b2 = 1, b3 = 1, b5 = 2)
  event cpu = periodic_test(rate = 1e-6, interval = 730, first_test = 730, time = mission)
  event a = lognormal(mean = 1e-3, error_factor = 3)
  event b = 1e-3
  common_cause Both = beta_factor([a, b], beta = 0.1)
  normal on
  condition wet = q
  undeveloped half = exponential(rate = q / 2, time = 1)
  event never = 0 because "2024"
}
event `=x y` "=HYPERLINK(1)" = 1 / 3 because "@home"
"""


def model_of(text, **files):
    files = {"m": text.encode(), **files}
    return sound(compile_files(["m.fdsl"], reader=lambda path: files[path.stem]))


def results_of(text):
    return analyse(model_of(text), Options(samples=0))


def rows_of(content):
    assert content.startswith(codecs.BOM_UTF8)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def imported_again(results):
    return model_of('import csv("events.csv")', events=events_csv(results))


def facts(model):
    return {
        name: (event.probability, event.label, event.because, event.is_failure)
        for name, event in model.events.items()
    }


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.fdsl")), ids=lambda path: path.stem)
def test_the_events_of_each_shipped_model_import_again_to_the_last_bit(path):
    model = sound(compile_files([path]))
    assert facts(imported_again(analyse(model, Options(trees=())))) == facts(model)


def test_events_keep_their_kinds_laws_and_derivations():
    results = results_of(MODEL)
    again = imported_again(results)
    assert facts(again) == facts(results.model)
    kinds = [again.events[f"T.{name}"].kind for name in ("on", "wet", "half")]
    assert kinds == ["normal", "condition", "undeveloped"]
    assert again.events["T.cpu"].term.name == "periodic_test"
    spring = again.events["T.spring"].derivation
    assert (spring.mode.name, spring.p1) == ("part.spring", 1e-5 / 3)
    assert [each.assumed for each in spring.factors] == [False, False, True, True, True]
    assert again.events["T.pin"].derivation.p1_assumed


@pytest.mark.parametrize(
    ("record", "estimate"),
    [
        ("trials = 50, failures = 2", "0.04"),
        ("failures = 2, exposure = 1000, time = 5", "exponential(rate = 2e-3, time = 5)"),
        (
            "failures = 2, exposure = 1000 h, time = 1 day",
            "exponential(rate = 2e-3/h, time = 24 h)",
        ),
    ],
)
def test_a_record_that_copies_share_does_not_import_again_as_separate_tests(record, estimate):
    results = results_of(f"""tree Pump = seal {{ event seal = observed({record}) }}
        tree T = atleast(2, copy(Pump, 2)) or valve  event valve = observed({record})""")
    values = {row["name"]: row["value"] for row in rows_of(events_csv(results))}
    assert values.pop("valve").startswith("observed(")
    assert list(values.values()) == [estimate] * 3
    assert facts(imported_again(results)) == facts(results.model)


@given(
    st.lists(
        st.text(st.sampled_from("ab1 ,;\"'=-#`/阀"), min_size=1, max_size=4)
        | st.sampled_from(["name", "Total", "#N/A"]),
        min_size=1,
        max_size=4,
        unique=True,
    ),
    st.text(st.sampled_from("a1 ,\"'=#\n阀"), min_size=1).filter(lambda text: text == text.strip()),
    st.floats(0, 1),
)
def test_any_names_and_labels_import_again(names, label, probability):
    text = text_as_written(label)
    lines = (f"event {name_as_written(n)} {text} = {probability} because {text}" for n in names)
    results = results_of("\n".join(lines))
    assert facts(imported_again(results)) == facts(results.model)


@pytest.mark.parametrize(
    ("events", "rate"),
    [
        ("event leak = initiator(rate = 3 * 2e-3)", 6e-3),
        ("let demand = initiator(rate = 2/day)  event leak = demand", 1 / 12),
        (
            """gate leak = a or b  event a = initiator(rate = 1)  event b = initiator(rate = 1)
            common_cause Both = beta_factor([a, b], beta = 0.1)""",
            1.9,
        ),
    ],
)
def test_an_initiator_imports_again_with_its_rate(events, rate):
    again = events_csv(results_of(f"tree T = leak  {events}"))
    names = " or ".join(name_as_written(row["name"]) for row in rows_of(again))
    model = model_of(f'import csv("events.csv")  tree T = {names}', events=again)
    assert analyse(model, Options()).trees["T"].lead.value == pytest.approx(rate)


def test_no_cell_is_a_formula():
    results = results_of(MODEL)
    for content in (events_csv(results), importance_csv(results, "T"), cut_sets_csv(results, "T")):
        cells = [cell for row in rows_of(content) for cell in row.values()]
        assert any("=x y" in cell for cell in cells)
        assert not any(cell.startswith(("=", "@")) for cell in cells)


def test_importance_and_cut_sets_of_a_small_tree():
    results = results_of("tree T = a and b or `c d` event a = 0.5 event b = 0.5 event `c d` = 0.5")
    assert [list(row.values()) for row in rows_of(cut_sets_csv(results, "T"))] == [
        ["1", "0.5", "`c d`"],
        ["2", "0.25", "a b"],
    ]
    rows = rows_of(importance_csv(results, "T"))
    found = [(row["event"], float(row["birnbaum"])) for row in rows]
    assert found == [("c d", 0.75), ("a", 0.25), ("b", 0.25)]
    assert rows_of(importance_csv(results_of("tree T = a event a = 0.5"), "T"))[0]["rrw"] == "inf"

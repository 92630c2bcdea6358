"""`copy(T, N)` and `copies(T.x)`."""

from math import comb

import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, errors, run

FAN = "tree Fan = x { event x = 0.1 }\n"


def at_least(k, n, p):
    return sum(comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(k, n + 1))


def top(text, **options):
    results = analyze(FAN + text, **options)
    assert set(codes(results.diagnostics)) <= {"first-term-high"}
    return results.trees["T"].probability.exact


@pytest.mark.parametrize(
    "text",
    [
        "tree T = atleast(3, copy(Fan, 12))",
        "tree T = atleast(3, copy(Fan, 5), copy(Fan, 7))",
        "tree T = atleast(3, copy(Fan, 11), y) { event y = 0.1 }",
        "tree T = G { gate G = (true and atleast(3, copy(Fan, 12))) }",
        "tree T = G\ngate G = atleast(3, copy(Fan, 12))",
        "tree T = copy(S)\ntree S = G { gate G = atleast(3, copy(Fan, 12)) }",
    ],
)
def test_a_vote_over_copies_is_binomial(text):
    assert top(text) == approx(at_least(3, 12, 0.1))


GROUP = "common_cause G = beta_factor(copies(Fan.x), beta = 0.2)"
WITH_GROUP = 0.02 + 0.98 * at_least(3, 12, 0.08)


@pytest.mark.parametrize("place", ["{{ {} }}", "\n{}"])
def test_a_group_joins_the_copies(place):
    assert top("tree T = atleast(3, copy(Fan, 12))" + place.format(GROUP)) == approx(WITH_GROUP)


def test_a_group_in_braces_is_copied_with_its_units():
    text = f"tree S = atleast(3, copy(Fan, 12)) {{ {GROUP} }}\ntree T = atleast(2, copy(S, 2))"
    assert top(text) == approx(WITH_GROUP**2)


def test_a_unit_can_be_set():
    found = top("tree T = atleast(3, copy(Fan, 12))", overrides={"T.Fan_12.x": True})
    assert found == approx(at_least(2, 11, 0.1))


def test_copies_is_still_a_name():
    assert top("tree T = copies\nevent copies = 0.3") == approx(0.3)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("tree T = copy(Fan, 3)", "misplaced"),
        ("tree T = Fan or copy(Fan, 3)", "misplaced"),
        ("tree T = atleast(1, copy(Fan, 0))", "bad-argument"),
        ("tree T = atleast(1, copy(Fan, 2.5))", "bad-argument"),
        ("let n = 3\ntree T = atleast(1, copy(Fan, n))", "bad-argument"),
        ("tree T = atleast(1, copy(Fen, 3))", "unknown-name"),
        ("tree T = atleast(4, copy(Fan, 3))", "bad-vote"),
        ("tree T = atleast(1, copy(Fan, 1e9))", "limit"),
        ("tree T = atleast(1, copy(T, 2))", "cycle"),
        ("tree T = atleast(1, copy(Fan, 2), Fan_1) { event Fan_1 = 0.1 }", "duplicate-name"),
        (f"tree T = atleast(1, copy(Fan, 1))\n{GROUP}", "bad-common-cause"),
        (f"tree S = atleast(1, copy(Fan, 2))\ntree T = copy(S)\n{GROUP}", "bad-common-cause"),
    ],
)
def test_mistakes(text, code):
    assert set(codes(errors(FAN + text))) == {code}


def test_it_survives_formatting_and_conversion(tmp_path):
    model, xml = tmp_path / "model.fdsl", tmp_path / "model.xml"
    model.write_text(f"{FAN}tree T = atleast(3,copy(Fan,12)) {{ {GROUP} }}")
    assert run("fmt", model).status == run("convert", model, "-o", xml).status == 0
    assert "copy(Fan, 12)" in model.read_text()
    assert fdsl.analyze(fdsl.load(xml)).trees["T"].probability.exact == approx(WITH_GROUP)

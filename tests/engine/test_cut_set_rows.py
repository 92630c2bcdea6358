import csv
import io
from math import comb, prod
from random import Random

import pytest

from fdsl.engine import Logic, solve
from fdsl.report.data.cut_set_rows import cut_set_csv
from tests.engine.trees import KERNELS

pytestmark = pytest.mark.parametrize("kernel", KERNELS)


def vote(k, count, kernel):
    logic = Logic()
    top = logic.at_least(k, [logic.variable(i) for i in range(count)])
    return solve(logic, top, kernel).cut_sets


def rows(family, names, p, **filters):
    text = b"".join(cut_set_csv(family, names, p, **filters)).decode()
    header, *body = csv.reader(io.StringIO(text, newline=""))
    assert header == ["order", "probability", "events"]
    return body


def test_every_set_is_one_row_across_many_chunks(kernel):
    random = Random(1)
    p = [random.random() for _ in range(22)]
    found = rows(vote(4, 22, kernel), [str(i) for i in range(22)], p, uncounted=frozenset({0}))
    assert len({events for *_, events in found}) == len(found) == comb(22, 4)
    for order, probability, events in found:
        members = [int(name) for name in events.split(" ")]
        assert members == sorted(members)
        assert int(order) == 4 - (0 in members)
        assert float(probability) == pytest.approx(prod(p[i] for i in members), rel=1e-13)


def test_probabilities_are_written_as_people_write_them(kernel):
    p = [0, 1, 0.5, 0.1, 0.25, 1e-4, 1e-5, 1.5e-7, 1e-100, 1e-300, 5e-324, 1 / 3, 1 - 1e-16]
    p += [0.00099999999999999999, 0.09999999999999999, 9.999999999999999e-6, 1.2345e-4]
    found = rows(vote(1, len(p), kernel), [str(i) for i in range(len(p))], p)
    assert {int(i): text for _, text, i in found} == {i: f"{x:.14g}" for i, x in enumerate(p)}


def test_names_stay_text_and_can_be_told_apart(kernel):
    names = ["=1+1", "G[a,b]", 'say "no"', "泵 甲", "-x", "a`b"]
    found = {events for *_, events in rows(vote(2, 6, kernel), names, [0.1] * 6)}
    assert {"'=1+1 G[a,b]", 'G[a,b] `say "no"`', "`泵 甲` -x", "'-x `a``b`"} <= found


def test_a_certain_top_has_one_empty_row_and_an_impossible_top_none(kernel):
    assert rows(vote(0, 1, kernel), ["a"], [0.1]) == [["0", "1", ""]]
    assert rows(vote(2, 1, kernel), ["a"], [0.1]) == []


def test_filters_apply_to_the_rows(kernel):
    family, p = vote(2, 3, kernel), [0.1, 0.01, 0.001]
    assert rows(family, "abc", p, cutoff=1e-3) == [["2", "0.001", "a b"]]
    assert rows(family, "abc", p, max_order=1) == []

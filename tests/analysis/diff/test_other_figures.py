"""`diff` follows derived figures, and the figure that is required of any tree."""

from math import exp, expm1

from pytest import approx

import fdsl

PLAIN = """
    let q = 0.01  tree T = a  event a = q  case Worn { q = q * 2 }
    show "Risk reduction" 1 / T  show "Fixed" 3
"""
SPARE = """
    let L = 1000  let r = 1e-3  tree T = spare(a, b)
    event a = exponential(rate = r, time = L)
    event b = exponential(rate = r, time = L, dormancy = 0)
    case Hot { r = r * 2 }
"""


def diff(text, old, new):
    return fdsl.diff(fdsl.loads(text), fdsl.loads(text.replace(old, new)))


def test_a_shown_value_that_moves_is_told_in_each_case():
    found = diff(PLAIN, "0.01", "0.02")
    told = [(x["label"], x["case"], x["old"], x["new"]) for x in found.to_dict()["shown"]]
    assert told == [("Risk reduction", None, 100, 50), ("Risk reduction", "Worn", 50, 25)]
    assert "| Risk reduction | `1 / T` | As written | 100 | 50" in found.to_markdown()


def test_a_shown_figure_that_is_rewritten_keeps_its_label():
    [found] = diff(PLAIN, '"Fixed" 3', '"Fixed" 4').shown
    assert (found.old.value, found.new.value) == (3, 4)
    assert "shown" not in diff(PLAIN, "1 / T", "1/T.exact").to_dict()


def test_a_dynamic_tree_is_compared_by_its_required_average():
    def average(x):
        return 1 - (2 - (2 + x) * exp(-x)) / x

    found = diff(SPARE + "require T.average(over = L) < 1", "1e-3", "3e-3")
    figure, hot = found.trees["T"].figure, found.cases["Hot"]["T"].figure
    assert (figure.old, figure.new, hot.old, hot.new) == approx([*map(average, (1, 3, 2, 6))])
    assert [each.effect for each in figure.causes] == approx([average(3) - average(1)])


def test_a_dynamic_tree_is_compared_by_its_mean_life_if_no_probability_is_required():
    figure = diff(SPARE + "require T.mttf(over = L) > 1", "1e-3", "4e-3").trees["T"].figure
    assert (figure.text, figure.old, figure.new) == ("mttf(over = L)", approx(2000), approx(500))
    both = SPARE + "require T.mttf(over = L) > 1  require T < 1"
    assert diff(both, "1e-3", "4e-3").trees["T"].figure is None


def test_the_average_of_a_dynamic_tree_may_move_where_its_instant_does_not():
    text = SPARE.replace("spare(a, b)", "spare(a, b) or c") + (
        "event c = periodic_test(rate = 1e-4, interval = 100, first_test = 100, time = L)"
        "require T.average(over = L) < 1"
    )
    tree = diff(text, "interval = 100", "interval = 400").trees["T"]
    assert tree.change == 0 and tree.figure.change > 1e-3


def test_an_event_that_only_a_mix_of_old_and_new_logic_reaches_is_no_cause():
    text = """
        let L = 1000  tree T = a or G and H  require T.average(over = L) < 1
        event a = exponential(rate = 1e-3, time = L)  event b = 0.5  event c = 0.1
    """
    old, new = ("gate G = b  house H = false", "gate G = c  house H = true")
    figure = diff(text + old, old, new).trees["T"].figure
    assert {each.subject for each in figure.causes} == {"G", "H"}
    assert sum(each.effect for each in figure.causes) == approx(0.1 * -expm1(-1))


def test_a_tree_with_a_frequency_may_be_removed_from_a_model_with_cases():
    gone = "tree Gone = demand  event demand = initiator(rate = 1e-3 / h)"
    found = diff(PLAIN + gone, gone, "")
    assert found.trees["Gone"].figure.old == approx(1e-3) and not found.cases

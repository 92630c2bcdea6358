"""What the page lights and finds, and how it keeps the reader's place, in Chromium and Firefox."""

import pytest

from fdsl.report.outputs import html_report
from tests.report.page import drivers
from tests.report.page.random_logic import paths, random_model
from tests.report.samples import AWKWARD, PROJECT, handbook_example, product_of_sums, solved

EVERY_CUT_SET = """() => [...document.querySelectorAll(".cut-sets td button")].map((button) => {
  const each = (selector, within = document) => [...within.querySelectorAll(selector)];
  button.click();
  const fed = each(".feeding[data-place]:has(> .link)");
  return {
    tree: button.closest(".part-tree").querySelector(".diagram").dataset.tree,
    events: each(".events a.name", button.closest("tr")).map((link) => link.textContent),
    names: each(".lit[data-name]").map((node) => node.dataset.name),
    connectors: fed.map(({dataset}) =>
      [document.getElementById(dataset.parent).dataset.name, +dataset.place]),
    strays: each(".leaf.lit:not(.feeding), .transfer.lit:not(.feeding), .feeding:not(.lit)").length,
  };
})"""
THERE_AND_BACK = f"""async () => {{
  const click = (target) =>
    target.dispatchEvent(new MouseEvent("click", {{ bubbles: true, cancelable: true }}));
  const up = {{ key: "ArrowUp", bubbles: true, cancelable: true }};
  const ways = {{
    up: (there) => there.dispatchEvent(new KeyboardEvent("keydown", up)),
    bar: (there) => click(there.closest(".diagram").querySelector(".way-back:not([hidden])")),
    caption: (there) => {{
      const isHead = there === there.closest("svg").querySelector(".node");
      const caption = there.closest("svg").querySelector(".back");
      const mark = (isHead && caption) || there.querySelector(".out");
      mark ? click(mark) : ways.bar(there);
    }},
    back: {drivers.GO_BACK},
  }};
  const lost = [];
  const transfers = document.querySelectorAll(".transfer");
  for (const transfer of transfers) {{
    for (const [way, go] of Object.entries(ways)) {{
      for (const each of document.querySelectorAll("figure")) each.classList.add("shown");
      click(transfer.querySelector(".symbol"));
      const there = document.activeElement;
      await go(there);
      const {{ name = there.dataset.name }} = transfer.dataset;
      const hasLeft = there !== transfer && there.dataset.name === name;
      if (!hasLeft || document.activeElement !== transfer) lost.push(`${{transfer.id}} ${{way}}`);
    }}
  }}
  return {{ lost, count: transfers.length }};
}}"""
SUMS = product_of_sums(2, 150)
FIND, FILTER = "#tree-{} .bars input", "#tree-{}-cut_sets input"


@pytest.fixture(
    scope="module", params=[drivers.chromium, pytest.param(drivers.firefox, marks=pytest.mark.slow)]
)
def driver(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("browser")) as launched:
        yield launched


@pytest.fixture
def opened(driver, tmp_path):
    def open_(results):
        file = tmp_path / "report.html"
        file.write_text(html_report(results), encoding="utf-8")
        driver.open(file.as_uri())
        return driver

    return open_


def node(tree, name):
    return f'#tree-{tree} .node[data-name="{name}"]'


def focused(page):
    return page.run("() => document.activeElement.dataset.name ?? document.activeElement.tagName")


def sheets(page):
    return page.each("figure.shown > svg", "+each.dataset.sheet")


def is_in_sight(page, selector):
    box, bars = page.box(selector), page.box(".bars")
    return bars["bottom"] <= box["top"] < box["bottom"] <= page.run("() => innerHeight")


@pytest.mark.parametrize("seed", range(5))
def test_random_trees_light_what_their_truth_tables_say(opened, seed):
    text, gates = random_model(seed)
    page = opened(solved(text, top=8, importance=False))
    chosen = page.run(EVERY_CUT_SET)
    assert chosen
    for each in chosen:
        lit = set(each["names"]), set(map(tuple, each["connectors"]))
        assert lit == paths(gates, each["tree"], each["events"]), each
        assert each["strays"] == 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_every_transfer_of_a_random_tree_has_a_way_back(opened, seed):
    text, _ = random_model(seed, sizes=(2, 14))
    found = opened(solved(text, cut_sets=False, importance=False)).run(THERE_AND_BACK)
    assert found["count"] > 0
    assert found["lost"] == []


def test_a_path_through_a_transfer_lights_no_line_into_a_top_that_does_not_occur(opened):
    page = opened(handbook_example("T11", "T21"))
    page.click("#tree-T21 .cut-sets td button")
    assert page.each("#tree-T11 .lit") == ["T11.B11", "T11.D11", "T11.x9"]
    assert page.each("#tree-T11 .feeding") == ["T11.D11", "T11.x9"]


@pytest.mark.parametrize(
    ("query", "count"),
    [("T11.x1", 7), ("x1", 7), ("t11.X10", 4), ("x1 x10", 1), ("T11", 28), ("T21.x1", 0)],
)
def test_a_filter_matches_a_whole_name_as_a_whole(opened, query, count):
    page = opened(handbook_example("T11", "T21"))
    page.type(FILTER.format("T11"), query)
    assert page.each("#tree-T11-cut_sets output", "each.textContent") == [f"{count} of 28"]


def test_a_filter_matches_a_whole_label_as_a_whole_and_other_words_anywhere(opened):
    events = " ".join(f'event p{n} "Pump {n}" = 0.1' for n in range(1, 13))
    page = opened(solved(f"tree T = {' or '.join(f'p{n}' for n in range(1, 13))} {events}"))
    for query, count in {"Pump 1": 1, "ump": 12, "(": 0}.items():
        page.type(FILTER.format("T"), query)
        assert page.each("#tree-T-cut_sets output", "each.textContent") == [f"{count} of 12"]


def test_a_product_sorts_by_its_value_and_the_table_says_so(opened):
    page = opened(handbook_example("T11"))
    page.click("th.product button")
    page.press("Enter")
    products = page.each(".cut-sets td.probability", "+each.dataset.value")
    assert products == sorted(products)
    assert page.each("caption", "each.textContent") == ["Sorted by Product, in ascending order"]
    page.press("Enter")
    assert page.each("caption") == []


def test_a_search_goes_behind_transfers_and_folds(opened):
    page = opened(handbook_example("T11", "T21"))
    page.type(FIND.format("T21"), "x9")
    assert set(page.each("#tree-T21 .found")) == {"T11", "T11.B11"}
    page.click("#tree-T21 .elsewhere button")
    assert focused(page) == "T11.x9"
    gate = node("T11", "T11.B11")
    plain = page.each(f"{gate} > .box", "getComputedStyle(each).fill")
    page.click(f"{gate} > .symbol")
    assert page.each(".folded > .node") == ["T11.B11"]
    assert page.each(f"{gate} > .box", "getComputedStyle(each).fill") != plain


def test_the_name_of_a_group_marks_its_members(opened):
    page, members = opened(solved(PROJECT)), {"Cooling.p1", "Cooling.p2"}
    page.type(FIND.format("Cooling"), "Cooling.BothPumps")
    assert set(page.each(".found")) == members
    page.click("#tree-Cooling-groups a.name")
    assert set(page.each(".node.chosen")) == members


def test_the_address_names_the_whole_place(opened):
    def place():
        marked = page.each(".lit"), page.each(".node.chosen")
        return *marked, page.each(".node[tabindex]"), page.each(".inspector h2", "each.textContent")

    page = opened(solved(SUMS))
    page.click(".cut-sets td button")
    page.click(".chosen-set .gap + button + button + button")
    page.press("ArrowDown", "Enter", "Escape", "+", "Enter")
    before, address, box = place(), page.address(), page.box(".shown:has(.node[tabindex])")
    assert all(before)
    assert "sheet=1&" not in address
    page.reload()
    assert place() == before
    assert page.box(".shown:has(.node[tabindex])") == pytest.approx(box, abs=2)
    page.open(address)
    assert place() == before
    assert is_in_sight(page, ".node[tabindex] > .box")


def test_the_place_outlasts_an_edit_of_the_model(opened, tmp_path):
    events = "event a = .1 event b = .2 event c = {}"
    page = opened(solved(f"tree T = a or b or c {events.format(0.01)}"))
    page.click(".cut-sets td button")
    page.click(f"{node('T', 'c')} > .box")
    edited = solved(f"tree S = a and c tree T = c or a or b {events.format(0.9)}")
    (tmp_path / "report.html").write_text(html_report(edited), encoding="utf-8")
    page.reload()
    assert page.each(".lit") == ["T", "b"]
    assert page.each(".node.chosen") == ["c", "c"]
    assert focused(page) == "c"


def test_awkward_names_pass_through_the_address_and_a_broken_one_is_passed_over(opened):
    page = opened(solved(AWKWARD))
    for rank in (1, 2):
        page.click(f".cut-sets tr:nth-child({rank}) td button")
        lit = page.each(".lit")
        page.open(page.address())
        assert page.each(".lit") == lit != []
    page.open(page.address().partition("#")[0] + "#%E4?tree=..%2Fx&sheet=9&via=x&cut=y&trace=z%")
    assert page.each(".lit, .inspector:not([hidden])") == []
    assert sheets(page) == [1]


def test_back_undoes_a_link_and_a_change_of_sheet(opened):
    page = opened(solved(SUMS))
    page.click('nav a[href="#tree-T"]')
    page.click('[aria-label="Next sheet"]')
    page.click('nav a[href="#events"]')
    page.back()
    assert sheets(page) == [2]
    assert is_in_sight(page, ".shown .box")
    page.back()
    assert sheets(page) == [1]


def test_a_new_sheet_keeps_the_zoom_and_fits_the_window(opened):
    page = opened(solved(SUMS))
    page.click('[aria-label="Zoom in"]')
    page.click('[aria-label="Next sheet"]')
    zoom = page.each(".shown > svg", "each.clientWidth / each.viewBox.baseVal.width")
    assert zoom == pytest.approx([1.25], abs=0.01)
    assert is_in_sight(page, ".shown .box")
    page.click('[aria-label="Zoom in"] + button')
    assert is_in_sight(page, ".shown > svg")


def test_dragging_pans_before_any_zoom(opened):
    page = opened(solved(product_of_sums(2, 2)))
    page.run("() => document.querySelector('.diagram').scrollIntoView({block: 'center'})")
    x, y = page.middle(".top > .box")
    page.drag((x, y), (x - 90, y + 40))
    assert page.middle(".top > .box") == pytest.approx((x - 90, y + 40), abs=3)
    assert page.each(".inspector:not([hidden])") == []


def test_the_arrows_run_down_a_stacked_column_and_the_node_stays_in_sight(opened):
    page = opened(solved(product_of_sums(1, 40)))
    page.press("Tab", "Enter")
    assert focused(page) == "T"
    page.press("ArrowDown", "ArrowDown")
    visited = [focused(page)]
    for key in ["ArrowDown"] * 6 + ["ArrowUp"] * 6:
        page.press(key)
        visited.append(focused(page))
        assert is_in_sight(page, ":focus > .box")
    assert len(set(visited)) == 7
    assert visited == visited[::-1]


def test_escape_in_a_search_box_leaves_the_cut_set_lit(opened):
    page = opened(solved(PROJECT))
    page.click(".cut-sets td button")
    page.type(FIND.format("Cooling"), "p1")
    page.press("Escape", "Escape")
    assert page.each(".found") == [] != page.each(".lit")


def test_closing_a_trace_keeps_the_focus_even_if_its_link_has_gone(opened):
    page = opened(solved(PROJECT))
    page.click(".cut-sets td button")
    page.click(".chosen-set a.name")
    page.click(".chosen-set .next")
    page.click(".inspector h2 button")
    assert focused(page) == "Cooling"

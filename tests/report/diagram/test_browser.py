"""Text as a real browser sets it, measured against its box."""

import pytest

from fdsl.report.diagram import sheets
from tests.report.diagram.trees import analyse, random_tree
from tests.report.page.drivers import launched_chromium

SPILLS = """() => {
  const spills = [];
  let measured = 0;
  for (const text of document.querySelectorAll("svg text")) {
    const boxed = text.matches(".label, .name, .figure, .note");
    const frame = boxed ? text.closest(".node").querySelector(".box") : text.closest("svg");
    const inner = text.getBoundingClientRect(), outer = frame.getBoundingClientRect();
    measured += inner.width > 0;
    if (inner.left < outer.left || inner.right > outer.right
        || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1)
      spills.push(text.textContent);
  }
  return {spills, measured};
}"""


@pytest.fixture(scope="module")
def page():
    with launched_chromium() as browser:
        yield browser.new_page()


@pytest.fixture(scope="module")
def diagrams():
    return "".join(
        sheet.svg
        for seed in range(4)
        for sheet in sheets(
            analyse(random_tree(seed, size=8)),
            "T",
            language=["en", "zh"][seed % 2],
            id_prefix=str(seed),
        )
    )


@pytest.mark.parametrize("font", ["", "DejaVu Sans", "Noto Sans CJK SC", "sans-serif"])
def test_no_text_leaves_its_box_whichever_of_its_fonts_draws_it(page, diagrams, font):
    style = f"<style>svg {{ font-family: {font} }}</style>" if font else ""
    page.set_content(f"<!doctype html>{style}{diagrams}")
    found = page.evaluate(SPILLS)
    assert found["spills"] == []
    assert found["measured"] == diagrams.count("<text ")

import pytest
from markdown_it import MarkdownIt

from fdsl.report.writers.notes import note_html, note_markdown, note_words

NOTE = """\
# Scope
Some **bold *and slanted*** words, `code`, ~~struck~~, and [a link](https://example.org/a).

3. three
4. four
   - inner

> quoted
> on

| a | b |
|---|---|
| 1 | x\\|y |

## Deeper
````
``` inside
````
"""


def as_github_would(lines):
    """With raw HTML allowed, and any link."""
    reader = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    reader.validateLink = lambda url: True
    return reader.render("\n".join(lines))


def without_spacing(html):
    return "".join(html.replace("<p>", "").replace("</p>", "").split())


def test_a_note_written_again_means_the_same():
    again = as_github_would(note_markdown(NOTE, 3))
    assert without_spacing(again) == without_spacing(note_html(NOTE, 3))


def test_headings_go_under_the_notes_own():
    html = note_html(NOTE, 3)
    assert "<h4>Scope</h4>" in html
    assert "<h5>Deeper</h5>" in html


@pytest.mark.parametrize(
    "note",
    [
        "<img src=x onerror=alert(1)>",
        "<script>alert(1)</script>",
        "![a](http://example.org/a.png)",
        "[![a](http://example.org/a.png)](javascript:alert(1))",
        "![a][r]\n\n[r]: http://example.org/a.png",
        "[a](javascript:alert(1))",
        "[a](JaVaScRiPt&colon;alert(1))",
        "[a](data:image/png;base64,AAAA)",
        "[a](ms-msdt:x)",
        "<javascript:alert(1)>",
        "`<img src=x>`",
    ],
)
def test_a_note_fetches_nothing_and_runs_nothing(note):
    for html in (note_html(note, 3), as_github_would(note_markdown(note, 3))):
        assert "<img" not in html
        assert "<script" not in html
        assert "href" not in html


def test_an_exclamation_before_a_link_makes_no_image():
    assert "<img" not in as_github_would(note_markdown("Look\\![here](http://example.org/a)", 3))


def test_an_open_fence_does_not_swallow_the_rest_of_the_report():
    assert "<h2>Next</h2>" in as_github_would([*note_markdown("```\nopen", 3), "", "## Next"])


def test_the_words_for_a_margin_have_no_marks():
    assert note_words("**CL-004**, issue\n*B*") == "CL-004, issue B"


@pytest.mark.parametrize("note", [">" * 5000 + " a", "*a " * 3000 + "b" + "*" * 3000, "[" * 5000])
def test_deep_nesting_is_survived(note):
    assert note_html(note, 3)
    assert note_markdown(note, 3)

import lxml.html
from markdown_it import MarkdownIt

from fdsl.report.outputs import markdown_report
from tests.report.samples import AWKWARD, PROJECT, SCRIPT, solved


def rendered(results):
    """As a review tool would show it, were it to let all HTML through."""
    reader = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    reader.validateLink = lambda url: True
    return lxml.html.fromstring(reader.render(markdown_report(results)))


def texts(page, path):
    return [each.text_content() for each in page.xpath(path)]


def test_it_opens_on_the_verdict_and_keeps_the_notes_in_their_place():
    page = rendered(solved(PROJECT))
    assert texts(page, "//h2")[:4] == ["Verdict", "Notes", "Cases", "Cooling No cooling"]
    assert texts(page, "//p/strong")[0].startswith("FAIL")
    assert texts(page, "//h4") == ["Boundary"]


def test_the_cases_stand_side_by_side():
    page = rendered(solved(PROJECT))
    assert texts(page, "//tr[th='As written']/th")[2:] == ["As written", "Bypassed", "Half"]
    assert texts(page, "//tr[td[2]='House']/td")[2:] == ["false", "true", "false"]


def test_users_text_stays_text():
    page = rendered(solved(AWKWARD))
    assert page.xpath("//img | //script | //style | //a") == []
    cells = texts(page, "//td")
    assert "../x.a|b" in cells
    assert SCRIPT in cells
    assert "two lines" in cells
    assert any(cell.startswith("a|b *not bold* [no](link)") for cell in cells)
    assert texts(page, "//h2")[-1] == "Version and sources"

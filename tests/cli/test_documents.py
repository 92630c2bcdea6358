"""`report -o`, and the documents that `build` can add."""

from pathlib import Path

import docx
import pytest

from tests.helpers import run

MODEL = "tree T = a or b\nevent a = 0.1\nevent b = {}\nrequire T <= 0.3\n"
STARTS = {"docx": b"PK", "pdf": b"%PDF", "xlsx": b"PK", "html": b"<!DOC", "md": b"# ", "json": b"{"}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.fdsl").write_text(MODEL.format(0.2))
    company = docx.Document()
    company.add_paragraph("Northern Pumps")
    company.save("company.docx")


@pytest.mark.parametrize("ending", STARTS)
def test_the_ending_chooses_the_format_and_our_own_file_is_replaced(ending):
    file = Path(f"r.{ending.upper()}")
    assert run("report", "m.fdsl", "-o", file) == (0, f"→ {file}\n", "")
    first = file.read_bytes()
    assert first.startswith(STARTS[ending])
    Path("m.fdsl").write_text(MODEL.format(0.5))
    assert run("report", "m.fdsl", "-o", file).status == 1
    assert file.read_bytes() != first


def test_an_edited_word_file_is_kept():
    run("report", "m.fdsl", "-o", "r.docx")
    docx.Document("r.docx").save("r.docx")
    assert "file-exists" in run("report", "m.fdsl", "-o", "r.docx").err
    assert run("report", "m.fdsl", "-o", "r.docx", "--force").status == 0


def test_build_adds_the_documents_that_are_asked_for():
    ran = run("build", "m.fdsl", "-o", "out", "--xlsx", "--template", "company.docx")
    written = sorted(each.suffix for each in Path("out").glob("report.*"))
    assert written == [".docx", ".html", ".json", ".xlsx"]
    assert "report.xlsx" in ran.out
    assert docx.Document("out/report.docx").paragraphs[0].text == "Northern Pumps"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-o r.pdf --template company.docx", "only for a Word file"),
        ("-o r.pdf --format json", "does not agree"),
        ("-o r.docx --template absent.docx", "unreadable-file"),
        ("-o company.docx --template company.docx --force", "company.docx"),
    ],
)
def test_a_wrong_request_writes_nothing(arguments, cause):
    before = {each: each.read_bytes() for each in Path().iterdir()}
    ran = run("report", "m.fdsl", *arguments.split())
    assert (ran.status, cause in ran.err) == (2, True)
    assert {each: each.read_bytes() for each in Path().iterdir()} == before

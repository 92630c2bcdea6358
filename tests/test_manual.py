"""The examples of the manual print what it shows, and what it lists is what the code has."""

import re
import shutil

import pytest

from fdsl.base import limits
from fdsl.cli import COMMANDS
from fdsl.laws import LAWS
from fdsl.laws.functions import FUNCTIONS, WRITTEN_AS_OPERATORS
from fdsl.model.figure_kinds import FIGURES
from fdsl.model.gate_kinds import GATES
from tests.examples import blocks, follow, shows
from tests.reference import MODELS, ROOT

PAGES = [*sorted(ROOT.glob("README*.md")), *sorted((ROOT / "docs").glob("*.md"))]
WALKED_THROUGH_ELSEWHERE = ("tutorial.md", "tutorial.zh.md", "git.md")


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize(
    "file",
    [file for file in PAGES if blocks(file) and file.name not in WALKED_THROUGH_ELSEWHERE],
    ids=lambda file: file.name,
)
def test_the_examples_print_what_the_page_shows(file, tmp_path, monkeypatch):
    shutil.copytree(MODELS, tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    follow(file)


@pytest.mark.parametrize(
    ("shown", "agrees"),
    [
        ("p 0.25\nq 0.5\nPASS\n", True),
        ("…\nq 0.5\n…\n", True),
        ("p 0.2…\n…\n", True),
        ("…\nq 0.6\n…\n", False),
        ("…\nq 0\n…\n", False),
        ("p 0.25\nPASS\n", False),
        ("p 0.25\nq 0.5\n", False),
        ("p…\nPASS\n", False),
        ("…\n", False),
        ("", False),
    ],
)
def test_shown_output_may_differ_only_where_it_says_so(shown, agrees):
    assert shows(shown, "p 0.25\nq 0.5\nPASS\n") == agrees


@pytest.mark.parametrize("file", PAGES, ids=lambda file: file.name)
def test_every_link_leads_somewhere(file):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", file.read_text("utf-8"), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = file.parent / target if target else file
        assert linked.exists(), target
        if anchor:
            headings = re.findall("^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [f.name for f in PAGES if f.parent != ROOT and f"(docs/{f.name})" not in readme] == []


def test_the_language_page_has_every_law_function_gate_and_field():
    gates = [name for name, kind in GATES.items() if kind.notation == "call" and not kind.stated]
    names = [*(FUNCTIONS.keys() - WRITTEN_AS_OPERATORS), *gates, *FIGURES]
    assert [name for name in names if not re.search(f"`{name}[`(]", page("language.md"))] == []
    assert [str(law) for law in LAWS.values() if f"`{law}`" not in page("language.md")] == []


def test_the_commands_page_has_every_command():
    assert [name for name in COMMANDS if f"| `fdsl {name}" not in page("commands.md")] == []


def test_the_limits_page_has_every_limit():
    stated = {name: value for name, value in vars(limits).items() if re.match("[A-Z]", name)}
    shown = [f"| {v >> 20} MB" if "BYTES" in name else f"| {v:,} " for name, v in stated.items()]
    assert [each for each in shown if each not in page("limits.md")] == []

"""Every example in the manual runs, and what the manual lists is what the code has."""

import re
import shlex
import shutil

import pytest

import fdsl
from fdsl.base import limits
from fdsl.cli import COMMANDS
from fdsl.compiler.gate_formulas import GATE_FUNCTIONS
from fdsl.compiler.numbers import TREE_FIELDS
from fdsl.laws import LAWS
from fdsl.laws.functions import FUNCTIONS, WRITTEN_AS_OPERATORS
from tests.helpers import run
from tests.reference import MODELS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
WALKED_THROUGH_ELSEWHERE = ("tutorial.md", "git.md")


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(language):
    return [
        pytest.param(text, id=f"{file.stem}-{number}")
        for file in PAGES
        if file.name not in WALKED_THROUGH_ELSEWHERE
        for number, text in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", file.read_text("utf-8"), re.M | re.S)
        )
        if language != "sh" or re.search("^fdsl ", text, re.M)
    ]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(MODELS, tmp_path / "models")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("text", blocks("fdsl"))
def test_a_model_compiles_and_meets_its_requirements(text):
    assert fdsl.analyze(fdsl.loads(text, folder=MODELS)).passes


@pytest.mark.parametrize("text", blocks("fdsl error"))
def test_a_wrong_model_is_refused(text):
    with pytest.raises(fdsl.ModelError):
        fdsl.analyze(fdsl.loads(text, folder=MODELS))


@pytest.mark.parametrize("text", blocks("python"))
def test_a_program_runs_without_complaint(text, checkout, capsys):
    exec(text, {})
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("text", blocks("sh"))
def test_a_command_runs(text, checkout):
    for line in re.findall("^fdsl (.*)", text, re.M):
        ran = run(*shlex.split(re.split(r" [>|] ", line)[0], comments=True))
        assert ran.status in (0, 1), ran.err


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
    assert [file.name for file in PAGES[1:] if f"(docs/{file.name})" not in readme] == []


def test_the_language_page_has_every_law_function_gate_and_field():
    names = [*(FUNCTIONS.keys() - WRITTEN_AS_OPERATORS), *GATE_FUNCTIONS, *TREE_FIELDS]
    assert [name for name in names if not re.search(f"`{name}[`(]", page("language.md"))] == []
    assert [str(law) for law in LAWS.values() if f"`{law}`" not in page("language.md")] == []


def test_the_commands_page_has_every_command():
    assert [name for name in COMMANDS if f"| `fdsl {name}" not in page("commands.md")] == []


def test_the_limits_page_has_every_limit():
    stated = {name: value for name, value in vars(limits).items() if re.match("[A-Z]", name)}
    shown = [f"| {v >> 20} MB" if "BYTES" in name else f"| {v:,} " for name, v in stated.items()]
    assert [each for each in shown if each not in page("limits.md")] == []

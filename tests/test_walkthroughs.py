"""The tutorial and the page on git, followed step by step in a scratch repository."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.examples import MODEL, blocks, follow, make_edit
from tests.helpers import run
from tests.reference import ROOT
from tests.repositories import commit, git, isolate_git, write

DOCS = ROOT / "docs"
ON_GIT = DOCS / "git.md"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    isolate_git(monkeypatch, tmp_path)


@pytest.fixture
def starter(tmp_path):
    run("init")
    commit(tmp_path, {})


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """Runs a line in bash, where `fdsl` is this checkout."""
    if os.name == "nt" or not shutil.which("bash"):
        pytest.skip("this needs bash")
    write(tmp_path, {"bin/fdsl": f'#!/bin/sh\nexec "{sys.executable}" -m fdsl "$@"\n'})
    (tmp_path / "bin/fdsl").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    return lambda line: subprocess.run(["bash", "-c", line], capture_output=True, text=True)


@pytest.mark.parametrize("page", sorted(DOCS.glob("tutorial*.md")), ids=lambda page: page.name)
def test_the_tutorial_ends_in_a_committed_model_that_meets_its_targets(page):
    follow(page)
    assert Path("out/model/report.html").is_file()
    assert git(".", "rev-list", "--count", "HEAD") == "2\n"
    assert git(".", "status", "--porcelain", "model.fdsl") == ""
    assert run("check", MODEL, "--strict").status == 0
    excerpt = next(text for language, text in blocks(page) if language == "text")
    assert set(excerpt.splitlines()) <= set(git(".", "show", "HEAD~1:model.fdsl").splitlines())


def test_the_page_on_git_shows_what_its_commands_print(starter):
    assert "console" in dict(blocks(ON_GIT))
    follow(ON_GIT)


def test_the_plain_hook_stops_a_commit_that_fails_a_requirement(starter, shell, tmp_path):
    [script] = [text for _, text in blocks(ON_GIT) if text.startswith("#!")]
    write(tmp_path, {".git/hooks/pre-commit": script})
    (tmp_path / ".git/hooks/pre-commit").chmod(0o755)
    make_edit('-require "Safety target" Drop.exact <= 1e-8\n+require Drop.exact <= 1e-9\n')
    assert shell("git commit -am Tighten").returncode == 1
    make_edit("-require Drop.exact <= 1e-9\n+require Drop.exact <= 9e-9\n")
    assert shell("git commit -am Tighten").returncode == 0


def test_the_workflow_fails_on_the_requirement_and_still_posts_a_diff(starter, shell, monkeypatch):
    git(".", "update-ref", "refs/remotes/origin/main", "HEAD")
    monkeypatch.setenv("GITHUB_BASE_REF", "main")
    make_edit(next(text for language, text in blocks(ON_GIT) if language == "diff"))
    steps = re.findall(r" run: (fdsl .*)", "".join(text for _, text in blocks(ON_GIT)))
    assert [shell(each).returncode for each in steps] == [1, 0]
    assert "### New single-point failures" in Path("diff.md").read_text("utf-8")


def test_each_pre_commit_hook_passes_the_starter_and_refuses_a_broken_model(starter):
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")
    named = re.findall(r"- id: (\S+)", "".join(text for _, text in blocks(ON_GIT)))
    assert set(named) == set(re.findall(r"- id: (\S+)", hooks))
    write(Path(), {"broken.fdsl": "tree T = a or"})
    for command in re.findall(r"entry: fdsl (.*)", hooks):
        assert (run(command, MODEL).status, run(command, "broken.fdsl").status) == (0, 2)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("imp", ["improve"]), ("build --wa", ["--watch"]), ("diff a b --format ma", ["markdown"])],
)
def test_bash_completes_commands_options_and_choices(typed, offered, shell):
    ran = shell(
        f"""fdsl --show-completion bash > completion.sh; source completion.sh
        COMP_WORDS=(fdsl {typed}); COMP_CWORD={len(typed.split())}
        _fdsl_completion fdsl; echo "${{COMPREPLY[@]}}" """
    )
    assert ran.stdout.split() == offered, ran.stderr

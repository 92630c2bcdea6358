"""Follows the examples of a page of the manual, and compares what they print with what it shows.

A fenced block is treated by its language:

    console       each line after `$ ` is run, and the lines under it are what it prints
    python        is run, and the `output` block after it is what it prints
    fdsl          compiles and meets its requirements; `fdsl NAME.fdsl` is saved under that name too
    fdsl error    is refused, and the `output` block after it is what `fdsl check model.fdsl` prints
    diff          is an edit of model.fdsl
    sh            is not run, so only a whole script may call fdsl in one

In printed output, a line of `…` stands for any lines, and `…` in a line for any part of that line.
"""

import io
import os
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from itertools import pairwise
from pathlib import Path

import fdsl
from tests.helpers import run
from tests.reference import MODELS
from tests.repositories import git

MODEL = Path("model.fdsl")


def blocks(page):
    """The language and the text of each fenced block."""
    return re.findall(r"^```([^\n]*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def shows(shown, printed):
    """Whether `shown` is `printed` with parts left out. It may not leave out everything."""
    pattern = "".join(
        r"(?:.*\n)*?" if line == "…" else ".*".join(map(re.escape, line.split("…"))) + "\n"
        for line in shown.splitlines()
    )
    lines = "".join(f"{line.rstrip()}\n" for line in printed.splitlines())
    return shown.strip() != "…" and re.fullmatch(pattern, lines) is not None


def follow(page):
    """Do all that the page does, in the current folder."""
    for (language, text), (following, shown) in pairwise([*blocks(page), ("", "")]):
        shown = shown if following == "output" else ""
        match language.split():
            case ["console"]:
                for step in re.split(r"^\$ ", text, flags=re.M)[1:]:
                    line, _, under = step.partition("\n")
                    _compare(line, under, printed_by_command(line))
            case ["sh"] if not text.startswith("#!"):
                assert not re.search("^fdsl ", text, re.M), f"use a console block for\n{text}"
            case ["python"]:
                _compare(text, shown, printed_by_program(text))
            case ["fdsl", "error"]:
                MODEL.write_text(text, "utf-8")
                refusal = run("check", MODEL)
                assert refusal.status == 2, text
                _compare(text, shown, refusal.err + refusal.out)
            case ["fdsl", *names]:
                assert fdsl.analyze(fdsl.loads(text, folder=MODELS)).passes, text
                for name in names:
                    Path(name).write_text(text, "utf-8")
            case ["diff"]:
                make_edit(text)


def _compare(example, shown, printed):
    assert shows(shown, printed), f"{example}\nprints\n{printed}\nnot\n{shown}"


def make_edit(patch):
    old, new = (
        "".join(line[1:] for line in patch.splitlines(keepends=True) if line[0] != left_out)
        for left_out in "+-"
    )
    text = MODEL.read_text("utf-8")
    assert text.count(old) == 1, old
    MODEL.write_text(text.replace(old, new), "utf-8")


def printed_by_command(line):
    program, *arguments = shlex.split(line, comments=True)
    if program == "cd":
        return os.chdir(*arguments) or ""
    if program == "git":
        return git(".", *arguments)
    assert program == "fdsl"
    ran = run(*arguments)
    assert ran.status in (0, 1, 2), ran.err
    # Windows writes a path with backslashes, but so does LaTeX write a formula.
    printed = ran.err + ran.out
    return printed if "latex" in arguments else printed.replace(os.sep, "/")


def printed_by_program(text):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        exec(text, {})
    assert err.getvalue() == ""
    return out.getvalue()

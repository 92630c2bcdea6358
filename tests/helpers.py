"""Ways to state a fact in the language, or to run a command, in one line."""

import io
import json
import os
import subprocess
import sys
from contextlib import suppress
from typing import NamedTuple
from unittest.mock import patch

import pytest

import fdsl
from fdsl import cli
from fdsl.report.drawing import fonts
from tests.reference import ROOT


def analyze(text, **options):
    return fdsl.analyze(fdsl.loads(text), **options)


def solve(text, **probabilities):
    """The first tree of a model, with an event for each keyword."""
    events = "".join(f"\nevent {name} = {value}" for name, value in probabilities.items())
    return next(iter(analyze(text + events).trees.values()))


def intractable_tree(name):
    """The pairs are the edges of an expander graph, so no order of variables is good."""
    size = 1009
    pairs = [(i, (i * step + 1) % size) for i in range(size) for step in (2, 31, 577)]
    formula = " or ".join(f"e{a} and e{b}" for a, b in pairs if a != b)
    return f"tree {name} = {formula}\n" + "".join(f"event e{i} = 1e-3\n" for i in range(size))


def needs_chinese_font():
    try:
        fonts.families_for(set("冷却"))
    except fdsl.ModelError:
        pytest.skip("no Chinese font is installed")


def cut_sets(tree):
    return {each.events for each in tree.cut_sets.listed}


def errors(text, **options):
    with pytest.raises(fdsl.ModelError) as raised:
        analyze(text, **options)
    return [each for each in raised.value.diagnostics if each.severity == "error"]


def codes(diagnostics):
    return [each.code for each in diagnostics]


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments):
    """Run a command in this process."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", newline="") for _ in range(2))
    with patch.multiple(sys, stdout=out, stderr=err), pytest.raises(SystemExit) as ended:
        cli.run([str(each) for each in arguments])
    out.flush()
    err.flush()
    return Ran(
        ended.value.code or 0, out.buffer.getvalue().decode(), err.buffer.getvalue().decode()
    )


def link(path, target):
    """A symbolic link. Windows needs a privilege for one, and Wine only pretends to make it."""
    with suppress(OSError):
        path.symlink_to(target, target_is_directory=(path.parent / target).is_dir())
    if not path.is_symlink():
        pytest.skip("symbolic links cannot be made here")
    return path


def start(*arguments, environment=None, before="", **options):
    """Start a command as a process of its own. `before` is Python to run in it first."""
    program = f"{before}\nfrom fdsl.cli import main\nmain()"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    # On Windows, a pipe would get the code page.
    encoding = {"PYTHONIOENCODING": "utf-8"} if os.name == "nt" else {}
    return subprocess.Popen(
        [sys.executable, "-c", program, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT)} | encoding | (environment or {}),
        **(streams | options),
    )


def spawn(*arguments, encoding="utf-8", **options):
    """Run a command as a process of its own."""
    process = start(*arguments, **options)
    out, err = process.communicate(timeout=300)
    return Ran(process.returncode, (out or b"").decode(encoding), err.decode(encoding))

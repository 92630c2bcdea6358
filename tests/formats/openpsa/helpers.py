"""Small Open-PSA files, and SCRAM as a second opinion on them."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fdsl.base.sources import Sources
from fdsl.formats.openpsa.read.translation import read
from fdsl.syntax.formatter import format_statements

SCRAM_SAMPLES = Path("/usr/share/scram/input")
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")


def xml(content):
    """`@a` is short for a reference to the event `a`, and `$0.5` for a float."""
    content = re.sub(r"@([\w.]+)", r'<event name="\1"/>', content)
    return "<opsa-mef>" + re.sub(r"\$([\d.e-]+)", r'<float value="\1"/>', content) + "</opsa-mef>"


def fault_tree(content, name="F"):
    return f'<define-fault-tree name="{name}">{content}</define-fault-tree>'


def gate(name, formula, extra=""):
    return f'<define-gate name="{name}" {extra}>{formula}</define-gate>'


def event(name, value="$0.1", extra=""):
    return f'<define-basic-event name="{name}" {extra}>{value}</define-basic-event>'


def parameter(name, value, extra=""):
    return f'<define-parameter name="{name}" {extra}>{value}</define-parameter>'


def in_memory(content):
    return Sources(Path(), lambda _: content if isinstance(content, bytes) else content.encode())


def read_one(content):
    return read(["m.xml"], in_memory(content))


def statements_of(content):
    """Each statement of a sound file, as one line of the language."""
    statements, diagnostics = read_one(content)
    assert not diagnostics
    return [" ".join(format_statements([each]).split()) for each in statements]


def scram_probabilities(*files):
    """The exact probability of each top gate, to SCRAM's six digits."""
    options = ["--bdd", "--probability", "true", "--ccf", "true", "--limit-order", "1"]
    done = subprocess.run(["scram", *options, *files], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    sums = ElementTree.fromstring(done.stdout).iter("sum-of-products")
    return {each.get("name"): float(each.get("probability")) for each in sums}

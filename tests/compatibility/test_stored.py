"""What a release stored or promised must hold in every later one. Add samples; never edit one."""

import json
import os
from importlib.metadata import version

import pytest

from tests.compatibility.observing import FREE, HERE, observe
from tests.helpers import run

SAMPLED = {"mean", "p05", "p50", "p95"}
# Warnings that no release had, and that its own examples deserve.
NEW_WARNINGS = {"shapes-disagree"}


def differences(stored, found, path=("report",)):
    """Where `found` lacks something stored, or has another value. It may have more fields."""
    if path[-1] == "diagnostics" and isinstance(found, list):
        found = [each for each in found if each["code"] not in NEW_WARNINGS]
    if isinstance(stored, dict) and isinstance(found, dict):
        for key, value in stored.items():
            if key not in found:
                yield (*path, key)
            elif key not in FREE:
                yield from differences(value, found[key], (*path, key))
    elif isinstance(stored, list) and isinstance(found, list) and len(stored) == len(found):
        for index, pair in enumerate(zip(stored, found, strict=True)):
            yield from differences(*pair, (*path, index))
    elif isinstance(stored, float):
        if found != pytest.approx(stored, rel=1e-2 if path[-1] in SAMPLED else 1e-9, abs=0):
            yield path
    elif stored != found:
        yield path


@pytest.mark.parametrize("folder", sorted(HERE.glob("format_*")))
def test_a_stored_model_still_gives_every_field_of_its_stored_report(folder, tmp_path):
    assert run("build", folder / "model.fdsl", "-o", tmp_path, "--top", 2).status == 0
    stored, found = (json.loads((f / "report.json").read_text("utf-8")) for f in (folder, tmp_path))
    assert list(differences(stored, found)) == []


@pytest.mark.parametrize("file", sorted(HERE.glob("release_*/*.json")), ids=lambda f: f.stem)
def test_a_program_still_sees_what_a_release_showed_it(file):
    if file.stem == "model_run_down" and (os.name == "nt" or version("scipy").startswith("1.14")):
        pytest.skip("a least-squares fit has eight digits, and this build rounds the ninth its way")
    stored = json.loads(file.read_text("utf-8"))
    assert list(differences(stored, observe(file.stem), (file.stem,))) == []

"""Each code has a folder here: small inputs, and the messages that they give in each language.

A folder is called CODE, or CODE.ANYTHING. `command` holds the arguments, if they are not
`check model.fdsl`. `prepare.py` may define `prepare(monkeypatch)`, which runs in a copy of the
folder, to make a binary file or a fault. With FDSL_UPDATE_SNAPSHOTS=1 the messages are written.
"""

import os
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from fdsl.base.wording import LANGUAGES
from tests.helpers import run

HERE = Path(__file__).parent
FOLDERS = sorted(each for each in HERE.glob("[!_]*") if each.is_dir())


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_an_input_gets_its_messages(folder, language, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(folder, tmp_path / "project"))
    monkeypatch.setenv("FDSL_LANG", language)
    command = Path("command").read_text("utf-8") if Path("command").exists() else "check model.fdsl"
    if "--rev" in command and not shutil.which("git"):
        pytest.skip("git is not installed")
    if Path("prepare.py").exists():
        runpy.run_path("prepare.py")["prepare"](monkeypatch)
    shown = run(*shlex.split(command)).err.replace("\r\n", "\n")

    snapshot = folder / f"{language}.txt"
    if os.environ.get("FDSL_UPDATE_SNAPSHOTS"):
        snapshot.write_text(shown, "utf-8", newline="\n")
    assert shown.replace(os.sep, "/") == snapshot.read_text("utf-8").replace(os.sep, "/")
    assert re.search(rf"^\w+\[{folder.name.partition('.')[0]}\]", shown, re.MULTILINE)

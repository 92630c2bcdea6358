"""Each test acts while the watcher sleeps, so none depends on the clock."""

import json
import os
import signal
import subprocess
import sys
from itertools import count

import pytest

from fdsl.base import monitor
from fdsl.cli import watch
from fdsl.report import bundle
from tests.helpers import run
from tests.reference import ROOT
from tests.repositories import write

POLLS_TO_SETTLE = 4


@pytest.fixture
def watched(tmp_path, monkeypatch):
    """Watches m.fdsl through some steps. Gives the run, and the report's figure after each."""
    monkeypatch.chdir(tmp_path)

    def follow(*steps, options=()):
        figures, waiting, polls = [], list(steps), count(1)

        def sleep(_):
            if next(polls) % POLLS_TO_SETTLE == 0:
                report = tmp_path / "out/m/report.json"
                trees = json.loads(report.read_bytes())["trees"] if report.exists() else None
                figures.append(trees and trees["T"]["probability"]["exact"])
                if not waiting:
                    raise KeyboardInterrupt
                waiting.pop(0)()

        monkeypatch.setattr(watch, "sleep", sleep)
        return run("build", "m.fdsl", "--watch", *options), figures

    return follow


def test_it_follows_every_file_through_mistakes_and_absences(watched, tmp_path):
    def saving(name, text):
        return lambda: write(tmp_path, {name: text})

    ran, figures = watched(
        saving("m.fdsl", 'import "lib/a.fdsl"  tree T = a'),
        saving("lib/a.fdsl", 'import csv("a.csv")'),
        saving("lib/a.csv", "name,value\na,0.25\n"),
        saving("lib/a.csv", "name,value\na,7\n"),
        (tmp_path / "lib/a.csv").unlink,
        saving("lib/a.csv", "name,value\na,0.5\n"),
        saving("lib/a.csv", "name,value\na,0.5\n"),
    )
    assert figures == [None, None, None, 0.25, 0.25, 0.25, 0.5, 0.5]
    assert (ran.status, ran.out.count("report.html"), ran.err.count("Changed: ")) == (0, 2, 6)
    assert "error[bad-probability]" in ran.err


def test_an_edit_made_during_a_build_is_not_missed(watched, tmp_path, monkeypatch):
    def build_files(*arguments, original=bundle.build_files, **options):
        write(tmp_path, {"m.fdsl": "tree T = a  event a = 0.5"})
        return original(*arguments, **options)

    write(tmp_path, {"m.fdsl": "tree T = a  event a = 0.1"})
    monkeypatch.setattr(bundle, "build_files", build_files)
    assert watched()[1] == [0.5]


def test_waiting_does_not_use_up_the_time_limit(watched, tmp_path, monkeypatch):
    clock = [0.0]

    def edit_an_hour_later():
        clock[0] += 3600
        write(tmp_path, {"m.fdsl": "tree T = a  event a = 0.25"})

    monkeypatch.setattr(monitor, "monotonic", lambda: clock[0])
    write(tmp_path, {"m.fdsl": "tree T = a  event a = 0.5"})
    assert watched(edit_an_hour_later, options=("--time-limit", "5"))[1] == [0.5, 0.25]


def test_a_wrong_call_ends_it_at_once(watched):
    ran, figures = watched(options=("--set", "mission"))
    assert (ran.status, figures) == (2, [])


@pytest.mark.skipif(os.name == "nt", reason="Windows sends Ctrl-C to a whole console")
def test_ctrl_c_stops_it_cleanly(tmp_path):
    command = [sys.executable, "-m", "fdsl", "build", tmp_path / "absent.fdsl", "--watch"]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any("Watching" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("", 0)

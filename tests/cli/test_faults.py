"""Whatever goes wrong around a run, it ends clearly and the user's files stay whole."""

import contextlib
import json
import os
import signal
import sys
from pathlib import Path

import pytest

from tests.helpers import intractable_tree, run, spawn, start
from tests.reference import MODELS

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
SMALL = 'let q = 0.1 tree 顶 "引信早炸" = a or b event a = q event b = 0.2 event spare = 0'


@pytest.fixture
def model(tmp_path):
    (tmp_path / "m.fdsl").write_text(SMALL, "utf-8")
    return tmp_path / "m.fdsl"


@pytest.fixture
def endless(tmp_path):
    """3^40 cut sets, from a diagram of no size."""
    gates = " and ".join(f"(a{i} or b{i} or c{i})" for i in range(40))
    events = "".join(f"event {letter}{i} = 0.1\n" for letter in "abc" for i in range(40))
    (tmp_path / "endless.fdsl").write_text(f"tree T = {gates}\n{events}", "utf-8")
    return tmp_path / "endless.fdsl"


@pytest.fixture
def intractable(tmp_path):
    (tmp_path / "hard.fdsl").write_text(intractable_tree("T"), "utf-8")
    return tmp_path / "hard.fdsl"


def visible(folder):
    return {file.name: file.read_bytes() for file in folder.glob("[!.]*")}


@pytest.mark.parametrize(("flag", "value"), [("--time-limit", 0.5), ("--memory-limit", 60)])
def test_a_limit_ends_in_a_message_that_points_to_the_cutoff(intractable, flag, value):
    ran = spawn("report", intractable, flag, value, "--format", "json")
    assert (ran.status, ran.json["diagnostics"][0]["code"]) == (2, flag[2:])
    assert "--cutoff" in ran.err


@posix
def test_ctrl_c_stops_a_run_without_a_traceback(endless):
    # A test run in the background inherits an ignored SIGINT.
    listening = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with start("cutsets", endless, before=listening) as process:
        process.stdout.read(5_000_000)
        process.send_signal(signal.SIGINT)
        assert len(process.stdout.read(100_000_000)) < 100_000_000
        assert (process.wait(60), b"Traceback" in process.stderr.read()) == (130, False)


def test_a_closed_pipe_ends_a_stream_quietly(endless):
    with start("cutsets", endless) as process:
        assert process.stdout.readline().startswith(b"order")
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_behind_standard_output(model):
    with Path("/dev/full").open("wb") as full:
        ran = spawn("report", model, "--format", "json", stdout=full)
    assert (ran.status, "Traceback" in ran.err, "cannot write" in ran.err) == (2, False, True)


@posix
def test_a_full_disk_leaves_every_earlier_file_as_it_was(model, tmp_path):
    run("build", model, "-o", tmp_path / "out")
    before = visible(tmp_path / "out")
    small_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))"
    ran = spawn("build", model, "-o", tmp_path / "out", "--set", "q=0.3", before=small_disk)
    assert (ran.status, "cannot write" in ran.err, "Traceback" in ran.err) == (2, True, False)
    assert {file.name: file.read_bytes() for file in (tmp_path / "out").iterdir()} == before


def test_a_kill_in_mid_write_leaves_every_earlier_file_as_it_was(model, tmp_path):
    run("build", model, "-o", tmp_path / "out")
    before = visible(tmp_path / "out")
    killed = (
        "import os; calls = iter(range(9)); os.fsync = lambda _: next(calls) == 2 and os._exit(9)"
    )
    assert (
        spawn("build", model, "-o", tmp_path / "out", "--set", "q=0.3", before=killed).status == 9
    )
    assert visible(tmp_path / "out") == before


def test_an_output_folder_that_cannot_be_made(model):
    ran = run("build", model, "-o", model / "out")
    assert (ran.status, "cannot write" in ran.err) == (2, True)
    assert model.read_text("utf-8") == SMALL


def test_two_builds_at_once_both_succeed_with_whole_files(model, tmp_path):
    fresh = {"FDSL_CACHE_DIR": str(tmp_path / "cache")}
    both = [start("build", model, "-o", tmp_path / "out", environment=fresh) for _ in range(2)]
    assert [(b"Traceback" in each.communicate()[1], each.returncode) for each in both] == [
        (False, 0)
    ] * 2
    run("build", model, "-o", tmp_path / "alone")
    assert visible(tmp_path / "out") == visible(tmp_path / "alone")


@pytest.mark.parametrize(
    "damage", [lambda data: data[:100], lambda data: data.replace(b"EVENT", b"HOUSE")]
)
def test_a_damaged_cache_is_made_again(model, tmp_path, damage):
    cache = {"FDSL_CACHE_DIR": str(tmp_path / "cache")}
    first = spawn("report", model, "--format", "json", environment=cache)
    [tables] = (tmp_path / "cache").glob("*.pickle")
    tables.write_bytes(damage(tables.read_bytes()))
    assert spawn("report", model, "--format", "json", environment=cache) == first


def test_a_cache_folder_that_cannot_be_written_is_done_without(model):
    assert spawn("check", model, environment={"FDSL_CACHE_DIR": str(model / "cache")}).status == 0


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "gbk"])
def test_a_console_that_is_not_utf8(model, encoding):
    console = {"environment": {"PYTHONIOENCODING": encoding}, "encoding": encoding}
    text = spawn("report", model, "--lang", "zh", **console)
    assert (text.status, "m.fdsl:1:" in text.err, "0.280" in text.out) == (0, True, True)
    document = json.loads(spawn("report", model, "--format", "json", **console).out)
    assert document["trees"]["顶"]["label"] == "引信早炸"


@pytest.mark.parametrize(
    "content",
    [Path(sys.executable).resolve().read_bytes()[:100_000], bytes(range(128, 256))],
    ids=["program", "noise"],
)
@pytest.mark.parametrize("name", ["m.fdsl", "m.xml"])
def test_a_binary_file_is_refused(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    ran = run("check", tmp_path / name)
    assert (ran.status, ran.err.count("error[")) == (2, 1)


def test_a_file_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("fdsl.base.limits.FILE_BYTES", 100)
    assert "error[limit]" in run("check", MODELS / "handbook_example.fdsl").err


def test_a_terminal_escape_in_a_model_is_shown_and_not_obeyed(tmp_path):
    (tmp_path / "m.fdsl").write_text("tree T = `\x1b[2Jx`", "utf-8")
    ran = run("check", tmp_path / "m.fdsl")
    assert ("\x1b" in ran.err, r"\x1b[2Jx" in ran.err) == (False, True)


@posix
def test_long_work_shows_its_progress_on_a_terminal_only(intractable):
    import pty

    ours, theirs = pty.openpty()
    process = start(
        "report", intractable, "--time-limit", 4, stderr=theirs, environment={"TERM": "xterm"}
    )
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(ours, 4096):
            shown += chunk
    os.close(ours)
    process.communicate()
    assert "━".encode() in shown
    assert spawn("report", intractable, "--time-limit", 1.5).err.startswith("error[time-limit]")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has file names that are not text")
@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_chinese_file_names_that_the_system_cannot_decode(tmp_path, encoding):
    name = os.fsdecode("模型.fdsl".encode(encoding))
    (tmp_path / name).write_text('import "底事件.fdsl" tree 顶 = a', "utf-8")
    (tmp_path / os.fsdecode("底事件.fdsl".encode())).write_text("event a = 0.1", "utf-8")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    ran = spawn("build", name, "-o", "out", cwd=tmp_path, environment=plain)
    assert ran.status == 0, ran.err
    sources = json.loads((tmp_path / "out/report.json").read_text("utf-8"))["sources"]
    assert [each["file"] for each in sources] == ["模型.fdsl", "底事件.fdsl"]

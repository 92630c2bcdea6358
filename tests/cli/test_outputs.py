"""A command replaces what fdsl wrote, and nothing else."""

import io
import shutil
import struct
import zipfile
import zlib
from pathlib import Path

import pytest

from fdsl.cli.own_files import is_ours, sealed
from tests.helpers import run

RELEASED = Path(__file__).with_name("written_by_0.1")
MODEL = 'tree T "Top" = a or b\nevent a = {}\nevent b = 0.2\n'
BUILT = ["events.csv", "report.html", "report.json", "T.svg", "T.cutsets.csv", "T.importance.csv"]
COMMANDS = {
    **dict.fromkeys(BUILT, "build m.fdsl -o ."),
    **{f"d.{end}": f"draw m.fdsl -o d.{end}" for end in ("svg", "png", "pdf", "dot")},
    "c.xml": "convert m.fdsl -o c.xml",
    "c.fdsl": "convert in.xml -o c.fdsl",
}


def set_probability(value):
    Path("m.fdsl").write_text(MODEL.format(value), "utf-8")
    Path("in.xml").write_text(
        (RELEASED / "c.xml").read_text("utf-8").replace('"0.1"', f'"{value}"')
    )


def write(name, *more):
    return run(*COMMANDS[name].split(), *more)


def contents():
    return {each.name: each.read_bytes() for each in Path().iterdir()}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    set_probability(0.3)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_file_of_the_user_is_kept_unless_forced(name):
    Path(name).write_text("name,probability\na,0.5\n", "utf-8")
    before, ran = contents(), write(name)
    assert (ran.status, contents()) == (2, before)
    assert "error[file-exists]" in ran.err and name in ran.err and "--force" in ran.err
    assert write(name, "--force").status == 0
    assert contents()[name] != before[name]


@pytest.mark.parametrize("name", [each for each in COMMANDS if each not in BUILT[1:]])
def test_the_output_of_the_release_is_replaced_and_then_our_own(name):
    shutil.copytree(RELEASED, ".", dirs_exist_ok=True)
    for value in (0.4, 0.5):
        before = Path(name).read_bytes()
        set_probability(value)
        assert write(name).status == 0
        assert Path(name).read_bytes() != before


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("c.fdsl", b"0.2", b"0.25"),
        ("c.fdsl", b"# Written by", b"# Once by"),
        ("c.xml", b"0.2", b"0.25"),
        ("events.csv", b"0.2,0.2", b"0.2,0.25"),
        ("d.pdf", b"%%EOF", b"%%EOF\n% a signature\n%%EOF"),
    ],
)
def test_an_output_that_was_edited_is_the_users(name, old, new):
    write(name)
    Path(name).write_bytes(Path(name).read_bytes().replace(old, new))
    assert write(name).status == 2


@pytest.mark.parametrize("name", ["c.fdsl", "c.xml"])
def test_line_ends_that_git_changed_are_no_edit(name):
    write(name)
    Path(name).write_bytes(Path(name).read_bytes().replace(b"\n", b"\r\n"))
    set_probability(0.4)
    assert write(name).status == 0


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("c.fdsl", "# Model m\n\n# Fault tree T: Top\n", ""),
        ("c.fdsl", "event a", "# From the data sheet\nevent a"),
        ("c.xml", "<or>", "<or><!-- checked -->"),
        ("c.xml", '<opsa-mef name="m">', "<opsa-mef>"),
        ("c.xml", 'fault-tree name="T"', 'fault-tree name="Plant"'),
    ],
)
def test_a_model_written_by_hand_in_much_our_layout_is_kept(name, old, new):
    Path(name).write_text((RELEASED / name).read_text("utf-8").replace(old, new), "utf-8")
    assert write(name).status == 2


def test_another_picture_is_kept():
    def block(kind, data):
        return struct.pack(f">I{len(data) + 4}sI", len(data), kind + data, zlib.crc32(kind + data))

    header = block(b"IHDR", struct.pack(">IIBBBBB", 50, 50, 8, 6, 0, 0, 0))
    pixels = block(b"IDAT", zlib.compress((b"\0" + b"\xff" * 200) * 50))
    Path("d.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + pixels + block(b"IEND", b""))
    assert write("d.png").status == 2


@pytest.mark.parametrize("name", ["report.docx", "report.xlsx"])
def test_an_office_file_is_ours_until_it_is_saved_again(name):
    def archive(text):
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as file:
            file.writestr("part.xml", text)
        return buffer.getvalue()

    ours = sealed(name, archive("old"))
    assert zipfile.ZipFile(io.BytesIO(ours)).read("part.xml") == b"old"
    assert is_ours(name, ours, archive("new"))
    assert not is_ours(name, archive("edited"), archive("new"))


def test_not_even_force_replaces_a_file_that_the_model_reads():
    write("events.csv")
    Path("m.fdsl").write_text('import csv("events.csv")\ntree T = a or b', "utf-8")
    before, ran = contents(), write("events.csv", "--force")
    assert (ran.status, contents()) == (2, before) and "model's own files" in ran.err


@pytest.mark.parametrize("refused", ["open", "replace"])
def test_a_locked_file_is_named_before_any_is_replaced(monkeypatch, refused):
    write("events.csv")
    set_probability(0.4)
    before, usual = contents(), getattr(Path, refused)

    def locked(path, *arguments, **options):
        if path.name == "T.cutsets.csv":
            raise PermissionError(13, "Permission denied")
        return usual(path, *arguments, **options)

    with monkeypatch.context() as patched:
        patched.setattr(Path, refused, locked)
        ran = write("events.csv")
    assert (ran.status, contents()) == (2, before)
    assert "`T.cutsets.csv` is open in another program" in ran.err

import pytest

from tests.helpers import run
from tests.repositories import commit, git, isolate_git


@pytest.mark.parametrize(("language", "label"), [("en", "The load drops"), ("zh", "重物坠落")])
def test_the_starter_builds_with_no_warning_and_is_in_the_one_layout(tmp_path, language, label):
    folder = tmp_path / "new" / "项目 一"
    ran = run("init", folder, "--lang", language)
    assert ran.status == 0 and f'"{folder / "model.fdsl"}"' in ran.out
    built = run("build", folder / "model.fdsl", "-o", tmp_path / "out", "--lang", language)
    assert (built.status, built.err) == (0, "")
    assert label in built.out and "5.76e-9" in built.out
    assert run("fmt", "--check", folder / "model.fdsl").status == 0


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "model.fdsl").write_text("mine", "utf-8")
    for place, code in ((tmp_path, "file-exists"), (tmp_path / "model.fdsl", "unwritable-file")):
        ran = run("init", place)
        assert ran.status == 2 and f"error[{code}]" in ran.err
    assert [each.read_text("utf-8") for each in tmp_path.iterdir()] == ["mine"]


def test_force_replaces_the_model_but_never_the_attributes(tmp_path):
    (tmp_path / "model.fdsl").write_text("mine", "utf-8")
    (tmp_path / ".gitattributes").write_text("*.png binary\n", "utf-8")
    ran = run("init", tmp_path, "--force")
    assert ran.status == 0 and "*.fdsl -text" in ran.out
    assert "tree" in (tmp_path / "model.fdsl").read_text("utf-8")
    assert (tmp_path / ".gitattributes").read_text("utf-8") == "*.png binary\n"


@pytest.mark.parametrize("autocrlf", ["true", "input"])
def test_a_clone_has_the_very_bytes_that_were_signed(tmp_path, monkeypatch, autocrlf):
    isolate_git(monkeypatch, tmp_path)
    run("init", "a")
    files = {"events.csv": b"name,value\r\na,0.1\r\n", "model.fdsl": b"tree T = a\n"}
    git("a", "init", "-q")
    git("a", "config", "core.autocrlf", autocrlf)
    commit(tmp_path / "a", files)
    git(".", "clone", "-q", "-c", f"core.autocrlf={autocrlf}", "a", "b")
    assert {name: (tmp_path / "b" / name).read_bytes() for name in files} == files

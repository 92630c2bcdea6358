import os

import pytest
from markdown_it import MarkdownIt
from pytest import approx

from fdsl.report.review_outputs import COMMENT_LENGTH
from tests.helpers import link, run
from tests.repositories import commit, git, isolate_git, write

MODEL = "模型 一/main model.fdsl"
PROJECT = {
    MODEL: """import "../common/supply.fdsl"
        import csv("事件.csv")
        data shots = csv("data/shots.csv")
        assess S = sensitivity(shots)
        tree T = mains and pump or seal { event seal = S.mu / 1000 }
        note "Scope" = file("scope.md")""",
    "common/supply.fdsl": "event mains = 0.1",
    "模型 一/事件.csv": "name,value\npump,0.2\n",
    "模型 一/data/shots.csv": "stimulus,trials,responses\n1,10,1\n2,10,3\n3,10,7\n4,10,9\n",
    "模型 一/scope.md": "One pump.",
}


@pytest.fixture
def project(tmp_path, monkeypatch):
    isolate_git(monkeypatch, tmp_path)
    commit(tmp_path, PROJECT)
    return tmp_path


@pytest.fixture
def diff(tmp_path):
    def compare(old, new, *options):
        write(tmp_path, {"old.fdsl": old, "new.fdsl": new})
        return run("diff", tmp_path / "old.fdsl", tmp_path / "new.fdsl", *options)

    return compare


def snapshot(folder):
    return {
        each: (each.read_bytes(), each.stat().st_mtime_ns)
        for each in folder.rglob("*")
        if each.is_file()
    }


@pytest.mark.parametrize("standing_in", [".", "模型 一/data", ".."])
def test_imports_tables_data_and_notes_are_read_as_they_were(project, standing_in, monkeypatch):
    write(
        project,
        {
            "common/supply.fdsl": "event mains = 0.3",
            "模型 一/事件.csv": "name,value\npump,0.4\n",
            "模型 一/data/shots.csv": "stimulus,trials,responses\n2,10,1\n3,10,3\n4,10,7\n5,10,9\n",
            "模型 一/scope.md": "Two pumps.",
        },
    )
    before = snapshot(project)
    monkeypatch.chdir(project / standing_in)
    found = run("diff", os.path.relpath(project / MODEL), "--rev", "HEAD", "--format", "json").json
    assert found["events"] == {
        "mains": {"old": 0.1, "new": 0.3},
        "pump": {"old": 0.2, "new": 0.4},
        "T.seal": {"old": approx(0.0025), "new": approx(0.0035)},
    }
    tree = found["trees"]["T"]
    assert (tree["old"], tree["new"]) == approx((1 - 0.98 * 0.9975, 1 - 0.88 * 0.9965))
    assert [each["subject"] for each in tree["causes"]] == ["mains", "pump", "T.seal"]
    assert {"shots", "S", "Scope"} < {each["name"] for each in found["definitions"]}
    assert snapshot(project) == before


@pytest.mark.parametrize("revision", ["HEAD~1", "v1", "main^", "旧版"])
def test_any_name_of_a_commit_serves_and_a_file_may_have_gone_since(project, revision):
    git(project, "tag", "-a", "v1", "-m", "First")
    git(project, "branch", "旧版")
    (project / "common/supply.fdsl").unlink()
    commit(
        project,
        {MODEL: PROJECT[MODEL].replace('import "../common/supply.fdsl"', "event mains = 0.5")},
    )
    found = run("diff", MODEL, "--rev", revision, "--format", "json").json
    assert found["events"] == {"mains": {"old": 0.1, "new": 0.5}}


def test_a_model_that_is_as_it_was_has_no_change(project):
    ran = run("diff", MODEL, "--rev", "HEAD", "--format", "json")
    assert (ran.status, ran.json["trees"], ran.json["events"], ran.json["changed"]) == (
        0,
        {},
        {},
        False,
    )


@pytest.mark.parametrize(
    "revision", ["nope", "", "^HEAD", "HEAD..HEAD", "HEAD:common", "--all", "-h"]
)
def test_a_bad_revision_is_named_and_is_never_an_option(project, revision):
    ran = run("diff", MODEL, f"--rev={revision}")
    assert (ran.status, ran.out) == (2, "")
    assert f"error[bad-revision]: git has no revision `{revision}`" in ran.err


def test_a_file_that_is_new_since_is_explained_and_its_old_name_can_be_given(project):
    renamed = "模型 一/renamed.fdsl"
    (project / MODEL).rename(project / renamed)
    ran = run("diff", renamed, "--rev", "HEAD")
    assert ran.status == 2
    assert "git has no such file at HEAD" in ran.err and "renamed since" in ran.err
    assert "No change" in run("diff", MODEL, renamed, "--rev", "HEAD").out


def test_a_mistake_in_the_old_model_is_shown_in_the_old_text(project):
    commit(project, {"common/supply.fdsl": "event mains = 7"})
    write(project, PROJECT)
    ran = run("diff", MODEL, "--rev", "HEAD")
    assert ran.status == 2
    assert "in the old model, `HEAD:main model.fdsl`" in ran.err and "event mains = 7" in ran.err


def test_no_repository_no_commit_and_no_git_each_get_their_own_message(tmp_path, monkeypatch):
    isolate_git(monkeypatch, tmp_path)
    write(tmp_path, PROJECT)
    assert "error[no-repository]" in run("diff", MODEL, "--rev", "HEAD").err
    git(tmp_path, "init", "-q")
    assert "no commit yet" in run("diff", MODEL, "--rev", "HEAD").err
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    assert "error[no-git]" in run("diff", MODEL, "--rev", "HEAD").err


def test_it_works_under_the_variables_that_git_sets_for_a_hook(project, monkeypatch):
    monkeypatch.setenv("GIT_DIR", ".git")
    assert "No change" in run("diff", MODEL, "--rev", "HEAD").out


def test_a_submodule_is_read_at_the_commit_that_was_recorded(project):
    commit(project / "parts", {"lib.fdsl": "event a = 0.1"})
    commit(project, {"m.fdsl": 'import "parts/lib.fdsl"  tree T = a'})
    commit(project / "parts", {"lib.fdsl": "event a = 0.2"})
    found = run("diff", "m.fdsl", "--rev", "HEAD", "--format", "json").json
    assert found["events"] == {"a": {"old": 0.1, "new": 0.2}}


def test_a_link_is_followed_as_it_pointed_then(project):
    link(project / "lib", "v1")
    commit(
        project,
        {
            "v1/a.fdsl": "event a = 0.1",
            "v2/a.fdsl": "event a = 0.2",
            "m.fdsl": 'import "lib/a.fdsl"  tree T = a',
        },
    )
    (project / "lib").unlink()
    link(project / "lib", "v2")
    found = run("diff", "m.fdsl", "--rev", "HEAD", "--format", "json").json
    assert found["events"] == {"a": {"old": 0.1, "new": 0.2}}


def test_capitals_do_not_count_where_git_is_told_so(project):
    model = 'import "Parts/Mains.fdsl"  tree T = mains'
    commit(project, {"m.fdsl": model, "parts/mains.fdsl": "event mains = 0.1"})
    write(project, {"m.fdsl": "event mains = 0.1  tree T = mains"})
    git(project, "config", "core.ignorecase", "false")
    assert "git has no such file" in run("diff", "m.fdsl", "--rev", "HEAD").err
    git(project, "config", "core.ignorecase", "true")
    assert "No change" in run("diff", "m.fdsl", "--rev", "HEAD").out


def test_a_large_file_pointer_is_not_taken_for_the_file(project):
    commit(project, {"模型 一/事件.csv": "version https://git-lfs.github.com/spec/v1\nsize 20\n"})
    write(project, PROJECT)
    assert "kept in Git LFS" in run("diff", MODEL, "--rev", "HEAD").err


def test_a_file_outside_the_repository_is_read_as_it_is_with_a_warning(project):
    commit(project / "inner", {"m.fdsl": 'import "../common/supply.fdsl"  tree T = mains'})
    ran = run("diff", "inner/m.fdsl", "--rev", "HEAD")
    assert ran.status == 0 and "warning[outside-repository]" in ran.err


def test_one_file_without_a_revision_is_a_wrong_call(project):
    ran = run("diff", MODEL, "--format", "json")
    assert (ran.status, ran.json["diagnostics"][0]["code"]) == (2, "usage")


def test_the_json_holds_only_what_changed(diff):
    model = 'tree T = a or b  tree U = b  event a = {}  event b "{}" = 0.2'
    found = diff(model.format(0.1, "Old"), model.format(0.5, "New"), "--format", "json").json
    assert found["events"] == {"a": {"old": 0.1, "new": 0.5}}
    assert list(found["trees"]) == ["T"]
    assert found["trees"]["T"]["cut_sets"] == {"added": 0, "removed": 0}
    assert found["trees"]["T"]["causes"] == [
        {"subject": "a", "effect": approx(0.32), "kind": "event"}
    ]


def test_the_status_is_that_of_the_new_model(diff):
    good, bad = (f"tree T = a  event a = {p}  require T <= 0.2" for p in (0.1, 0.3))
    assert [diff(*pair).status for pair in ((good, bad), (bad, good), (bad, bad))] == [1, 0, 1]
    assert "still fails" in diff(bad, bad).out


def test_an_override_or_a_case_applies_to_both_models(diff):
    model = "tree T = a and b  event a = q  let q = 0.1  case Hot {{ q = 0.5 }}  event b = {}"
    for options in (("--set", "q=0.5"), ("--case", "Hot")):
        found = diff(model.format(0.2), model.format(0.4), "--format", "json", *options).json
        assert found["trees"]["T"]["change"] == approx(0.1)
        assert found["overrides"] == {"q": 0.5}


def test_a_tiny_change_does_not_read_as_none(diff):
    out = diff(*(f"tree T = a  event a = {p}" for p in ("0.1234561", "0.1234563"))).out
    assert "0.1234561  0.1234563  +2.00e-7" in out


RICH = """
    let t = {n}00  house h = {state}  case K{n} {{ h = true }}  case Hot {{ t = {n}000 }}
    data d = counts(stimulus = [1, 2, 3], trials = [9, 9, 9], responses = [1, {n}, 8])
    assess S = sensitivity(d)
    tree T "<img src=x> | *{n}*" = `a|b` and c and e or h and c or n{n} and c {{
      phase before_arming  event c = part.spring(P1 = {n}e-6)
    }}
    tree Only{n} = e  normal n{n}
    event `a|b` "[x](y)" = exponential(rate = 1e-4, time = t)  event e = 0.1  event f = 0.1
    common_cause G{n} = beta_factor([e, f], beta = 0.1)
    require "<b>R</b>" T <= {n}e-3  claim T = {n}e-3  note "N" = "Rev {n} <script>"
"""


@pytest.mark.parametrize("language", ["en", "zh"])
def test_in_markdown_a_users_text_stays_text(diff, language, tmp_path):
    models = RICH.format(n=3, state="false"), RICH.format(n=4, state="true")
    out = diff(*models, "--format", "markdown", "--lang", language).out
    html = MarkdownIt("commonmark").enable("table").render(out)
    assert not any(tag in html for tag in ("<img", "<b>", "<script", "<a ", "<em>"))
    assert "&lt;img src=x&gt; | *4*" in html
    assert tmp_path.name not in out
    first = {"en": "New single-point failures", "zh": "新增的单点故障"}[language]
    assert out.split("### ")[1].startswith(first)


def test_the_markdown_of_a_huge_change_fits_in_a_comment(diff):
    model = "".join(f"tree T{i} = a{i} or b  event a{i} '{'long ' * 40}' = q\n" for i in range(300))
    model = model.replace("'", '"') + "event b = 0.1  let q = "
    out = diff(model + "0.1", model + "0.2", "--format", "markdown").out
    assert len(out) <= COMMENT_LENGTH and "… 250 more" in out


def test_a_long_formula_shows_the_part_that_changed(diff):
    names = [f"x{i}" for i in range(200)]
    events = "".join(f" event {name} = 1e-4" for name in names)
    old = f"tree T = {' or '.join(names)} {events}"
    assert "or x99 or x101 or …" in diff(old, old.replace(" x100 or", "")).out

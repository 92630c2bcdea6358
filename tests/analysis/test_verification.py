import shutil

from fdsl.analysis.verification import verify
from tests.helpers import run, spawn
from tests.reference import MODELS


def test_this_installation_gives_every_reference_figure():
    ran = run("verify", "--format", "json")
    assert [check for check in ran.json["checks"] if not check["agrees"]] == []
    assert (ran.status, len(ran.json["checks"]) > 500) == (0, True)


def test_a_wrong_figure_is_caught_and_shown_beside_the_right_one(tmp_path, monkeypatch):
    folder = shutil.copytree(MODELS, tmp_path / "models")
    for name, old, new in (("k_factor", "558.40", "558.50"), ("closed_forms", "1e-4", "1.001e-4")):
        file = folder / f"{name}.fdsl"
        file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
    differing = {check.case for check in verify(folder) if not check.agrees}
    assert differing == {"k_factor.fdsl", "closed_forms.fdsl"}
    monkeypatch.setattr("fdsl.cli.verify.models_folder", lambda: folder)
    ran = run("verify")
    assert ran.status == 1
    assert ["DIFFERS", "assessments.K.mean", "558.4", "558.5"] in [
        line.split()[:4] for line in ran.out.splitlines()
    ]


def test_with_compiled_code_switched_off_the_plain_kernel_gives_every_figure():
    ran = spawn("verify", "--format", "json", environment={"NUMBA_DISABLE_JIT": "1"})
    assert (ran.status, ran.json["installation"]["kernels"]) == (0, "python")

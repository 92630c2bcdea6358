"""A plain model loads no code for the features that it does not use."""

import pytest

from tests.helpers import spawn
from tests.reference import MODELS, ROOT

EXAMPLE = MODELS / "handbook_example.fdsl"
FEATURES = (
    "fdsl.analysis.dynamic",
    "fdsl.analysis.event_tree_agenda",
    "fdsl.analysis.evidence.results",
    "fdsl.analysis.sampling",
    "fdsl.analysis.sequence_results",
    "fdsl.analysis.sequences",
    "fdsl.analysis.time.timed_figures",
    "fdsl.assess",
    "fdsl.compiler.note_statements",
    "fdsl.compiler.unit_checks",
    "fdsl.engine.chains",
    "fdsl.engine.truncation",
    "fdsl.formats.galileo",
    "fdsl.formats.tables",
    "fdsl.model.dimensions",
    "fdsl.model.event_tree_paths",
    "fdsl.report.equations",
    "fdsl.report.sections.outline",
)
FOR_TEXT = ("fdsl.report.sections", "fdsl.syntax.parser", "lark", "tomllib")


def loaded(*arguments):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    ran = spawn(*arguments, before=report)
    assert ran.status == 0
    return set(ran.err.split())


@pytest.fixture
def plain(tmp_path):
    model = tmp_path / "plain.fdsl"
    model.write_text("tree T = a and b event a = 0.1 event b = 0.2 require T <= 0.1", "utf-8")
    return model


def test_each_feature_is_a_module():
    paths = [ROOT / name.replace(".", "/") for name in FEATURES]
    assert [each for each in paths if not (each.is_dir() or each.with_suffix(".py").exists())] == []


def test_checking_a_plain_model_loads_no_feature(plain):
    assert loaded("check", plain) & {*FEATURES} == set()


def test_json_from_open_psa_loads_no_parser_and_no_words():
    modules = loaded("report", MODELS / "mef/cases/repeated_event.xml", "--format", "json")
    assert modules & {*FEATURES, *FOR_TEXT} == set()


def test_the_second_run_builds_no_parser(plain, tmp_path):
    cache = {"FDSL_CACHE_DIR": str(tmp_path / "cache")}
    first = spawn("check", plain, environment=cache)
    unable = "import lark; lark.Lark.__init__ = None"
    assert spawn("check", plain, environment=cache, before=unable) == first


def test_a_small_tree_needs_no_heavy_library():
    heavy = {"numpy", "scipy", "numba", "rich", "jinja2", "typer"}
    assert loaded("report", EXAMPLE) & {"lark", *heavy} == {"lark"}
    assert loaded("report", MODELS / "mef/cases/repeated_event.xml") & {"lark", *heavy} == set()


def test_a_model_without_assessments_does_not_import_scipy(tmp_path):
    assert "scipy" not in loaded("build", MODELS / "trip_system.fdsl", "-o", tmp_path)


def test_a_beta_law_takes_only_the_special_functions_from_scipy():
    modules = loaded("report", MODELS / "mef/cases/beta_distribution.xml")
    assert modules & {"scipy.special", "scipy.stats", "scipy.optimize"} == {"scipy.special"}

"""Imports run one way, down the pipeline."""

import ast

import pytest

from tests.reference import ROOT

BELOW_MODEL = {"syntax", "laws", "handbook", "assess"}
FRONT = {*BELOW_MODEL, "model", "formats", "compiler"}
MAY_IMPORT = {
    **dict.fromkeys(["base", "version", "engine", *BELOW_MODEL], frozenset()),
    "model": BELOW_MODEL,
    "formats": {*BELOW_MODEL, "model"},
    "compiler": FRONT,
    "analysis": {*FRONT, "engine"},
    "report": {*FRONT, "engine", "analysis"},
    "api": {*FRONT, "analysis", "report"},
    "lsp": {*FRONT, "analysis", "report"},
    "cli": {*FRONT, "analysis", "report", "lsp"},
}
PACKAGE = ROOT / "fdsl"
PARTS = {each.stem for each in PACKAGE.glob("[!_]*") if each.is_dir() or each.suffix == ".py"}


def parts_imported(file):
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("fdsl."))


@pytest.mark.parametrize("part", sorted(PARTS))
def test_a_part_imports_only_what_comes_before_it(part):
    files = [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
    allowed = {part, "base", "version", *MAY_IMPORT[part]}
    assert [
        (f.name, each) for f in files for each in parts_imported(f) if each not in allowed
    ] == []

"""Imports run one way, down the pipeline."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.reference import ROOT

BELOW_MODEL = {"syntax", "laws", "handbook", "assess"}
FRONT = {*BELOW_MODEL, "model", "formats", "compiler"}
MAY_IMPORT = {
    **dict.fromkeys(["base", "version", "engine", *BELOW_MODEL], frozenset()),
    "assess": {"laws", "engine"},
    "model": BELOW_MODEL,
    "formats": {*BELOW_MODEL, "model"},
    "compiler": FRONT,
    "analysis": {*FRONT, "engine"},
    "report": {*FRONT, "engine", "analysis"},
    "api": {*FRONT, "analysis", "report"},
    "lsp": {*FRONT, "analysis", "report"},
    "preview": {"analysis", "report"},
    "cli": {*FRONT, "analysis", "report", "lsp", "preview"},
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


def module_name(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(file): file for file in PACKAGE.rglob("*.py")}


def modules_imported(node):
    """Those imported when the code runs, inside functions too."""
    if isinstance(node, ast.ImportFrom):
        names = (f"{node.module}.{alias.name}" for alias in node.names)
        yield from (name if name in MODULES else node.module for name in names)
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if is_for_types else ast.iter_child_nodes(node):
        yield from modules_imported(child)


def test_no_modules_import_each_other_in_a_circle():
    imports = {
        name: MODULES.keys() & modules_imported(ast.parse(file.read_text("utf-8")))
        for name, file in MODULES.items()
    }
    assert set(TopologicalSorter(imports).static_order()) == set(MODULES)

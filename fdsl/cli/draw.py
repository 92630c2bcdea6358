"""`fdsl draw`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from fdsl.analysis.options import chosen_tree, chosen_trees
from fdsl.base.diagnostics import did_you_mean, mistake, nearest
from fdsl.base.monitor import checkpoint
from fdsl.base.wording import Language
from fdsl.cli.job import Cutoff, Force, Job, Models, OutputFile, Trees, analysing
from fdsl.cli.outputs import write_outputs
from fdsl.cli.parameters import Option
from fdsl.model import Model
from fdsl.model.tree_scopes import with_gate_as_tree
from fdsl.report import diagram
from fdsl.report.document import Sheet
from fdsl.report.drawing.pictures import pdf_of, png_of, svg_of
from fdsl.report.file_names import file_stems
from fdsl.syntax.spelling import name_from

_ENDINGS = (".svg", ".png", ".pdf", ".dot")

Drawn = Mapping[str, Sequence[Sheet]]
"""Sheets, by the name of what they show."""


@analysing
def command(
    job: Job,
    model: Models,
    output: OutputFile,
    trees: Trees = None,
    gate: Annotated[str | None, Option(metavar="NAME")] = None,
    sheets: Annotated[bool, Option("--sheets")] = False,
    cutoff: Cutoff = None,
    force: Force = False,
) -> None:
    ending = output.suffix.lower()
    if ending not in _ENDINGS:
        raise mistake("commands.usage.draw", output=output, endings=_ENDINGS)
    if sheets and ending == ".dot":
        raise mistake("diagram.usage.no_sheets")
    loaded = job.load(model)
    if gate is not None:
        trees = [_chosen_gate(gate, chosen_trees(trees or (), loaded.trees), loaded)]
        loaded = with_gate_as_tree(loaded, trees[0])
    else:
        trees = _chosen(trees, loaded, several=sheets or ending == ".pdf")
    # A picture shows no verdict and no uncertainty, so neither is worked out.
    job.samples = 0
    trees_alone = replace(loaded, variants={}, claims=(), shown=(), notes=())
    is_shaded = not loaded.tops.keys().isdisjoint(trees)
    results = job.analyse(
        trees_alone,
        trees=trees,
        cut_sets=False,
        importance=is_shaded,
        gates=True,
        cutoff=cutoff,
        verdicts=False,
    )
    if ending == ".dot":
        files = {output: diagram.dot(results, trees[0], **job.wording).encode()}
    else:
        drawn = {name: diagram.sheets(results, name, **job.wording) for name in trees}
        parts = _each_sheet(drawn, output) if sheets else [(output, drawn)]
        files = {path: _picture(each, ending, loaded.name, job.language) for path, each in parts}
    write_outputs(files, loaded.sources, force=force)
    job.show(results.diagnostics)
    job.write("".join(f"→ {path}\n" for path in files))


def _chosen(names: Sequence[str] | None, model: Model, several: bool) -> list[str]:
    """Unasked, one picture is of the only event tree, or else of the only tree."""
    if not names and several and (every := {**model.event_trees, **model.trees}):
        return [*every]
    if not names:
        return [chosen_tree(None, model.event_trees or model.trees)]
    chosen = chosen_trees(names, {**model.event_trees, **model.tops})
    if chosen[1:] and not several:
        raise mistake("commands.usage.one_picture", names=chosen)
    return chosen


def _chosen_gate(written: str, trees: Sequence[str], model: Model) -> str:
    """By its full name, or by the name that it has inside its tree, if that leaves no doubt."""
    names = dict.fromkeys((written, name_from(written)))
    inside = [f"{tree}.{name}" for tree in trees or model.trees for name in names]
    first, second = (inside, names) if trees else (names, inside)
    found = [*filter(model.gates.__contains__, first)] or [x for x in second if x in model.gates]
    if len(found) > 1:
        raise mistake("diagram.usage.several_gates", name=written, names=found)
    if not found:
        local = [name.rpartition(".")[2] for name in model.gates]
        hint = did_you_mean(nearest(written, [*model.gates, *local]))
        raise mistake("diagram.usage.no_gate", name=written, hint=hint)
    return found[0]


def _each_sheet(drawn: Drawn, output: Path) -> Iterator[tuple[Path, Drawn]]:
    for name, stem in file_stems(drawn).items():
        start = f"{output.stem}-{stem}" if len(drawn) > 1 else output.stem
        for sheet in drawn[name]:
            checkpoint()
            yield output.with_name(f"{start}-{sheet.number}{output.suffix}"), {name: [sheet]}


def _picture(drawn: Drawn, ending: str, title: str, language: Language) -> bytes:
    if ending == ".pdf":
        return pdf_of(drawn, title)
    ((name, sheets),) = drawn.items()
    if ending == ".png":
        return png_of(sheets, name, language)
    return svg_of(sheets, name, language).encode()

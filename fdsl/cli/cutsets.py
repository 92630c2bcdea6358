"""`fdsl cutsets`."""

import sys
from typing import Annotated

from fdsl.analysis.cut_sets import family_to_stream, order_weights
from fdsl.analysis.figures import Figures
from fdsl.analysis.options import Options
from fdsl.analysis.solver import Solver
from fdsl.analysis.time.leading import leading_figure
from fdsl.base import monitor
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.job import Cutoff, Job, Models, Trees, analysing, one_tree
from fdsl.cli.parameters import Option
from fdsl.report.data.cut_set_rows import cut_set_csv, ordered_set_csv, unnumbered_set_csv


@analysing
def command(
    job: Job,
    model: Models,
    trees: Trees = None,
    max_order: Annotated[int | None, Option(min=0, metavar="K")] = None,
    cutoff: Cutoff = None,
    paths: Annotated[bool, Option("--paths")] = False,
) -> None:
    Options(cutoff=cutoff).check()
    solver = job.session.solver(job.load(model))
    name = one_tree(trees, solver.model, "commands.usage.one_list")
    if solver.model.is_dynamic(name) and not paths:
        from fdsl.analysis.dynamic.ordered_cut_sets import every_ordered_set

        found = every_ordered_set(solver, name, max_order, cutoff)
        job.show(solver.model.diagnostics)
        console.write(b"".join(ordered_set_csv(found)).decode())
        return
    family = family_to_stream(solver, name, cutoff, paths)
    job.show(solver.model.diagnostics)
    if not paths:
        _name_the_figure(solver, name)
    job.progress.enabled &= not sys.stdout.isatty()
    chances = solver.chances.false if paths else solver.chances.true
    filters = {"uncounted": solver.uncounted, "max_order": max_order, "cutoff": cutoff}
    if solver.has_numbers(name):
        chunks = cut_set_csv(family, solver.names, chances, **filters)  # type: ignore[arg-type]
    else:
        sets = family.sets(order_weights(solver), uncounted=solver.uncounted, max_order=max_order)
        chunks = unnumbered_set_csv(sets, solver.names, chances, solver.uncounted)
    with monitor.task("commands.writing_sets"):
        for chunk in chunks:
            if not console.write(chunk.decode() if sys.stdout.isatty() else chunk):
                break


def _name_the_figure(solver: Solver, tree: str) -> None:
    figures = Figures(solver, Options())
    if (figure := leading_figure(figures, tree)).kind.timed and solver.has_numbers(tree):
        key = "initiator" if figures.has_initiator(tree) else "plain"
        console.tell(say(f"what_if.at_the_instant.{key}", figure=f"{tree}.{figure.text}"))

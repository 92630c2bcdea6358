"""`fdsl formula`."""

from typing import Annotated, Literal

from fdsl.analysis.structure_functions import POLYNOMIAL_TERMS, tree_formulas
from fdsl.cli import console
from fdsl.cli.job import Cutoff, Job, Models, NoCutSets, Trees, analysing
from fdsl.cli.parameters import Option
from fdsl.report.logic_formulas import Printer


@analysing
def command(
    job: Job,
    model: Models,
    trees: Trees = None,
    form: Annotated[Literal["text", "latex"], Option("--format")] = "text",
    no_cut_sets: NoCutSets = False,
    cutoff: Cutoff = None,
) -> None:
    results = job.analyse(
        job.load(model),
        trees=trees or None,
        top=POLYNOMIAL_TERMS,
        importance=False,
        cut_sets=not no_cut_sets,
        cutoff=cutoff,
    )
    printers = [
        Printer(results.model, tree_formulas(results.model, each), job.language)
        for each in results.trees.values()
    ]
    job.show(results.model.diagnostics)
    if form == "latex":
        console.write_document("\n".join(each.latex() for each in printers))
    else:
        job.write("\n".join(each.text() for each in printers))

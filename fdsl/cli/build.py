"""`fdsl build`."""

from pathlib import Path
from typing import Annotated

import typer

from fdsl.base.sources import Reader, read_from_disk
from fdsl.cli import console
from fdsl.cli.job import Cutoff, Force, Job, Models, NoCutSets, NoImportance, analysing
from fdsl.cli.outputs import write_outputs
from fdsl.cli.watch import watch
from fdsl.report.outputs import summary

_LISTED = 10_000


@analysing
def command(
    job: Job,
    model: Models,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", readable=False, metavar="DIR")
    ] = None,
    top: Annotated[int, typer.Option(metavar="N")] = _LISTED,
    no_importance: NoImportance = False,
    no_cut_sets: NoCutSets = False,
    cutoff: Cutoff = None,
    watching: Annotated[bool, typer.Option("--watch")] = False,
    force: Force = False,
) -> int:
    def build(reader: Reader) -> int:
        from fdsl.report.bundle import build_files

        results = job.analyse(
            job.load(model, reader),
            top=top,
            importance=not no_importance,
            cut_sets=not no_cut_sets,
            gates=True,
            cutoff=cutoff,
        )
        folder = output or Path("out", results.model.name.strip(". ") or "model")
        files = {folder / name: data for name, data in build_files(results, **job.wording).items()}
        write_outputs(files, results.model.sources, force=force)
        job.show(results.diagnostics)
        job.write(f"{summary(results, **job.wording).rstrip()}\n\n→ {folder / 'report.html'}\n")
        return 0 if results.passes else console.FAILED

    return watch(job, build) if watching else build(read_from_disk)

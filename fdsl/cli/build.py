"""`fdsl build`."""

from pathlib import Path
from typing import Annotated

from fdsl.base.sources import Reader, read_from_disk
from fdsl.cli.job import (
    LISTED_IN_FILES,
    Cutoff,
    Force,
    Job,
    Models,
    NoCutSets,
    NoImportance,
    TemplateFile,
    analysing,
    exit_status,
)
from fdsl.cli.outputs import write_outputs
from fdsl.cli.parameters import Option
from fdsl.cli.watch import watch
from fdsl.report.outputs import summary


@analysing
def command(
    job: Job,
    model: Models,
    output: Annotated[Path | None, Option("-o", "--output", metavar="DIR")] = None,
    docx: Annotated[bool, Option("--docx")] = False,
    pdf: Annotated[bool, Option("--pdf")] = False,
    xlsx: Annotated[bool, Option("--xlsx")] = False,
    template: TemplateFile = None,
    top: Annotated[int, Option(metavar="N")] = LISTED_IN_FILES,
    no_importance: NoImportance = False,
    no_cut_sets: NoCutSets = False,
    cutoff: Cutoff = None,
    watching: Annotated[bool, Option("--watch")] = False,
    force: Force = False,
) -> int:
    wanted = {".docx": docx or template, ".pdf": pdf, ".xlsx": xlsx}
    documents = [ending for ending in wanted if wanted[ending]]

    def build(reader: Reader) -> int:
        from fdsl.cli.report_saving import template_for
        from fdsl.report.bundle import build_files

        results = job.analyse_what_fits(
            job.load(model, reader),
            top=top,
            importance=not no_importance,
            cut_sets=not no_cut_sets,
            gates=True,
            cutoff=cutoff,
        )
        folder = output or Path("out", results.model.name.strip(". ") or "model")
        company = template_for([folder / "report.docx"], template, reader)
        built = build_files(results, documents=documents, template=company, **job.wording)
        files = {folder / name: data for name, data in built.items()}
        write_outputs(files, results.model.sources, force=force)
        job.show(results.diagnostics)
        written = "".join(f"→ {folder / f'report{each}'}\n" for each in (".html", *documents))
        job.write(f"{summary(results, **job.wording).rstrip()}\n\n{written}")
        return exit_status(results)

    return watch(job, build) if watching else build(read_from_disk)

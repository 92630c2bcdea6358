"""`fdsl convert`."""

from pathlib import Path

from fdsl.base.diagnostics import in_source_order, mistake
from fdsl.base.files import write_files
from fdsl.cli.job import Job, Models, OutputFile
from fdsl.formats.registry import format_of


def command(model: Models, output: OutputFile) -> int | None:
    job = Job()
    return job.attempt(lambda: _convert(job, model, output))


def _convert(job: Job, paths: list[Path], output: Path) -> None:
    source, target = format_of(paths[0]), format_of(output)
    if not (output.suffix.lower() == ".fdsl" if source else target and target.writer):
        ending = ".fdsl" if source else ".xml"
        raise mistake("commands.usage.convert", source=paths[0], output=output, ending=ending)
    model = job.load(paths)
    model.sources.refuse_to_replace([output])
    if source:
        content, losses = source.as_fdsl(list(model.sources.contents), model.sources)
    else:
        assert target
        content, losses = target.write(model)
    write_files({output: content})
    job.show(in_source_order([*model.diagnostics, *losses]))
    job.write(f"→ {output}\n")

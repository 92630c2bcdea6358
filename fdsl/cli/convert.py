"""`fdsl convert`."""

from pathlib import Path

from fdsl.base.diagnostics import in_source_order, mistake
from fdsl.cli.job import Force, Job, Models, OutputFile
from fdsl.cli.outputs import write_outputs
from fdsl.formats.registry import format_of, format_on_disk
from fdsl.model.acceptance import sifted


def command(model: Models, output: OutputFile, force: Force = False) -> int | None:
    job = Job()
    return job.attempt(lambda: _convert(job, model, output, force))


def _convert(job: Job, paths: list[Path], output: Path, force: bool) -> None:
    source, target = format_on_disk(paths[0]), format_of(output)
    if not (output.suffix.lower() == ".fdsl" if source else target and target.writer):
        ending = ".fdsl" if source else ".xml"
        raise mistake("commands.usage.convert", source=paths[0], output=output, ending=ending)
    model = job.load(paths)
    if source:
        content, losses = source.as_fdsl(list(model.sources.contents), model.sources)
    else:
        assert target
        content, losses = target.write(model)
    write_outputs({output: content}, model.sources, force=force)
    job.show(in_source_order([*model.diagnostics, *sifted(model, losses)[0]]))
    job.write(f"→ {output}\n")

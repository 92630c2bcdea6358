"""`fdsl convert`."""

from pathlib import Path

from fdsl.base.diagnostics import in_source_order, mistake
from fdsl.cli.job import Force, Job, Models, OutputFile
from fdsl.cli.outputs import write_outputs
from fdsl.formats.registry import FORMATS, format_of, format_on_disk
from fdsl.model.acceptance import sifted


def command(model: Models, output: OutputFile, force: Force = False) -> int | None:
    job = Job()
    return job.attempt(lambda: _convert(job, model, output, force))


def _convert(job: Job, paths: list[Path], output: Path, force: bool) -> None:
    source, target = format_on_disk(paths[0]), format_of(output)
    suffix = output.suffix.lower()
    is_written = target and (suffix == target.suffixes[0] or not target.is_table)
    if target == source or not (is_written or suffix == ".fdsl"):
        endings = [".fdsl"] * bool(source) + [n.suffixes[0] for n in FORMATS if n != source]
        raise mistake("commands.usage.convert", source=paths[0], output=output, endings=endings)
    model = job.load(paths)
    if target:
        content, losses = target.write(model, job.language)
    else:
        assert source
        content, losses = source.as_fdsl(list(model.sources.contents), model.sources)
    write_outputs({output: content}, model.sources, force=force)
    job.show(in_source_order([*model.diagnostics, *sifted(model, losses)[0]]))
    job.write(f"→ {output}\n")

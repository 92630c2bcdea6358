"""`fdsl diff`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from fdsl.analysis.diff import compare
from fdsl.base.diagnostics import ModelError, mistake, warning
from fdsl.base.revisions import Revision
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.job import Form, Job, Trees, analysing
from fdsl.cli.parameters import Argument, Option
from fdsl.formats.registry import format_on_disk, models_among
from fdsl.model import Model
from fdsl.report.data.json_comparison import comparison_json
from fdsl.report.review_outputs import comparison_markdown, comparison_text


@analysing
def command(
    job: Job,
    models: Annotated[list[Path], Argument(metavar="OLD NEW")],
    revision: Annotated[str | None, Option("--rev", metavar="REV")] = None,
    form: Form = "text",
    trees: Trees = None,
) -> int:
    job.json = form == "json"
    before, after = _sides(models, revision)
    names = _names(before, after, revision)
    new = job.load(after)
    old = _load_old(job, before, revision, names[0])
    job.model = new
    found = compare(
        old, new, trees=trees or None, samples=job.samples, names=names, session=job.session
    )
    found = replace(found, case=job.case)
    if form == "json":
        job.write_json(comparison_json(found))
    elif form == "markdown":
        job.progress.hide()
        console.write_document(comparison_markdown(found, **job.wording))
    else:
        job.write(comparison_text(found, **job.wording))
    return 0 if found.passes else console.FAILED


def _are_one_model(paths: list[Path]) -> bool:
    return len(models_among(paths)) == 1 and (len(paths) == 1 or bool(format_on_disk(paths[0])))


def _sides(paths: list[Path], revision: str | None) -> tuple[list[Path], list[Path]]:
    """With a revision, two `.fdsl` files are the model's name then and its name now."""
    if revision is not None and _are_one_model(paths):
        return paths, paths
    if len(paths) != 2:
        raise mistake("commands.usage.diff", count=len(paths))
    return paths[:1], paths[1:]


def _names(before: list[Path], after: list[Path], revision: str | None) -> tuple[str, str]:
    """The paths without the folders that they share, which say nothing to a reviewer."""
    paths = [path.absolute() for path in (*before, *after)]
    shared = sum(all(path.is_relative_to(up) for path in paths) for up in paths[0].parents)
    names = ["/".join(path.parts[shared:]) for path in paths]
    old, new = " ".join(names[: len(before)]), " ".join(names[len(before) :])
    return old if revision is None else f"{revision}:{old}", new


def _load_old(job: Job, paths: Sequence[Path], revision: str | None, name: str) -> Model:
    then = None if revision is None else Revision(paths[0].parent, revision)
    try:
        model = job.load(paths, then.read) if then else job.load(paths)
    except ModelError as fault:
        faults = [each for each in fault.diagnostics if each.severity == "error"]
        if then and job.model and not job.model.sources.contents:
            hint = say("commands.if_renamed", revision=revision)
            raise ModelError(each._replace(hint=hint) for each in faults) from fault
        raise ModelError(
            each._replace(message=say("commands.in_old_model", name=name, message=each.message))
            for each in faults
        ) from fault
    if then:
        job.show([warning("commands.outside-repository", file=p.as_posix()) for p in then.outside])
    return model

"""`fdsl diff`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from fdsl.base.diagnostics import ModelError, old_error, old_warning
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.job import Job, Tree, analysing
from fdsl.compiler.loading import is_open_psa
from fdsl.model import Model

_USAGE = "write fdsl diff OLD NEW, or fdsl diff MODEL --rev HEAD"


@analysing
def command(
    job: Job,
    models: Annotated[
        list[Path],
        typer.Argument(metavar="OLD NEW", readable=False, help="Two models; or one, with --rev."),
    ],
    revision: Annotated[
        str | None,
        typer.Option("--rev", metavar="REV", help="Read the old model from this git revision."),
    ] = None,
    form: Annotated[Literal["text", "json", "markdown"], typer.Option("--format")] = "text",
    tree: Tree = None,
) -> int:
    """Say what changed between two models, and what it did to each result."""
    from fdsl.analysis.diff import compare
    from fdsl.report.data.json_comparison import comparison_json
    from fdsl.report.review_outputs import comparison_markdown, comparison_text

    job.json = form == "json"
    before, after = _sides(models, revision)
    names = _names(before, after, revision)
    new = job.load(after)
    old = _load_old(job, before, revision, names[0])
    job.model = new
    trees = None if tree is None else [tree]
    found = compare(old, new, trees=trees, samples=job.samples, names=names)
    found = replace(found, case=job.case)
    if form == "json":
        console.write_json(comparison_json(found))
    elif form == "markdown":
        job.progress.hide()
        console.write_document(comparison_markdown(found, **job.wording))
    else:
        job.write(comparison_text(found, **job.wording))
    return 0 if found.passes else console.FAILED


def _sides(paths: list[Path], revision: str | None) -> tuple[list[Path], list[Path]]:
    """With a revision, two `.fdsl` files are the model's name then and its name now."""
    if revision is not None and (len(paths) == 1 or all(is_open_psa(p.name) for p in paths)):
        return paths, paths
    if len(paths) != 2:
        message = (
            f"two models are needed, and {len(paths)} {'was' if not paths[1:] else 'were'} given"
        )
        raise ModelError(old_error("usage", message, hint=_USAGE))
    return paths[:1], paths[1:]


def _names(before: list[Path], after: list[Path], revision: str | None) -> tuple[str, str]:
    """The paths without the folders that they share, which say nothing to a reviewer."""
    paths = [path.absolute() for path in (*before, *after)]
    shared = sum(all(path.is_relative_to(up) for path in paths) for up in paths[0].parents)
    names = ["/".join(path.parts[shared:]) for path in paths]
    old, new = " ".join(names[: len(before)]), " ".join(names[len(before) :])
    return old if revision is None else f"{revision}:{old}", new


def _load_old(job: Job, paths: Sequence[Path], revision: str | None, name: str) -> Model:
    from fdsl.base.revisions import Revision

    then = None if revision is None else Revision(paths[0].parent, revision)
    try:
        model = job.load(paths, then.read) if then else job.load(paths)
    except ModelError as fault:
        faults = [each for each in fault.diagnostics if each.severity == "error"]
        if then and job.model and not job.model.sources.contents:
            hint = f"if it was renamed since, give both names: fdsl diff OLD NEW --rev {revision}"
            raise ModelError(each._replace(hint=hint) for each in faults) from fault
        raise ModelError(
            each._replace(message=f"in the old model, `{name}`: {each.message}") for each in faults
        ) from fault
    job.show(
        [
            old_warning("outside-repository", say("review.diff.outside", file=path.as_posix()))
            for path in (then.outside if then else ())
        ]
    )
    return model

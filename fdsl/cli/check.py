"""`fdsl check`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from fdsl.analysis.failed_requirements import failures
from fdsl.analysis.results import Results
from fdsl.base.diagnostics import Diagnostic, Stopped
from fdsl.base.plain import harmless
from fdsl.base.wording import say, say_in
from fdsl.cli import console
from fdsl.cli.job import Cutoff, Job, analysing
from fdsl.cli.parameters import Argument, Option
from fdsl.formats.registry import models_among
from fdsl.model import Model
from fdsl.report.data.json_report import failure_document, joint_document, to_document
from fdsl.report.messages import github_annotation


class _Checked(NamedTuple):
    path: Path
    model: Model | None
    results: Results | None
    diagnostics: Sequence[Diagnostic]


@analysing
def command(
    job: Job,
    models: Annotated[list[Path], Argument(metavar="MODEL...")],
    strict: Annotated[bool, Option("--strict")] = False,
    form: Annotated[Literal["text", "json", "github"], Option("--format")] = "text",
    cutoff: Cutoff = None,
) -> int:
    checked = []
    for paths in models_among(models):
        job.restart_limits()
        checked.append(_check(job, paths, cutoff))
        job.show(checked[-1].diagnostics)
        if form == "text":
            job.write(_as_text(checked[-1], job))
        elif form == "github":
            console.write_document(_as_annotations(checked[-1], job))
    if form == "json":
        job.write_json(_as_json(checked))
    if not all(each.results and each.results.complete for each in checked):
        return console.REFUSED
    passes = all(each.results and each.results.passes for each in checked)
    return 0 if passes and not (strict and any(c.diagnostics for c in checked)) else console.FAILED


def _check(job: Job, paths: list[Path], cutoff: float | None) -> _Checked:
    try:
        results = job.analyse_what_fits(job.load(paths), trees=(), cutoff=cutoff)
    except Stopped as fault:
        return _Checked(paths[0], job.model, None, fault.diagnostics)
    return _Checked(paths[0], job.model, results, results.diagnostics)


def _as_text(checked: _Checked, job: Job) -> str:
    severities = [each.severity for each in checked.diagnostics]
    tally = say_in(
        job.language,
        "common.tally",
        file=harmless(str(checked.path)),
        errors=severities.count("error"),
        warnings=severities.count("warning"),
    )
    found = job.render("verdict", checked.results).rstrip() if checked.results else ""
    return f"{found}\n\n{tally}\n" if found else f"{tally}\n"


def _as_annotations(checked: _Checked, job: Job) -> str:
    sources = checked.model.sources if checked.model else None
    found = [*checked.diagnostics, *(failures(checked.results) if checked.results else ())]
    lines = [github_annotation(each, sources, job.language) for each in found]
    for warning, acceptance in checked.results.accepted if checked.results else ():
        noted = warning._replace(hint=say("accept.because", reason=acceptance.because))
        lines.append(github_annotation(noted, sources, job.language, "notice"))
    return "".join(lines)


def _as_json(checked: list[_Checked]) -> dict[str, Any]:
    documents = {
        each.path: to_document(each.results)
        if each.results
        else failure_document(each.diagnostics, each.model)
        for each in checked
    }
    return joint_document(documents) if len(checked) > 1 else documents[checked[0].path]

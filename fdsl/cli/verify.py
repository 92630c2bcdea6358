"""`fdsl verify`."""

from typing import Annotated, Literal

from fdsl.analysis.verification import kernels, models_folder, verify
from fdsl.cli import console
from fdsl.cli.job import Job
from fdsl.cli.parameters import Option
from fdsl.report.data.json_self_check import self_check_json
from fdsl.report.sections.self_check import self_check
from fdsl.report.writers.text import as_text


def command(form: Annotated[Literal["text", "json"], Option("--format")] = "text") -> int:
    job = Job()
    with job.limited():
        checks = verify(models_folder())
    if form == "json":
        job.write_json(self_check_json(checks, kernels()))
    else:
        console.write(as_text(self_check(checks, kernels(), job.language)))
    return 0 if all(check.agrees for check in checks) else console.FAILED

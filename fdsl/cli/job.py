"""What every analysing command shares: its options, its limits, and the showing of its messages.

@analysing
def command(job: Job, model: Models, trees: Trees = None) -> None:
    results = job.analyse(job.load(model), trees=trees)
    job.write(...)
"""

import inspect
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, Literal

from fdsl.analysis.incomplete import Incomplete
from fdsl.analysis.options import DEFAULT_SAMPLES, Options, chosen_tree, chosen_trees
from fdsl.analysis.results import Results
from fdsl.analysis.session import Session
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic, Stopped, mistake
from fdsl.base.sources import Reader, read_from_disk
from fdsl.cli import console
from fdsl.cli.parameters import Argument, Option
from fdsl.cli.progress import ProgressBar
from fdsl.compiler import compile_files, sound, vary
from fdsl.model import Model
from fdsl.report.data.json_report import failure_document
from fdsl.report.data.json_values import dumps
from fdsl.syntax.spelling import name_from

LISTED_IN_FILES = 10_000
"""How many cut sets go in a file that has no pages, unless `--top` says."""

Models = Annotated[list[Path], Argument(metavar="MODEL...")]
OutputFile = Annotated[Path, Option("-o", "--output", metavar="FILE")]
Form = Annotated[Literal["text", "json", "markdown"], Option("--format")]
Trees = Annotated[list[str] | None, Option("--tree", metavar="NAME")]
TemplateFile = Annotated[Path | None, Option("--template", metavar="FILE")]
Start = Annotated[str | None, Option("--from", metavar="VALUE")]
Stop = Annotated[str | None, Option("--to", metavar="VALUE")]
Force = Annotated[bool, Option("--force")]
Cutoff = Annotated[float | None, Option(metavar="P")]
NoImportance = Annotated[bool, Option("--no-importance")]
NoCutSets = Annotated[bool, Option("--no-cut-sets")]


@dataclass
class Job:
    """One run of a command. Set `json` to have a failure printed as the JSON document too."""

    settings: Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE")] = None
    case: Annotated[str | None, Option(metavar="NAME")] = None
    digits: Annotated[int, Option(min=1, max=17, metavar="N")] = 3
    samples: Annotated[int, Option(metavar="N")] = DEFAULT_SAMPLES
    seed: Annotated[int, Option(min=0, max=2**53, metavar="N")] = 0
    time_limit: Annotated[float, Option(metavar="SECONDS")] = monitor.DEFAULT_SECONDS
    memory_limit: Annotated[float | None, Option(metavar="MB")] = None

    def __post_init__(self) -> None:
        self.language = console.locale.language
        self.json = False
        self.model: Model | None = None
        self.progress = ProgressBar()
        self.session = Session()
        self._later_limits = ExitStack()

    @property
    def wording(self) -> dict[str, Any]:
        """The arguments that every renderer takes."""
        return {"language": self.language, "digits": self.digits}

    @contextmanager
    def limited(self) -> Iterator[None]:
        """Hold the work inside to the limits, counted from now, and show its progress."""
        for name, limit in (("time", self.time_limit), ("memory", self.memory_limit)):
            if limit is not None and not 0 < limit < math.inf:
                raise mistake("commands.usage.limit", option=f"--{name}-limit")
        limits = self.time_limit, self.memory_limit
        self.session = Session(*limits, self.progress.show, lambda each: self.show([each]))
        try:
            with self.session.limited(), self._later_limits:
                yield
        finally:
            self.progress.hide()

    def load(self, paths: Sequence[Path], reader: Reader = read_from_disk) -> Model:
        """The sound model, with `--set`, `--case` and `--seed` in force."""
        self.model = None
        overrides = _overrides(self.settings or ())
        as_written = overrides if self.case is None else {}
        self.model = compile_files(paths, reader=reader, overrides=as_written, seed=self.seed)
        sound(self.model)
        if self.case is not None:
            self.model = vary(self.model, overrides, case=self.case)
        return self.model

    def analyse(self, model: Model, **options: Any) -> Results:
        """`options` are those of `Options`."""
        return self.session.analyse(model, Options(samples=self.samples, **options), self.case)

    def analyse_what_fits(self, model: Model, **options: Any) -> Results:
        """At a limit the results are incomplete, and writing them out has the default limits."""
        try:
            return self.analyse(model, **options)
        except Incomplete as limit:
            self._later_limits.enter_context(self.session.with_limits(None, None).limited())
            return limit.results

    def restart_limits(self) -> None:
        """For the next model, whatever the last one took."""
        self._later_limits.close()
        limits = self.time_limit, self.memory_limit
        self.session = Session(*limits, self.session.show, self.session.warn)
        self._later_limits.enter_context(self.session.limited())

    def render(self, output: str, results: Results) -> str:
        """One of `report.outputs`, loaded by name: a run that prints JSON needs none of them."""
        write = getattr(import_module("fdsl.report.outputs"), output)
        return str(write(results, **self.wording))

    def show(self, diagnostics: Sequence[Diagnostic]) -> None:
        self.progress.hide()
        console.show(diagnostics, self.model.sources if self.model else None)

    def write(self, text: str) -> None:
        self.progress.hide()
        console.write(text)

    def write_json(self, document: dict[str, Any]) -> None:
        self.progress.hide()
        console.write_json(dumps(document))

    def attempt(self, work: Callable[[], int | None]) -> int | None:
        """The exit status of `work`, done within the limits. What stops it is shown."""
        try:
            with self.limited():
                return work()
        except Stopped as fault:
            self.show(fault.diagnostics)
            if self.json:
                self.write_json(failure_document(fault.diagnostics, self.model))
            return console.REFUSED


def exit_status(results: Results) -> int:
    return 0 if results.passes else console.FAILED if results.complete else console.REFUSED


def _overrides(settings: Sequence[str]) -> dict[str, str]:
    overrides, values = {}, dict[str, str]()
    for text in settings:
        name, equals, value = (each.strip() for each in text.replace("＝", "=").rpartition("="))
        if not equals:
            raise mistake("commands.usage.setting", text=text)
        if (earlier := values.setdefault(name_from(name), value)) != value:
            raise mistake("commands.usage.repeated", name=f"--set {name}", values=[earlier, value])
        overrides[name] = value
    return overrides


def one_tree(names: Sequence[str] | None, model: Model, refusal: str) -> str:
    """For an output that holds a single tree. `refusal` is the key of the message for several."""
    chosen = chosen_trees(names or (), model.tops)
    if len(chosen) > 1:
        raise mistake(refusal, names=chosen)
    return chosen[0] if chosen else chosen_tree(None, model.trees or model.tops)


def analysing(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """Give a command the options of `Job`, and a `Job` as its first argument."""
    own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]
    shared = inspect.signature(Job).parameters

    def run(**arguments: Any) -> int | None:
        job = Job(**{name: arguments.pop(name) for name in shared})
        return job.attempt(lambda: command(job, **arguments))

    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*own, *shared.values())]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return run

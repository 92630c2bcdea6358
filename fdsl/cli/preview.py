"""`fdsl preview`."""

from typing import Annotated

from fdsl.base.diagnostics import Stopped
from fdsl.base.limits import PAGE_CUT_SETS
from fdsl.base.sources import Reader, Sources
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.job import Cutoff, Job, Models, NoCutSets, NoImportance, analysing, exit_status
from fdsl.cli.parameters import Option
from fdsl.cli.watch import watch
from fdsl.report.messages import Renderer

_POLL_SECONDS = 0.015


@analysing
def command(
    job: Job,
    model: Models,
    port: Annotated[int, Option(min=0, max=65535, metavar="N")] = 0,
    no_open: Annotated[bool, Option("--no-open")] = False,
    no_importance: NoImportance = False,
    no_cut_sets: NoCutSets = False,
    cutoff: Cutoff = None,
) -> int:
    import webbrowser
    from threading import Thread

    from fdsl.preview.live_report import LiveReport
    from fdsl.preview.local_server import serving

    def build(reader: Reader) -> int:
        try:
            results = job.analyse_what_fits(
                job.load(model, reader),
                top=PAGE_CUT_SETS,
                importance=not no_importance,
                cut_sets=not no_cut_sets,
                gates=True,
                cutoff=cutoff,
            )
            report.show(results)
        except Stopped as fault:
            errors = [each for each in fault.diagnostics if each.severity == "error"]
            sources = job.model.sources if job.model else None
            report.show_mistakes(Renderer(sources, job.language, colour=False).render(errors))
            raise
        job.show(results.diagnostics)
        return exit_status(results)

    for path in model:
        Sources(path.parent).read(path.name)  # A wrong name is told now, and not in the browser.
    with serving(port) as server:
        report = LiveReport(server, model[0].stem, job.language, job.digits)
        job.write(f"{server.url}\n")
        console.tell(say("preview.serving"))
        if not no_open:  # Some browsers hold the caller until they are closed.
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        return watch(job, build, _POLL_SECONDS)

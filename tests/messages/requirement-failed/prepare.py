from fdsl.cli import check, console


def prepare(monkeypatch):
    """Only an editor and a CI job are given this message, so show it as the others are shown."""

    def on_the_console(diagnostic, sources, *_):
        console.show([diagnostic], sources)
        return ""

    monkeypatch.setattr(check, "github_annotation", on_the_console)

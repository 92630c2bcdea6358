import typst

from fdsl.report.drawing import fonts


def prepare(monkeypatch):
    monkeypatch.setattr(fonts, "installed", lambda: typst.Fonts(include_system_fonts=False))

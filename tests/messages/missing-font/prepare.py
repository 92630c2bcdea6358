from pathlib import Path

import typst

from fdsl.report.drawing import fonts


def prepare(monkeypatch):
    monkeypatch.setattr(fonts, "installed", lambda: typst.Fonts(include_system_fonts=False))
    # The legend's words would be listed and counted too, and they are not what is tested.
    coverage = fonts._coverage
    own = set(Path("model.fdsl").read_text("utf-8"))
    monkeypatch.setattr(fonts, "_coverage", lambda letters: coverage(letters & own))

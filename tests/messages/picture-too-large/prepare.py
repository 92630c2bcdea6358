from pathlib import Path

from fdsl.report.drawing import pictures


def prepare(monkeypatch):
    monkeypatch.setattr(pictures, "PNG_PIXELS", 1_000_000)
    names = [f"e{index}" for index in range(200)]
    events = "".join(f"event {name} = 1e-4\n" for name in names)
    Path("model.fdsl").write_text(f"tree T = {' or '.join(names)}\n{events}", "utf-8")

from fdsl.base import limits


def prepare(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 4)

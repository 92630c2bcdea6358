from fdsl.base import limits


def prepare(monkeypatch):
    monkeypatch.setattr(limits, "IMPORTED_FILES", 0)
    monkeypatch.setattr(limits, "COPIED_DEFINITIONS", 1)
    monkeypatch.setattr(limits, "COMMON_CAUSE_MEMBERS", 2)
    monkeypatch.setattr(limits, "BETA_FACTOR_MEMBERS", 2)

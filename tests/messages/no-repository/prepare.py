from fdsl.base import revisions


def prepare(monkeypatch):
    """The words of git differ between its versions."""
    monkeypatch.setattr(revisions, "_complaint", lambda _: "not a git repository")

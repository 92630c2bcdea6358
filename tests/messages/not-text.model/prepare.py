from pathlib import Path


def prepare(monkeypatch):
    Path("model.fdsl").write_bytes(b"let a = 1\n\0")

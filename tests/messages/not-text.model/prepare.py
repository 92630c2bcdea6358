from pathlib import Path


def prepare(monkeypatch):
    Path("model.fdsl").write_bytes("let a = 1".encode("utf-16-le"))

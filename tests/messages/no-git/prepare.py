def prepare(monkeypatch):
    monkeypatch.setenv("PATH", "")

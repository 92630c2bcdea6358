def prepare(monkeypatch):
    monkeypatch.setenv("FDSL_LANG", "fr")

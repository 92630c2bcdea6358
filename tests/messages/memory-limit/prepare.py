from fdsl.base.sources import Sources


def prepare(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(Sources, "read", exhausted)

import errno


def prepare(monkeypatch):
    def in_use(_):
        raise OSError(errno.EADDRINUSE, "Address already in use")

    monkeypatch.setattr("fdsl.preview.local_server.PageServer.server_bind", in_use)

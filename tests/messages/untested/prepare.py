from tests.messages.editor import check_once_in_place_of_serving


def prepare(monkeypatch):
    check_once_in_place_of_serving(monkeypatch)
    monkeypatch.setattr("fdsl.lsp.figures.SOLVING_SECONDS", 1e-9)

from tests.messages.editor import check_once_in_place_of_serving


def prepare(monkeypatch):
    check_once_in_place_of_serving(monkeypatch)
    # So short that it is over even before Windows' slow clock ticks.
    monkeypatch.setattr("fdsl.lsp.figures.SOLVING_SECONDS", 1e-300)

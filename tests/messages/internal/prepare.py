from unittest.mock import Mock

from tests.messages.editor import check_once_in_place_of_serving


def prepare(monkeypatch):
    check_once_in_place_of_serving(monkeypatch)
    monkeypatch.setattr("fdsl.lsp.project.compile_files", Mock(side_effect=KeyError("T")))

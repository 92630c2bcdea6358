PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: demo test test-quick test-editor lint

demo: $(READY)
	$(BIN)/fdsl build models/handbook_example.fdsl

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

test-quick: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 -m "not slow"

test-editor: $(READY)
	cd editors/vscode && npm install && npm run package
	$(BIN)/pytest tests/lsp/test_in_code_server.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

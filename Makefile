PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: demo test test-quick lint

demo: $(READY)
	$(BIN)/fdsl build models/handbook_example.fdsl

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

test-quick: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 -m "not slow"

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

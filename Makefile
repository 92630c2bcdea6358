PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
FLOORS := $(VENV)/floors
EXTENSION := editors/vscode/fdsl.vsix

.PHONY: demo test test-quick test-editor test-floors test-windows portable lint

demo: $(READY)
	$(BIN)/fdsl build models/handbook_example.fdsl

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

test-quick: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 -m "not slow"

test-editor: $(READY) $(EXTENSION)
	$(BIN)/pytest tests/lsp/test_in_code_server.py

# The second install adds the newest test tools, and keeps the versions that the first chose.
test-floors: $(READY)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(FLOORS)
	$(BIN)/uv pip install --quiet --python $(FLOORS) --resolution lowest-direct --only-binary :all: -r pyproject.toml
	$(BIN)/uv pip freeze --python $(FLOORS) | tee $(FLOORS)/versions.txt
	$(BIN)/uv pip install --quiet --python $(FLOORS) --constraints $(FLOORS)/versions.txt --editable ".[test]"
	$(FLOORS)/bin/pytest -n auto --maxprocesses 4 -m "not slow"

# TESTS narrows the quick tests to some files or folders.
test-windows: portable
	$(BIN)/python packaging/wine.py $(TESTS)

portable: $(READY) $(EXTENSION)
	$(BIN)/python packaging/portable.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

$(EXTENSION): $(wildcard $(addprefix editors/vscode/,*.js *.json *.md l10n/* media/* syntaxes/*))
	cd editors/vscode && npm install --no-audit --no-fund && npm run package

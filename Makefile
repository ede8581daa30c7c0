PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint bench setup

demo: setup
	$(BIN)/filingkit build > output/.built
	@echo "Built $$(wc -l < output/.built) files. Start with output/filings/20-155/submission.pdf"

test: setup
	$(BIN)/pytest -n auto

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: setup
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev,bench]"
	$(BIN)/python bench/run.py $(OPTIONS)

# Stops, naming the command that installs them, if WeasyPrint's system libraries are missing.
setup: .venv/installed
	@$(BIN)/python -c 'from filingkit.writers.pango import require_pango; require_pango()'

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "filingkit needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@touch $@

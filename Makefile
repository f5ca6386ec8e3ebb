PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BENCHMARKS := $(filter-out snapshot,$(basename $(notdir $(wildcard bench/[a-z]*.py))))

.PHONY: demo test lint corpus bench docs

demo: $(VENV)/.installed
	$(BIN)/gaprove prove examples/classics.py

test: $(VENV)/.installed-test
	$(BIN)/pytest -q -n 2

lint: $(VENV)/.installed-test $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Needs the problem sets in $GAPROVE_CORPORA, or else in ../shared/corpora.
corpus: $(VENV)/.installed-test
	$(BIN)/pytest -q -n 2 -m corpus

bench: $(VENV)/.installed-bench
	for script in $(BENCHMARKS); do $(BIN)/python -m bench.$$script || exit; done

docs: $(VENV)/.installed
	$(BIN)/python -m docs.api_reference

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.[$*]'
	touch $@

# Set-up only. The workflow itself is the Snakefile.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test soak setup snapshot benchmark

run: setup
	$(BIN)/gearstiff run paper

test: setup
	$(BIN)/pytest -n 2 --dist loadfile

# Random cases, as users would call them. Without SEED, the seeds are fresh ones.
COUNT ?= 150
soak: setup
	PYTHONPATH=tests $(BIN)/python -P -m soak --count $(COUNT) $(if $(SEED),--seed $(SEED))

# Refreshes results/reference/, which also holds the coefficients that ship.
# STUDIES=paper refreshes that study's part alone.
snapshot: setup
	$(BIN)/python -P -m gearstiff.workflow.upkeep.snapshot $(STUDIES)

benchmark: setup
	$(BIN)/python tests/benchmarks/run.py

setup: .venv/installed
	@$(BIN)/python -P -m gearstiff.workflow.upkeep.system_libraries

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gearstiff needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@

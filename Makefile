# Set-up only. The workflow itself is the Snakefile.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run app test quick soak docs setup snapshot benchmark

run: setup
	$(BIN)/gearstiff run paper

app: setup .venv/installed-app
	$(BIN)/gearstiff app

test: setup .venv/installed-tests
	$(BIN)/pytest -n 2 --dist loadfile

# About a minute: the geometry, the contact, the formulas, the plane model and the inputs.
QUICK := $(addprefix tests/, analytic/contact analytic/geometry analytic/methods \
	analytic/test_diagnostics.py fem/test_splines.py fem/plane/test_physics.py \
	fem/plane/test_reference.py fem/plane/test_pressure.py workflow/inputs workflow/importing \
	workflow/outputs/test_export.py workflow/pair/test_warnings.py)
quick: setup
	$(BIN)/pytest -n 2 -q $(QUICK) --ignore tests/analytic/methods/test_extended_kinds.py

# Random cases, as users would call them. Without SEED, the seeds are fresh ones.
COUNT ?= 150
soak: setup
	PYTHONPATH=tests $(BIN)/python -P -m soak --count $(COUNT) $(if $(SEED),--seed $(SEED))

# The manual, in docs/_build/html. It runs the gallery, and any broken link fails it.
docs: setup
	rm -rf docs/_build docs/gallery
	$(BIN)/sphinx-build --quiet --fail-on-warning --doctree-dir docs/_build/doctrees docs docs/_build/html

# Refreshes results/reference/, which also holds the coefficients that ship.
# STUDIES=paper refreshes that study's part alone.
snapshot: setup
	$(BIN)/python -P -m gearstiff.workflow.upkeep.snapshot $(STUDIES)

benchmark: setup .venv/installed-tests
	$(BIN)/python tests/benchmarks/run.py

setup: .venv/installed
	@$(BIN)/python -P -m gearstiff.workflow.upkeep.system_libraries

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gearstiff needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@

# These are apart, so that the workflow never waits for a web server or a browser's driver.
.venv/installed-app: .venv/installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[app]'
	@touch $@

.venv/installed-tests: .venv/installed
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[app,browser-tests]'
	@touch $@

# `make test` runs the linters and the tests, in a virtual environment that it makes.
# `make test-install` tries each way of installing. `make dist` leaves a wheel and an sdist in dist/.
# `make bench CORPUS=DIR [PAGE=FILE]` prints the benchmark's tables, and can write them into the manual.

PYTHON ?= python3

ROOT := $(abspath ..)
include $(ROOT)/packaging/project.mk

# A folder of its own: Cargo names gizmo's libraries alike in every build, so this one would replace the others'.
BUILD := $(TARGET_DIR)/python
VENV := $(BUILD)/venv
DIST := dist
IN_VENV := PATH='$(VENV)/bin':"$$PATH" CARGO_TARGET_DIR='$(BUILD)'
INSTALL := pip install --quiet --no-build-isolation --no-deps --force-reinstall .

.PHONY: test lint test-suites test-install dist bench

test: lint test-suites

$(VENV)/requirements.txt: requirements/test.txt
	$(PYTHON) -m venv --clear '$(VENV)'
	$(IN_VENV) pip install --quiet --no-compile --no-deps --only-binary :all: -r $<
	cp $< $@

lint: $(VENV)/requirements.txt
	$(IN_VENV) $(CARGO) fmt --check
	$(IN_VENV) $(CARGO) clippy --locked -- -D warnings
	$(IN_VENV) ruff format --no-cache --check .
	$(IN_VENV) ruff check --no-cache .
	$(IN_VENV) mypy --cache-dir '$(BUILD)/mypy'

test-suites test-install: export MATURIN_PEP517_ARGS := --profile dev

test-suites: $(VENV)/requirements.txt
	$(IN_VENV) $(INSTALL)
	$(IN_VENV) pytest $(ONLY)

dist: $(VENV)/requirements.txt
	rm -f '$(DIST)'/gizmo_codec-*
	$(IN_VENV) MATURIN_PEP517_ARGS="$$MATURIN_PEP517_ARGS --compatibility pypi" \
		pip wheel --quiet --no-build-isolation --no-deps -w '$(DIST)' .
	$(IN_VENV) PYTHONPATH=tools python -c 'import backend, sys; backend.build_sdist(sys.argv[1])' '$(DIST)'

test-install:
	$(MAKE) dist DIST='$(BUILD)/dist'
	$(IN_VENV) tests/install/run '$(BUILD)/dist'

bench: $(VENV)/requirements.txt
	cd $(ROOT) && $(CARGO) build --release --locked
	$(IN_VENV) $(INSTALL)
	$(IN_VENV) python bench/run.py '$(CORPUS)' '$(RELEASE_DIR)/libgizmo.so' $(if $(PAGE),--page '$(PAGE)')

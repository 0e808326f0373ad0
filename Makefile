# Needs only Python 3.11 or later. Each target sets up what it needs in $(VENV).
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)

.PHONY: demo test test-outputs test-install test-versions lint format gallery benchmarks

demo: $(VENV)/.has-base
	"$(BIN)/storyplan" draw gallery/demo.gv

test: $(VENV)/.has-test
	"$(BIN)/pytest" -q -n auto --maxprocesses 4

# Needs Chromium, pdflatex, the Ipe tools and poppler; .ci/run names the Debian packages.
test-outputs: $(VENV)/.has-dev
	"$(BIN)/pytest" -q -m "browser or tex"

test-install: $(VENV)/.has-dev
	.ci/install-check

test-versions: $(VENV)/.has-dev
	.ci/versions-check

lint: $(VENV)/.has-dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"

format: $(VENV)/.has-dev
	"$(BIN)/ruff" check --fix .
	"$(BIN)/ruff" format .

gallery: $(VENV)/.has-base
	"$(BIN)/storyplan" gallery gallery/gallery.toml -o site

benchmarks: $(VENV)/.has-dev
	"$(BIN)/python" benchmarks/run.py

$(VENV)/bin/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("storyplan needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv "$(VENV)"

$(VENV)/.has-%: pyproject.toml | $(VENV)/bin/pip
	"$(BIN)/python" -m pip install --quiet --disable-pip-version-check --editable ".$(if $(filter base,$*),,[$*])"
	@touch "$@"

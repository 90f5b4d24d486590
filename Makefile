# Snakemake needs immutables, which has no wheel beyond Python 3.13, so one up to that is preferred.
PYTHON ?= $(firstword $(shell for python in python3 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(sys.version_info[1] not in (11, 12, 13))' 2>/dev/null \
	&& echo $$python; done) python3)
CORES ?= all
BIN := .venv/bin
READY := .venv/.installed
COMPILE := uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate --quiet

.PHONY: results test lint bench lock conda clean

results: $(READY)
	@$(BIN)/lifeaudit replicate $(addprefix --cores=,$(filter-out all,$(CORES)))

test: $(READY)
	$(BIN)/pytest -q --numprocesses=auto --maxprocesses=4 --dist=loadgroup

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

# The peers get an environment of their own, so that they cannot move the pinned versions.
bench: $(READY) .venv-bench/.installed
	benchmarks/install_r.sh
	.venv-bench/bin/python benchmarks/run.py

lock:
	$(COMPILE) --extra dev --output-file requirements.lock
	$(MAKE) conda

# The rules' environment has the locked versions, without the development tools. Snakemake copies it
# elsewhere, so it must name no other file.
conda:
	pins=$$($(COMPILE) --constraint requirements.lock) && \
	{ printf '%s\n' '# Written by `make lock`. Snakemake lends each job the lifeaudit that it runs with.' \
		'channels:' '  - conda-forge' 'dependencies:' '  - python=3.11' '  - pip' '  - pip:'; \
		echo "$$pins" | sed 's/^/      - /'; } > workflow/envs/lifeaudit.yaml

clean: $(READY)
	@$(BIN)/lifeaudit clean

$(READY): requirements.lock pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q src
	touch $@

.venv-bench/.installed: benchmarks/requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet --requirement $< --editable .
	touch $@

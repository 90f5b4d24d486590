PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.installed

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
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock
	$(MAKE) conda

# Snakemake copies the rules' environment elsewhere, so it must name no other file.
conda:
	{ printf '%s\n' '# Written by `make lock`. Snakemake lends each job the lifeaudit that it runs with.' \
		'channels:' '  - conda-forge' 'dependencies:' '  - python=3.11' '  - pip' '  - pip:'; \
		sed 's/^/      - /' requirements.lock; } > workflow/envs/lifeaudit.yaml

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

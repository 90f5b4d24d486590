"""The steps of a run, worked out from the config and the studies."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from lifeaudit.errors import InputError
from lifeaudit.exhibits.study import Study
from lifeaudit.exhibits.validation import validate
from lifeaudit.pipeline.catalog import has, known_sources, load_study
from lifeaudit.pipeline.datasets import load_published
from lifeaudit.pipeline.imports import dependencies
from lifeaudit.pipeline.settings import check_config
from lifeaudit.pipeline.source import Source, kind_files
from lifeaudit.pipeline.step import Step
from lifeaudit.pipeline.steps.ingest import load_data

MANIFEST = "results/manifest.json"
PAGE = "results/report/index.html"
CELLS, CONCLUSIONS, FORMULAS = AUDITS = [
    f"results/audit/{name}.csv" for name in ("cells", "conclusions", "formulas")
]
DOCUMENT = "exhibits.tex"  # in a source's folder
SUMMARY = "results/audit/summary.txt"


def report_copy(name: str) -> str:
    """Where the report keeps its own copy of a result."""
    return name.replace("results/", "results/report/files/", 1)


class Plan:
    """Making one checks the config and the data, so that a run with bad input never starts.

    `root` holds the Snakefile, and `folder` is the working folder. `origin` names the config.
    """

    def __init__(self, config: Mapping[str, Any], root: Path, folder: Path, origin: str) -> None:
        check_config(config, root, origin)
        self.config, self.root, self.folder = dict(config), root, folder.absolute()
        data_dir = self.folder / Path(config.get("data_dir", root / "data")).expanduser()
        named_files = {
            key.removesuffix("_file"): self._find(path)
            for key, path in config.items()
            if key.endswith("_file")
        }
        studies = [load_study(x, self.folder, root) for x in config["sources"]]
        self.sources = [Source(x, config, data_dir, named_files) for x in studies]
        _check_names(studies, config, self.folder, origin)
        for source in self.sources:
            _check_source(source, origin)
        self._require_data_apart()

    def _find(self, name: str) -> Path:
        """Look for a file of the config in the working folder, and then beside the Snakefile."""
        places = [folder / Path(name).expanduser() for folder in (self.folder, self.root)]
        return next(filter(Path.exists, places), places[0])

    @cached_property
    def steps(self) -> list[Step]:
        """Each comes after those that it needs."""
        return [*self._makers, self.manifest]

    @property
    def _makers(self) -> list[Step]:
        return [*(step for x in self.sources for step in x.steps), self.collect, self.report]

    @property
    def data(self) -> dict[str, str]:
        return {name: path for step in self._makers for name, path in step.data.items()}

    @cached_property
    def collect(self) -> Step:
        audits = [source.verdicts for source in self.sources]
        files = {
            "cells_file": CELLS,
            "conclusions_file": CONCLUSIONS,
            "formulas_file": FORMULAS,
            "summary_file": SUMMARY,
        }
        return Step(
            "collect",
            "collect",
            "Collecting the verdicts",
            *dependencies("collect"),
            needs=audits,
            paths={"audits": audits, **files},
            outputs=list(files.values()),
        )

    @cached_property
    def report(self) -> Step:
        linked = [*(path for x in self.sources for path in x.exhibit_files), *AUDITS]
        pages = [f"results/report/{x.key}.html" for x in self.sources]
        documents = [source.path(DOCUMENT) for source in self.sources]
        own = [f"studies/{x.key}/study.yaml" for x in self.sources if x.study.built_in]
        own += [name for x in self.sources for name in kind_files(x.study.exhibits.values())]
        return Step(
            "report",
            "report",
            "Writing the report",
            *dependencies("report", *own),
            settings={
                "keys": [x.key for x in self.sources],
                "formats": self.config["figure_formats"],
            },
            data={name: path for x in self.sources for name, path in x.description.items()},
            needs=[*(path for x in self.sources for path in x.outputs), *AUDITS],
            paths={"folders": [x.folder for x in self.sources], "output": PAGE},
            outputs=[PAGE, *pages, *map(report_copy, linked), *documents],
        )

    @cached_property
    def manifest(self) -> Step:
        return Step(
            "manifest",
            "manifest",
            "Writing the manifest",
            *dependencies("manifest"),
            settings={"config": self.config},
            needs=[path for step in self._makers for path in (*step.outputs, step.record)],
            paths={"root": str(self.root), "output": MANIFEST},
            outputs=[MANIFEST],
        )

    def _require_data_apart(self) -> None:
        names = (name for step in self.steps for name in (*step.outputs, step.log, step.record))
        written = {os.path.realpath(self.folder / name) for name in names}
        for path in self.data.values():
            if os.path.realpath(path) in written:
                raise InputError(f"{path}: is an input, but the run writes there; move it")


def _check_names(
    studies: list[Study], config: Mapping[str, Any], folder: Path, origin: str
) -> None:
    seen: dict[str, Study] = {}
    for study in studies:
        if (other := seen.setdefault(study.key.casefold(), study)) is not study:
            raise InputError(
                f"{other.path.parent} and {study.path.parent} would share results/{study.key}; "
                "rename one"
            )
    counted = config["replications"] if isinstance(config["replications"], dict) else {}
    names = dict.fromkeys([*known_sources(), *(x.key for x in studies)])
    # A study that is not in this run may still have its number.
    near = {
        x.parent.name
        for pattern in ("*/study.yaml", "results/*/audit.json")
        for x in folder.glob(pattern)
    }
    if unknown := counted.keys() - names.keys() - near:
        raise InputError(
            f"{origin}: replications names {min(map(str, unknown))!r}, which is not one of "
            f"{', '.join(names)}"
        )


def _check_source(source: Source, origin: str) -> None:
    if not source.study.built_in:
        validate(source.study)
        return
    inputs = {name: path for name, path in source.ingest.paths.items() if name != "output"}
    load_data(**source.ingest.settings, **inputs)
    for path in source.audit.data.values():
        load_published(path, source.study.printed_cells)
    if (has(source.study, "simulations") or source.designs) and not source.replications:
        raise InputError(f"{origin}: replications has no number for {source.key}")

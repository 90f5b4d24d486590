"""The steps that replicate one source. What they make is listed in its study.yaml."""

import inspect
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from lifeaudit.exhibits.exhibit import Exhibit
from lifeaudit.exhibits.study import Study
from lifeaudit.pipeline.catalog import has
from lifeaudit.pipeline.files import PACKAGE
from lifeaudit.pipeline.imports import dependencies
from lifeaudit.pipeline.step import Step
from lifeaudit.simulation.design import Design

CATALOG = "data/datasets.yaml"


@dataclass(frozen=True)
class Source:
    study: Study
    config: Mapping[str, Any]
    data_dir: Path
    named_files: Mapping[str, Path]  # of the data sets that the config names, as NAME_file

    @property
    def key(self) -> str:
        return self.study.key

    def path(self, name: str) -> str:
        return f"results/{self.key}/{name}"

    @property
    def folder(self) -> str:
        """Of its study.yaml, for a step to load it by; empty if it is built in."""
        return "" if self.study.built_in else str(self.study.path)

    @property
    def description(self) -> dict[str, str]:
        """The study.yaml as data. A built-in one counts as code."""
        return {f"{self.key}/{self.study.path.name}": self.folder} if self.folder else {}

    def _printed(self) -> dict[str, str]:
        """Give the paths of the printed tables by their names. A missing one stops nothing."""
        if not self.study.printed_tables:  # which spares importing the readers
            return {}
        from lifeaudit.exhibits.paper import printed_paths

        paths = printed_paths(self.study.printed_tables)
        return {f"{self.key}/{name}": str(path) for name, path in paths.items() if path.is_file()}

    @property
    def steps(self) -> list[Step]:
        steps = (self.ingest, self.fit, *self.simulations, self.tabulate, self.plot, self.audit)
        return [step for step in steps if step.outputs]

    @cached_property
    def ingest(self) -> Step:
        names, catalog = self.study.data, str(self.data_dir / "datasets.yaml")
        files = list(map(self._data_file, names))
        options = {name: self.study.reading_options(name) for name in self.study.files}
        columns = {
            f"{name}_column": self.config.get(f"{name}_column") if self._is_named(name) else None
            for name in self.named_files
        }
        return self._step(
            "ingest",
            f"Checking the data of {self.key}",
            ["ingest.py"],
            settings={"names": names, **columns, "options": options},
            data=dict(files) | ({CATALOG: catalog} if self.study.built_in else {}),
            paths={
                "source": self.key,
                "files": [path for _, path in files],
                "catalog": catalog,
                "output": self._data,
            },
            outputs=[self._data],
        )

    def _is_named(self, dataset: str) -> bool:
        """Tell whether the source has this data set from a file that the config names."""
        return self.study.built_in and dataset in self.study.data and dataset in self.named_files

    def _data_file(self, name: str) -> tuple[str, str]:
        """Its name in the record, and its path."""
        if file := self.study.files.get(name):
            return f"{self.key}/{file.name}", str(file.path)
        if self._is_named(name):
            return f"{name}_file", str(self.named_files[name])
        return f"data/{name}.csv", str(self.data_dir / f"{name}.csv")

    @cached_property
    def fit(self) -> Step:
        settings = {key: self.config[key] for key in self.study.settings}
        return self._step(
            "fit",
            f"Fitting {self.key}",
            ["fits.py"],
            settings={"source": self.key, "settings": settings, "wanted": self.study.fits_wanted()},
            needs=[self._data],
            paths={"data": self._data, "output": self._fits},
            outputs=[self._fits],
        )

    @cached_property
    def simulations(self) -> list[Step]:
        by_hand = self.replications if has(self.study, "simulations") else 0
        total = max([by_hand, *(x.replications for x in self.designs)])
        size = self.config["replications_per_job"]
        return [self._simulation(i, min(i + size, total)) for i in range(0, total, size)]

    @cached_property
    def designs(self) -> list[Design]:
        """What the exhibits want simulated. A design that several of them share is run once."""
        exhibits = self.study.exhibits.values()
        wanted = (design for exhibit in exhibits for design in exhibit.designs(self.replications))
        return list({design.name: design for design in wanted}.values())

    def _simulation(self, first: int, last: int) -> Step:
        output = self.path(f"simulations/{first}-{last}.npz")
        return self._step(
            "simulate",
            f"Simulating {self.key}, replications {first} to {last}",
            ["simulations.py"],
            part=f"_{first}-{last}",
            settings={
                "source": self.key,
                "seed": self.config["seed"],
                "first": first,
                "last": last,
                "designs": [list(x) for x in self.designs if x.replications > first],
            },
            paths={"output": output},
            outputs=[output],
        )

    @cached_property
    def tabulate(self) -> Step:
        parts = [path for step in self.simulations for path in step.outputs]
        return self._step(
            "tabulate",
            f"Making the tables of {self.key}",
            ["study.yaml", *_own_files(self.study.tables)],
            exhibits=self.study.tables,
            settings={"source": self.key, "replications": self.replications},
            data=self.description | self._printed(),
            needs=[self._data, self._fits, *parts],
            paths={
                "data": self._data,
                "fits": self._fits,
                "parts": parts,
                "output": self._cells,
                "folder": self.folder,
            },
            outputs=[self._cells, *self.table_files],
        )

    @cached_property
    def plot(self) -> Step:
        is_simulated = any(figure.designs(self.replications) for figure in self.study.figures)
        parts = [path for step in self.simulations for path in step.outputs if is_simulated]
        counted = {"replications": self.replications} if is_simulated else {}
        return self._step(
            "plot",
            f"Drawing the figures of {self.key}",
            ["study.yaml", *_own_files(self.study.figures)],
            exhibits=self.study.figures,
            settings={"source": self.key, **counted},
            data=self.description | (self._printed() if is_simulated else {}),
            needs=[self._data, self._fits, *parts],
            paths={
                "data": self._data,
                "fits": self._fits,
                "parts": parts,
                "outputs": self.figure_files,
                "folder": self.folder,
            },
            outputs=self.figure_files,
        )

    @cached_property
    def audit(self) -> Step:
        name = f"published/{self.key}.csv"
        published = {f"data/{name}": str(self.data_dir / name)} if self.study.printed_cells else {}
        stored = {"data": self._data, "fits": self._fits, "values": self._cells}
        parts = [path for step in self.simulations for path in step.outputs] if published else []
        return self._step(
            "audit",
            f"Auditing {self.key}",
            ["study.yaml", "evidence.py", "conclusions.py", "formulas.py"],
            exhibits=self.study.tables,
            settings={"source": self.key, "replications": self.replications},
            data=published | self.description,
            needs=[*stored.values(), *parts],
            paths={
                **stored,
                "parts": parts,
                "published": list(published.values()),
                "output": self.verdicts,
                "folder": self.folder,
            },
            outputs=[self.verdicts, *self.as_published_files],
        )

    def _step(
        self,
        kind: str,
        title: str,
        files: Iterable[str] = (),
        part: str = "",
        exhibits: Iterable[Exhibit] = (),
        **rest: Any,
    ) -> Step:
        """Make a step whose code includes the kinds of `exhibits`, and the source's own `files`."""
        own = [f"studies/{self.key}/{name}" for name in files if self.study.built_in]
        code = dependencies(kind, *own, *kind_files(exhibits))
        return Step(kind, f"{self.key}/{kind}{part}", title, *code, **rest)

    @property
    def _data(self) -> str:
        return self.path("data.json")

    @property
    def _fits(self) -> str:
        return self.path("fits.json")

    @property
    def _cells(self) -> str:
        return self.path("tables.json")

    @property
    def verdicts(self) -> str:
        return self.path("audit.json")

    @property
    def replications(self) -> int:
        """The config's number; 0 leaves it to each exhibit."""
        given = self.config["replications"]
        return given if isinstance(given, int) else given.get(self.key, 0)

    @property
    def table_files(self) -> list[str]:
        stems = [table.key for table in self.study.tables if table.has_output]
        return self._files("tables", stems, ["csv", "tex"])

    @property
    def as_published_files(self) -> list[str]:
        stems = [f"{x.key}_as_published" for x in self.study.tables if x.extras.as_published]
        return self._files("tables", stems, ["csv", "tex"])

    @property
    def figure_files(self) -> list[str]:
        figures = [figure for figure in self.study.figures if figure.has_output]
        stems = [x.key for x in figures] + [
            f"{x.key}_as_published" for x in figures if x.extras.as_published
        ]
        return self._files("figures", stems, self.config["figure_formats"])

    def _files(self, folder: str, stems: list[str], suffixes: list[str]) -> list[str]:
        return [self.path(f"{folder}/{stem}.{suffix}") for stem in stems for suffix in suffixes]

    @property
    def exhibit_files(self) -> list[str]:
        return [*self.table_files, *self.as_published_files, *self.figure_files]

    @property
    def outputs(self) -> list[str]:
        return [*self.exhibit_files, self._cells, self.verdicts]


def kind_files(exhibits: Iterable[Exhibit]) -> list[str]:
    """Name the package's files that define these exhibits' kinds, which are loaded by name."""
    paths = {Path(inspect.getfile(type(exhibit))) for exhibit in exhibits}
    return sorted(
        path.relative_to(PACKAGE).as_posix() for path in paths if path.is_relative_to(PACKAGE)
    )


def _own_files(exhibits: Iterable[Exhibit]) -> list[str]:
    """Name the files of a built-in source that hold functions for these exhibits."""
    return [f"{exhibit.extras.module}.py" for exhibit in exhibits if exhibit.own_functions]

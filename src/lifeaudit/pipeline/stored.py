"""What the pipeline hands to a study's functions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.cells import Cell, Slip, Table
from lifeaudit.audit.record import Record
from lifeaudit.pipeline.datasets import COVARIATE, REAL_LINE
from lifeaudit.pipeline.files import read_json
from lifeaudit.samples.sample import Sample
from lifeaudit.simulation.experiment import Replications


@dataclass(frozen=True)
class Stored:
    data: Mapping[str, Mapping[str, Array]]  # by data set and column
    settings: Mapping[str, Any] = field(default_factory=dict)  # those that the study names
    fits: Mapping[str, Any] = field(default_factory=dict)
    replications: Replications = field(default_factory=lambda: Replications([]))
    count: int = 0  # of the replications, if the config sets it

    @classmethod
    def load(
        cls,
        data: str,
        fits: str | None = None,
        parts: Iterable[str] = (),
        settings: Mapping[str, Any] | None = None,
    ) -> Self:
        datasets = {
            name: {column: np.array(x) for column, x in found["columns"].items()}
            for name, found in read_json(data).items()
        }
        return cls(datasets, settings or {}, read_json(fits) if fits else {}, Replications(parts))

    @property
    def datasets(self) -> list[str]:
        """The names of the source's data sets."""
        return list(self.data)

    def values(self, dataset: str) -> Array:
        """The one column of a data set that has no other."""
        (column,) = self.data[dataset].values()
        return column

    def sample(self, dataset: str, *covariates: str) -> Sample:
        """Give a data set's lifetimes. One of data/ has only the covariates that are named."""
        columns = self.data[dataset]
        if "lower" in columns:
            named = {
                k.removeprefix(COVARIATE): x for k, x in columns.items() if k.startswith(COVARIATE)
            }
            bounds, entry = (columns["lower"], columns["upper"]), columns.get("entry")
            return Sample.from_bounds(
                *bounds,
                count=columns["count"],
                covariates=named,
                entry=entry,
                real_line=REAL_LINE in columns,
            )
        if "event" not in columns:
            return Sample(columns["time"] if "time" in columns else self.values(dataset))
        return Sample(
            columns["time"],
            columns["event"],
            covariates={name: columns[name] for name in covariates},
        )

    def record(self, group: str, name: str) -> Record:
        return Record(**self.fits[group][name])

    def records(self, group: str) -> dict[str, Record]:
        return {name: self.record(group, name) for name in self.fits[group]}


def attach(row: dict[str, Cell], column: str, slip: Slip) -> None:
    """Notes that the source is known to have made this error in this cell."""
    row[column] = replace(row[column], slips=(slip,))


def listing(**columns: Array | list[Any]) -> Table:
    """A table that only lists data."""
    rows = enumerate(zip(*columns.values(), strict=True), start=1)
    return Table.of({str(i): dict(zip(columns, row, strict=True)) for i, row in rows})


def load_tables(path: str | Path) -> dict[str, Table]:
    return {key: Table.from_dict(table) for key, table in read_json(path).items()}

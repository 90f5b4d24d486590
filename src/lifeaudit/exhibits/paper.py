"""What a paper prints, read from its folder or from one table, and the audit of its tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from lifeaudit.arrays import Array
from lifeaudit.audit.check import check_fits
from lifeaudit.audit.fits.refit import Map, refit
from lifeaudit.audit.fits.rows import PrintedFits
from lifeaudit.audit.results import TableCheck
from lifeaudit.errors import InputError
from lifeaudit.exhibits import validation
from lifeaudit.exhibits.kinds.fits import Fits
from lifeaudit.exhibits.measures import Replications
from lifeaudit.exhibits.schema import read_study
from lifeaudit.exhibits.study import Study
from lifeaudit.reading.reader import Reading
from lifeaudit.samples.sample import Sample, as_sample
from lifeaudit.simulation.design import Design, run_designs
from lifeaudit.simulation.experiment import by_cell

SEED = 1  # the config's own, so that `check` and `replicate` agree


class Exhibit(NamedTuple):
    """A printed table of fits, read and ready to be checked."""

    table: PrintedFits
    sample: Sample | None
    best: str | None = None

    @property
    def samples(self) -> dict[str, Sample]:
        return {"": self.sample} if self.sample else {}


@dataclass(frozen=True)
class InMemory:
    """What `check` has computed for one exhibit, in place of the pipeline's stored results."""

    samples: Mapping[str, Sample]
    replications: Replications
    fits: Mapping[str, Any] = field(default_factory=dict)
    count: int = 0

    def sample(self, dataset: str) -> Sample:
        return self.samples[dataset]


class Paper(NamedTuple):
    name: str
    exhibits: dict[str, Exhibit]
    readings: list[Reading]
    files: list[Path]  # all that were read
    study: Study | None = None
    samples: Mapping[str, Sample] = {}

    @property
    def citation(self) -> str:
        return self.study.citation if self.study else ""

    def caption(self, key: str) -> str:
        return self.study.exhibits[key].given_caption if self.study else ""

    @property
    def work(self) -> int:
        """The rows that are to be fitted or simulated."""
        fitted = sum(len(x.table.rows) for x in self.exhibits.values() if x.sample)
        tables = self.study.printed_tables if self.study else []
        return fitted + sum(len(table.designs()) for table in tables)


def one_table(path: str | Path, table: PrintedFits, data: Any, best: str | None = None) -> Paper:
    """`data` is a Reading, anything that makes a Sample, or None."""
    readings = [data] if isinstance(data, Reading) else []
    sample = data.sample if readings else None if data is None else as_sample(data, entry=True)
    exhibits = {Path(path).stem: Exhibit(table, sample, best)}
    return Paper(Path(path).name, exhibits, readings, [Path(path)])


def read_folder(folder: str | Path) -> Paper:
    """Of its exhibits, only those with a printed table count."""
    study = read_study(folder)
    printed = study.printed_tables
    if not (printed or study.formulas):
        raise InputError(
            f"{study.path}: has no `printed` table and no `formulas` to check; `lifeaudit "
            "replicate` makes its exhibits"
        )
    readings = validation.read_data(study, dict.fromkeys(y for x in printed for y in x.datasets))
    validation.validate_formulas(study)
    exhibits = {}
    for x in printed:
        x.validate()
        if isinstance(x, Fits):
            sample = readings[x.data].sample if x.data else None
            exhibits[x.key] = Exhibit(x.printed_fits, sample, x.best or None)
    files = [*study.files.values(), *(x.printed for x in printed if x.printed)]
    return Paper(
        study.key,
        exhibits,
        [*readings.values()],
        [study.path, *(x.path for x in files)],
        study,
        {name: reading.sample for name, reading in readings.items()},
    )


def check_tables(
    paper: Paper, progress: Callable[[int], None], mapper: Map = map
) -> dict[str, TableCheck]:
    tables: dict[str, TableCheck | None] = {
        key: check_fits(x.table, x.samples, refit(x.table, x.samples, progress, mapper), x.best)
        for key, x in paper.exhibits.items()
    }
    for exhibit in paper.study.printed_tables if paper.study else ():
        if exhibit.key not in tables:
            samples = {name: paper.samples[name] for name in exhibit.datasets}
            computed = InMemory(samples, _simulate(exhibit.designs(), progress))
            tables[exhibit.key] = exhibit.audit(exhibit.transcript, computed).check
    order = paper.study.exhibits if paper.study else tables
    return {key: found for key in order if (found := tables.get(key))}


def _simulate(designs: list[Design], progress: Callable[[int], None]) -> Replications:
    """Run the designs. Those that share their samples go together, and draw them once."""
    stream = attrgetter("stream")
    results: dict[str, Array] = {}
    for _, group in groupby(sorted(designs, key=stream), stream):
        sharing = list(group)
        results |= run_designs(sharing, SEED, 0, sharing[0].replications)
        progress(len(sharing))
    return by_cell(results)

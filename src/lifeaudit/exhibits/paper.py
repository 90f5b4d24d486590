"""What a paper prints, read from its folder or from one table."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from lifeaudit.audit.simulations.runs import Replications
from lifeaudit.distributions.real_line import any_on_real_line, for_negative_values
from lifeaudit.errors import InputError
from lifeaudit.exhibits import validation
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import Auditable, Exhibit
from lifeaudit.exhibits.fitting import rows_to_refit
from lifeaudit.exhibits.kinds.fits import Fits
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.printed_file import PrintedFile
from lifeaudit.exhibits.schema import read_study
from lifeaudit.exhibits.study import Equation
from lifeaudit.reading.grid import Format
from lifeaudit.reading.reader import Reading
from lifeaudit.samples.sample import Sample, as_sample
from lifeaudit.tables.documents import input_files

LIFETIMES = "lifetimes"  # the name of the data that come with a table alone


class Origin(NamedTuple):
    """What was found in a paper that came without a folder, and what was left out."""

    data: list[str]  # a sentence on each data set that it lists
    doubts: list[str]
    tables_left_out: int
    numbers_left_out: int  # in those tables, as far as they could be read


class Paper(NamedTuple):
    """The printed tables and equations of a paper, and the data that they are checked against."""

    name: str
    citation: str
    tables: dict[str, Auditable]
    equations: dict[str, Equation]
    samples: dict[str, Sample]
    readings: list[Reading]  # of those samples that came from files
    files: list[Path]  # all that were read
    origin: Origin | None = None

    def caption(self, key: str) -> str:
        """Give the caption that study.yaml has for a table, if it has one."""
        return self.tables[key].given_caption

    @property
    def rows_to_refit(self) -> list[int]:
        """How many rows each table of fits has to be refitted."""
        requests = (table.fits_wanted().values() for table in self.tables.values())
        return [rows_to_refit(request) for wanted in requests for request in wanted]

    @property
    def rows_to_simulate(self) -> int:
        """How many rows the tables of simulations have in all."""
        return sum(len(table.designs()) for table in self.tables.values())

    @property
    def work(self) -> int:
        """How many rows are to be refitted or simulated."""
        return sum(self.rows_to_refit) + self.rows_to_simulate


def read_folder(folder: str | Path, at_hand: Mapping[str, Sample] | None = None) -> Paper:
    """Read a study's printed tables and equations, and their data unless those are `at_hand`."""
    study, at_hand = read_study(folder), dict(at_hand or {})
    tables = study.printed_tables
    if not (tables or study.formulas):
        raise InputError(
            f"{study.path}: has no `printed` table and no `formulas` to check; `lifeaudit "
            "replicate` makes its exhibits"
        )
    validation.validate_formulas(study)
    for table in tables:
        table.validate()
    names = dict.fromkeys(name for table in tables for name in table.datasets)
    readings = validation.read_data(study, (name for name in names if name not in at_hand))
    files = [*(file.path for file in study.files.values()), *printed_paths(tables).values()]
    return Paper(
        name=study.key,
        citation=study.citation,
        tables={table.key: table for table in tables},
        equations=study.formulas,
        samples=at_hand | {name: reading.sample for name, reading in readings.items()},
        readings=list(readings.values()),
        files=[study.path, *files],
    )


def printed_paths(exhibits: Iterable[Exhibit]) -> dict[str, Path]:
    """Give the paths of the printed tables, and of the files that they input, by their names."""
    paths = {}
    for file in filter(None, (exhibit.printed for exhibit in exhibits)):
        paths[file.name] = file.path
        for name in input_files(file.path, file.form.encoding) if file.choice else []:
            paths[(Path(file.name).parent / name).as_posix()] = file.path.parent / name
    return paths


def read_one_table(
    path: str | Path,
    form: Format,
    has_data: bool,
    models: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    best: str | None = None,
) -> Fits:
    """Read a table of fits that has no study, as the only exhibit of one."""
    path = Path(path)
    study = Definitions(
        key=path.name,
        node=Node(path),
        built_in=False,
        data=[LIFETIMES] if has_data else [],
        models=dict(models or {}),
        labels={},
    )
    table = Fits(path.stem, study.node, study, PrintedFile(str(path), path, asdict(form)))
    table.columns, table.best = dict(columns or {}), best or ""
    table.transcript = table.read_transcript()  # as there is nothing else to check, this may raise
    return table


def models_of(table: Fits) -> list[str]:
    """List the models that come with a table alone: those given for it, and those of its rows."""
    return [*table.models.values(), *table.models_used.values()]


def paper_of(table: Fits, data: Any) -> Paper:
    """Pair a table alone with its data: a `Reading`, anything that makes a `Sample`, or None."""
    readings, samples = [], {}
    if isinstance(data, Reading):
        readings, samples = [data], {LIFETIMES: data.sample}
    elif data is not None:
        samples = {LIFETIMES: as_sample(data, True, lambda: any_on_real_line(models_of(table)))}
    if samples and samples[LIFETIMES].real_line:
        table.models = {label: for_negative_values(model) for label, model in table.models.items()}
        table.transcript = table.read_transcript()
    path = table.node.file
    return Paper(path.name, "", {table.key: table}, {}, samples, readings, [path])


@dataclass(frozen=True)
class InMemory:
    """What `check` has computed for one table, in place of the pipeline's stored results."""

    samples: Mapping[str, Sample]
    fits: Mapping[str, Any]
    replications: Replications
    count: int = 0

    @property
    def datasets(self) -> list[str]:
        """The names of the data sets that the paper's tables use."""
        return list(self.samples)

    def sample(self, dataset: str) -> Sample:
        """Give the lifetimes of one of the paper's data sets."""
        return self.samples[dataset]

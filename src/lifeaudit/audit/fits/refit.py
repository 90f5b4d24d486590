"""Refitting the models of a table. This is the slow step, and its result can be stored as JSON."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit import criteria
from lifeaudit.audit.fits.binding import Bound, bind, threshold_of, without_first
from lifeaudit.audit.fits.rows import Panel, PaperRow, PrintedFits
from lifeaudit.audit.fits.variants import variants_of
from lifeaudit.audit.model_rows import box_of
from lifeaudit.audit.record import ERROR_OF, ModelRow, Record, Symbol
from lifeaudit.distributions.formula_family import with_free_threshold
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.result import Fit
from lifeaudit.fitting import COX, fit
from lifeaudit.optimize.diagnosis import UNBOUNDED
from lifeaudit.samples.sample import Sample

COMMON_MODELS = ("weibull", "gamma", "lognormal", "loglogistic")
HIGHER = 1e-3  # in log-likelihood; a smaller gain is the same maximum
NEAR_FIRST = 0.01  # a threshold within this share of the first failure was set by it
Map = Callable[..., Iterator[Any]]  # the built-in one, or that of a pool of processes


@dataclass(frozen=True)
class RowFits:
    """The fits of one row: to the whole sample, and without its first observation.

    A model whose threshold is the first failure has the second and, if its density there allows,
    the first. Any other has the first and, where its table has such a model, the second too.
    """

    whole: Record | None = None
    without_first: Record | None = None
    problem: str = ""  # why there is neither
    variants: dict[str, Record] = field(default_factory=dict)  # of `whole`, by their keys
    threshold_is_free: bool = False  # whether `whole` has searched for it below the first failure

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Restore what `dataclasses.asdict` gave."""
        whole, rest = (stored[key] and Record(**stored[key]) for key in ("whole", "without_first"))
        variants = {key: Record(**record) for key, record in stored.get("variants", {}).items()}
        return cls(whole, rest, stored["problem"], variants, stored.get("threshold_is_free", False))


@dataclass(frozen=True)
class Refits:
    """The fits of a table's rows by their names, and those of the usual two-parameter models."""

    rows: dict[str, RowFits] = field(default_factory=dict)
    common: dict[str, RowFits] = field(default_factory=dict)  # by `_common_key`

    def of(self, row: PaperRow) -> RowFits:
        """Return the fits of a row. Without data it has none, and only its own problem."""
        return self.rows.get(row.name, RowFits(problem=row.problem))

    def common_on(self, data: str) -> dict[str, RowFits]:
        """Return the fits of the usual models to one of the table's data sets, by model."""
        keys = {model: _common_key(model, data) for model in COMMON_MODELS}
        return {model: self.common[key] for model, key in keys.items() if key in self.common}

    def to_dict(self) -> dict[str, Any]:
        """Return the fits as they are stored."""
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Restore what `to_dict` gave."""
        rows, common = (
            {key: RowFits.from_dict(fits) for key, fits in stored[part].items()}
            for part in ("rows", "common")
        )
        return cls(rows, common)


class _Job(NamedTuple):
    """All that is needed to fit one row, in this process or another."""

    row: PaperRow
    sample: Sample
    also_without_first: bool


def _common_key(model: str, data: str) -> str:
    return f"{model} on {data}" if data else model


def estimated_threshold(row: PaperRow) -> str | None:
    """Name the threshold of a row's model, unless it has none or the paper held it."""
    name = threshold_of(row.model)
    return None if name in row.fixed else name


def refit(
    table: PrintedFits,
    samples: Mapping[str, Sample],
    progress: Callable[[int], None] = lambda _: None,
    mapper: Map = map,
) -> Refits:
    """Fit each row of a table to its sample. One that cannot be says why, and stops nothing."""
    panels = [panel for panel in table.panels(samples) if panel.sample]
    refits = refit_rows(panels, progress, mapper)
    for panel in panels:
        if any(not refits.of(row).problem for row in panel.rows):
            for model in COMMON_MODELS:
                job = _job(PaperRow(model, model, model), panel)
                refits.common[_common_key(model, panel.data)] = _row_fits(job)
    return refits


def refit_rows(
    panels: list[Panel], progress: Callable[[int], None] = lambda _: None, mapper: Map = map
) -> Refits:
    """Fit the rows of some panels, each of which has a sample, and none of the usual rivals."""
    jobs = [_job(row, panel) for panel in panels for row in panel.rows]
    refits = Refits()
    for job, fits in zip(jobs, mapper(_row_fits, jobs), strict=True):
        refits.rows[job.row.name] = fits
        progress(1)
    return refits


def _job(row: PaperRow, panel: Panel) -> _Job:
    assert panel.sample
    return _Job(row, panel.sample, any(map(estimated_threshold, panel.rows)))


def _row_fits(job: _Job) -> RowFits:
    """Fit one row, with and without the first observation where that may matter."""
    row, sample, threshold = job.row, job.sample, estimated_threshold(job.row)
    if not row.model:
        return RowFits(problem=row.problem)
    bound = bind(row, sample)
    try:
        if threshold and (free := _with_free_threshold(row, bound, sample, threshold)):
            return RowFits(whole=Record.of(free), threshold_is_free=True)
        usual = _highest(row, bound, sample, row.fixed)
    except InputError as error:
        return RowFits(problem=str(error))
    other = None
    with suppress(InputError):
        if threshold and usual.has_estimate:
            start = usual.parameters[threshold]
            if np.isfinite(usual.distribution.logpdf(start)):
                other = Record.of(_highest(row, bound, sample, {**row.fixed, threshold: start}))
        elif job.also_without_first and not threshold:
            other = Record.of(
                fit(without_first(sample), row.model, method=row.method, fixed=row.fixed)
            )
    if threshold:
        return RowFits(whole=other, without_first=Record.of(usual))
    record = Record.of(usual)
    variants = variants_of(usual, row.fixed, _prints_other_errors(bound, record))
    return RowFits(whole=record, without_first=other, variants=variants)


def _prints_other_errors(bound: Bound, ours: Record) -> bool:
    """Say whether a row prints a standard error that is not the one of our fit."""
    row = ModelRow(ours, bound.symbols)
    errors = {name: number for name, number in bound.printed.items() if name.startswith(ERROR_OF)}
    return not all(number.agrees(row.value(column)) for column, number in errors.items())


def _with_free_threshold(row: PaperRow, bound: Bound, sample: Sample, threshold: str) -> Fit | None:
    """Fit the threshold as a parameter like any other, if the row prints it far below the data.

    The printed value only shows which convention the paper has. The search does not use it.
    """
    columns = [name for name, symbol in bound.symbols.items() if symbol == Symbol(threshold)]
    printed = bound.printed.get(columns[0]) if columns else None
    near_first = (1 - NEAR_FIRST) * float(sample.upper.min())
    if printed is None or printed.value + printed.tolerance >= near_first:
        return None
    family = with_free_threshold(find_family(row.model))
    free = fit(sample, family, method=row.method, fixed=row.fixed)
    return free if free.has_estimate and free.parameters[threshold] < near_first else None


@quiet
def _highest(row: PaperRow, bound: Bound, sample: Sample, fixed: Mapping[str, float]) -> Fit:
    """Fit a row blindly, and again from its printed estimates if it claims a higher likelihood."""
    blind = fit(sample, row.model, method=row.method, fixed=fixed)
    start = _promising_start(row, bound, blind, fixed)
    if start is None:
        return blind
    again = fit(sample, row.model, method=row.method, fixed=fixed, start=start)
    if not again.has_estimate or again.loglik <= blind.loglik + HIGHER:
        return blind
    ours = f"stopped at {blind.loglik:.4f}" if blind.has_estimate else "found none"
    note = f"This maximum was found by searching from the printed estimates; our own search {ours}."
    return replace(again, notes=[*again.notes, note])


def _promising_start(
    row: PaperRow, bound: Bound, blind: Fit, fixed: Mapping[str, float]
) -> dict[str, float] | None:
    """Return the printed estimates, if they or their row have a higher likelihood than our fit."""
    is_plain_maximum = row.method == MLE and row.model != COX and not blind.sample.covariates
    if not is_plain_maximum or blind.status == UNBOUNDED:
        return None
    held = [*fixed, *filter(None, [threshold_of(row.model)])]
    box = box_of(ModelRow(Record.of(blind), bound.symbols, held=held), bound.printed, blind.sample)
    if box is None:
        return None
    theirs = criteria.agreement(bound.printed, [criteria.Recipe(blind.n_parameters, blind.n)])
    claimed = max(box.loglik, theirs.span()[0] if theirs else -np.inf)
    if claimed <= blind.loglik + HIGHER or not np.isfinite(box.loglik_span()[1]):
        return None
    likeliest = box.parameters(box.likeliest)
    return {name: value for name, value in likeliest.items() if name not in held}

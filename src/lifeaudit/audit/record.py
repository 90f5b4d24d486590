"""A fit as it is stored, and as a row of a paper's table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any, NamedTuple, Self

import numpy as np

from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.distributions.law import Distribution, distribution
from lifeaudit.estimation.criteria import CRITERIA, MULTIPLES, criterion
from lifeaudit.estimation.result import Fit
from lifeaudit.survival.goodness import ks_gaps

LIKELIHOOD_COLUMNS = (*MULTIPLES, *CRITERIA)


@dataclass(frozen=True)
class Record:
    model: str
    status: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    limits: dict[str, float]
    unidentified: Sequence[str]
    loglik: float
    n: int
    events: int
    n_parameters: int
    notes: list[str]
    ks: float
    one_sided_ks: list[float]  # each way of leaving a side out; max |i/n - F| is first

    @classmethod
    def of(cls, fit: Fit) -> Self:
        sample, ks, one_sided = fit.sample, np.nan, []
        if fit.has_estimate and not (sample.covariates or sample.bracketed.any()):
            after, before = ks_gaps(sample, fit.distribution)
            ks = float(np.abs(np.r_[after, before]).max())
            # A program that goes through the sorted rows also meets the steps within a tie.
            steps = (
                fit.distribution.cdf(np.sort(sample.lower))
                - np.arange(1, len(sample.lower) + 1) / sample.n
            )
            rowwise = np.abs(
                steps if sample.exact.all() and sample.n == len(steps) else after
            ).max()
            one_sided = [
                float(x) for x in (rowwise, np.abs(after).max(), after.max(), -before.min())
            ]
        shared = {f.name: getattr(fit, f.name) for f in fields(cls) if hasattr(fit, f.name)}
        return cls(**shared, ks=ks, one_sided_ks=one_sided)

    @property
    def distribution(self) -> Distribution:
        return distribution(self.model, **self.parameters)

    @property
    def has_estimate(self) -> bool:
        return bool(np.isfinite(self.loglik))


def stored(fit: Fit) -> dict[str, Any]:
    return asdict(Record.of(fit))


class Symbol(NamedTuple):
    """A printed quantity that is one of our parameters to a power, such as a rate."""

    parameter: str
    power: float = 1


@dataclass(frozen=True)
class ModelRow:
    """A fit under a paper's symbols. `offset` turns our log-likelihood into the paper's."""

    record: Record
    symbols: Mapping[str, Symbol]
    offset: float = 0.0

    @classmethod
    def of(cls, record: Record, offset: float = 0.0, /, **symbols: str | Symbol) -> Self:
        return cls(
            record,
            {name: Symbol(x) if isinstance(x, str) else x for name, x in symbols.items()},
            offset,
        )

    @property
    def loglik(self) -> float:
        return self.record.loglik + self.offset

    def criterion(
        self, name: str, loglik: float | None = None, k: int | None = None, n: int | None = None
    ) -> float:
        k = self.record.n_parameters if k is None else k
        return float(
            criterion(name, self.loglik if loglik is None else loglik, k, n or self.record.n)
        )

    def cell(self, column: str) -> Cell:
        """A parameter by its symbol, `se_` and a symbol, a criterion, or `ks`."""
        record = self.record
        if not record.has_estimate:
            return Cell(np.nan, void="no_estimate")
        if column in LIKELIHOOD_COLUMNS:
            return Cell(self.criterion(column))
        if column == "ks":
            return Cell(record.ks, void="no_ks" * bool(np.isnan(record.ks)))
        name, power = self.symbols[column if column in self.symbols else column.removeprefix("se_")]
        if name in record.unidentified:
            return Cell(np.nan, void="not_identified")
        value = np.float64(record.limits.get(name, record.parameters[name]))
        with np.errstate(all="ignore"):
            if column in self.symbols:
                return Cell(float(value**power))
            error = abs(power) * value ** (power - 1) * record.standard_errors[name]
        return Cell(float(error), void="no_standard_error" * bool(np.isnan(error)))

    def cells(self, columns: Collection[str], **slips: Slip) -> dict[str, Cell]:
        """`slips` are those that the source is known to have made, by column."""
        cells = {column: self.cell(column) for column in columns}
        return cells | {
            name: Cell(cells[name].value, (slip,), void=cells[name].void)
            for name, slip in slips.items()
        }

    @property
    def with_errors(self) -> list[str]:
        return [name for symbol in self.symbols for name in (symbol, f"se_{symbol}")]

    @property
    def one_sided_ks(self) -> Slip:
        return Slip("one_sided_ks", self.record.one_sided_ks[0])

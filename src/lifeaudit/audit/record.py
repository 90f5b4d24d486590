"""A fit as it is stored, and as a row of a paper's table."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.criteria import LIKELIHOOD_COLUMNS, criterion
from lifeaudit.audit.grading import estimate_gap, likelihood_gap
from lifeaudit.distributions.law import Distribution, distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.result import Fit
from lifeaudit.fitting import COX
from lifeaudit.survival.goodness import has_ks, is_complete, ks_gaps, ks_p_value
from lifeaudit.survival.p_values import ad_p_value, ad_star_p_value, cvm_p_value, cvm_star_p_value


class PValue(NamedTuple):
    """How one kind of p-value follows from a distance and the size of the sample."""

    distance: str
    compute: Callable[[float, int], float]


DISTANCES = ("ks", "cvm", "ad", "cvm_star", "ad_star")
P_VALUES = {
    "ks_p_exact": PValue("ks", partial(ks_p_value, exact=True)),
    "ks_p_asymptotic": PValue("ks", partial(ks_p_value, exact=False)),
    "cvm_p_exact": PValue("cvm", partial(cvm_p_value, exact=True)),
    "cvm_p_asymptotic": PValue("cvm", partial(cvm_p_value, exact=False)),
    "ad_p_exact": PValue("ad", partial(ad_p_value, exact=True)),
    "ad_p_asymptotic": PValue("ad", partial(ad_p_value, exact=False)),
    "cvm_star_p": PValue("cvm_star", lambda statistic, n: cvm_star_p_value(statistic)),
    "ad_star_p": PValue("ad_star", lambda statistic, n: ad_star_p_value(statistic)),
}
GOODNESS_COLUMNS = (*DISTANCES, *P_VALUES)
ERROR_OF = "se_"  # before a symbol, it names the column of that estimate's standard error


@dataclass(frozen=True)
class Record:
    """What the audit and the tables need of a `Fit`, in a form that JSON can hold."""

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
    lower_bound: bool = False  # the likelihood was still rising where the search stopped
    edge_errors: dict[str, float] = field(default_factory=dict)  # of the limiting model, at an edge

    @classmethod
    def of(cls, fit: Fit) -> Self:
        """Take what is needed from a fit, and compute its K-S distances."""
        names = [own.name for own in fields(cls) if hasattr(fit, own.name)]
        ks, one_sided = _ks_distances(fit)
        return cls(**{name: getattr(fit, name) for name in names}, ks=ks, one_sided_ks=one_sided)

    @property
    def distribution(self) -> Distribution:
        """The fitted distribution."""
        return distribution(self.model, allow_cure=True, **self.parameters)

    @property
    def unchecked_distribution(self) -> Distribution:
        """The same, even where an estimate is at a limit of its range."""
        family = find_family(self.model)
        return Distribution(family, *(self.parameters[name] for name in family.names))

    @property
    def has_estimate(self) -> bool:
        """Whether the fit found a maximum, or a supremum at an edge."""
        return bool(np.isfinite(self.loglik))


def _ks_distances(fit: Fit) -> tuple[float, list[float]]:
    """Compute the K-S distance of a fit, and each way of getting it from one side of the steps."""
    sample = fit.sample
    if not fit.has_estimate or not has_ks(sample) or sample.covariates:
        return np.nan, []
    after, before = ks_gaps(sample, fit.distribution)
    by_rows = after
    if is_complete(sample) and sample.n == len(sample.lower):
        # A program that goes through the sorted rows also meets the steps within a tie.
        steps = np.arange(1, sample.n + 1) / sample.n
        by_rows = fit.distribution.cdf(np.sort(sample.lower)) - steps
    one_sided = (np.abs(by_rows).max(), np.abs(after).max(), after.max(), -before.min())
    return float(np.abs(np.r_[after, before]).max()), list(map(float, one_sided))


def stored(fit: Fit) -> dict[str, Any]:
    """Return a fit's record as it is written to a file."""
    return asdict(Record.of(fit))


class Symbol(NamedTuple):
    """A printed quantity that is one of our parameters θ in another form.

    That is θ to a power, as a rate is of a scale; the `log` of that; or the `exp` of θ, to a power.
    """

    parameter: str
    power: float = 1
    log: bool = False
    exp: bool = False

    def shown(self, value: Any) -> Any:
        """Turn a value of our parameter into the printed quantity."""
        if self.exp:
            return np.exp(self.power * value)
        return self.power * np.log(value) if self.log else value**self.power

    def ours(self, shown: Any) -> Any:
        """Turn a value of the printed quantity into our parameter."""
        if self.exp:
            return np.log(shown) / self.power
        return np.exp(shown / self.power) if self.log else shown ** (1 / self.power)

    def slope(self, value: Any) -> Any:
        """Differentiate the printed quantity in our parameter, at this value of ours."""
        if self.exp:
            return self.power * self.shown(value)
        return self.power / value if self.log else self.power * value ** (self.power - 1)

    def bend(self, value: Any) -> Any:
        """Differentiate the printed quantity twice in our parameter, at this value of ours."""
        if self.exp:
            return self.power * self.slope(value)
        if self.log:
            return -self.slope(value) / value
        return 0.0 if self.power == 1 else self.slope(value) * (self.power - 1) / value

    def logarithm(self) -> "Symbol | None":
        """Give the log of the printed quantity, if that has one of these forms too."""
        if self.exp:
            return Symbol(self.parameter) if self.power == 1 else None
        return None if self.log else self._replace(log=True)


@dataclass(frozen=True)
class ModelRow:
    """A fit under a paper's symbols. `offset` turns our log-likelihood into the paper's.

    The estimate of a symbol is in the column of that name, and its standard error in `se_` and
    that name. `held` are the parameters that were not searched for. `counts` is the k and n of the
    criteria, where a convention makes them other than the fit's.
    """

    record: Record
    symbols: Mapping[str, Symbol]
    offset: float = 0.0
    held: Collection[str] = ()
    counts: tuple[int, int] | None = None
    distances: Mapping[str, float] = field(default_factory=dict)
    n_tested: int | None = None  # of the sample that the distances are from, if not the fit's
    method: str = MLE

    @classmethod
    def of(cls, record: Record, offset: float = 0.0, /, **symbols: str | Symbol) -> Self:
        """Make a row whose symbols are given as keywords, as in `alpha="shape"`."""
        meanings = {
            name: Symbol(meaning) if isinstance(meaning, str) else meaning
            for name, meaning in symbols.items()
        }
        return cls(record, meanings, offset)

    @property
    def loglik(self) -> float:
        """The maximum of the paper's log-likelihood."""
        return self.record.loglik + self.offset

    @property
    def k(self) -> int:
        """The number of parameters that the criteria count."""
        return self.counts[0] if self.counts else self.record.n_parameters

    @property
    def n(self) -> int:
        """The number of units that the criteria count."""
        return self.counts[1] if self.counts else self.record.n

    def criterion(
        self, name: str, loglik: float | None = None, k: int | None = None, n: int | None = None
    ) -> float:
        """Compute a likelihood column, with the fit's own values for those that are not given."""
        loglik = self.loglik if loglik is None else loglik
        return criterion(name, loglik, self.k if k is None else k, n or self.n)

    def goodness(self, column: str, distances: Mapping[str, float]) -> float:
        """Compute one of `GOODNESS_COLUMNS` from the distances, or NaN where it is not defined."""
        if column not in P_VALUES:
            return distances.get(column, np.nan)
        sample_is_complete = not np.isnan(distances.get("cvm", np.nan))  # W exists only then
        if not sample_is_complete:
            return np.nan
        test = P_VALUES[column]
        return test.compute(distances[test.distance], self.n_tested or self.record.n)

    def is_positive(self, symbol: str) -> bool:
        """Say whether a printed quantity can take only positive values."""
        form = self.symbols[symbol]
        if form.log or form.exp:
            return form.exp
        if self.record.model == COX:
            return False
        parameters = find_family(self.record.model).parameters
        return any(one.positive for one in parameters if one.name == form.parameter)

    def is_unidentified(self, symbol: str) -> bool:
        """Say whether the data leave the parameter of this symbol undetermined."""
        return self.symbols[symbol].parameter in self.record.unidentified

    def value(self, column: str) -> float:
        """Compute our value in a column, or NaN where there is none."""
        return float(self.cell(column).value)

    def cell(self, column: str) -> Cell:
        """Compute an estimate, a standard error, or one of the likelihood or goodness columns."""
        if not self.record.has_estimate:
            return Cell(np.nan, void=Cause.NO_ESTIMATE)
        symbol = column if column in self.symbols else column.removeprefix(ERROR_OF)
        if symbol in self.symbols:
            return self._of_parameter(symbol, is_error=symbol != column)
        if column in LIKELIHOOD_COLUMNS:
            return Cell(self.criterion(column), material=likelihood_gap(column))
        value = self.goodness(column, {"ks": self.record.ks, **self.distances})
        return Cell(value, void=Cause.NO_KS if np.isnan(value) else None)

    @np.errstate(all="ignore")
    def _of_parameter(self, name: str, is_error: bool) -> Cell:
        """Compute the estimate of a symbol, at its limit if it runs off, or its standard error."""
        if self.is_unidentified(name):
            return Cell(np.nan, void=Cause.NOT_IDENTIFIED)
        record, symbol = self.record, self.symbols[name]
        ours = np.float64(record.limits.get(symbol.parameter, record.parameters[symbol.parameter]))
        error = float(abs(symbol.slope(ours)) * record.standard_errors[symbol.parameter])
        if is_error and self.method != MLE:
            return Cell(np.nan, void=Cause.NOT_COMPUTABLE)
        if is_error:
            return Cell(error, void=Cause.NO_STANDARD_ERROR if np.isnan(error) else None)
        return Cell(float(symbol.shown(ours)), material=estimate_gap(error))

    def cells(self, columns: Collection[str], **slips: Slip) -> dict[str, Cell]:
        """Compute some columns. `slips` are those that the source is known to have made in them."""
        cells = {column: self.cell(column) for column in columns}
        return cells | {name: replace(cells[name], slips=(slip,)) for name, slip in slips.items()}

    @property
    def with_errors(self) -> list[str]:
        """The columns of the estimates, each followed by that of its standard error."""
        return [column for symbol in self.symbols for column in (symbol, ERROR_OF + symbol)]

    @property
    def one_sided_ks(self) -> Slip:
        """The usual one-sided K-S distance, max |i/n - F|, as a slip."""
        return Slip(Cause.ONE_SIDED_KS, self.record.one_sided_ks[0])

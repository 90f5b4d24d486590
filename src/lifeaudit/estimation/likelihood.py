"""The log-likelihood of a family, under any censoring and left truncation."""

import warnings
from collections.abc import Iterator, Mapping
from copy import copy

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices, take
from lifeaudit.distributions.family import Family
from lifeaudit.errors import AccuracyWarning
from lifeaudit.estimation.exact import TERMS, Sums, profiled, unpack
from lifeaudit.estimation.family_problem import FamilyProblem
from lifeaudit.estimation.head_start import condensed, well_determined_peaks
from lifeaudit.estimation.observations import Group, Kind, Observations
from lifeaudit.optimize.problem import Local, Problem, restrict

SUBSAMPLE = 2000
LEAST_CONDENSED = 250  # times in a sample, from which condensing it saves more than it costs
LOG_TALL = 3.0  # a density of 20 over the data's spread; a singular one has 500 or more


def _blocks(data: Observations, rows: Array) -> Iterator[tuple[slice, Group]]:
    for group in data.factors:
        width = group.time.shape[1]
        for block in slices(len(rows), CACHE_ELEMENTS // width):
            for columns in slices(width, CACHE_ELEMENTS):
                yield block, group.part(rows[block], columns)


def _weighted(terms: Array, weight: Array) -> Array:
    return ((terms if weight.all() else np.where(weight != 0, terms, 0)) * weight).sum(axis=1)


def log_likelihood(
    family: Family, data: Observations, values: tuple[Array, ...], rows: Array
) -> Array:
    """For each row of parameter `values`, the log-likelihood of the sample that `rows` names."""
    total = np.zeros(len(rows))
    for block, part in _blocks(data, rows):
        terms = part.log_probability(family, *(x[block] for x in values))
        total[block] += _weighted(terms, part.weight)
    # Survival to an entry may underflow where a density does not.
    return np.where(np.isnan(total) | (bool(data.entries) & (total == np.inf)), -np.inf, total)


class Likelihood(FamilyProblem):
    """Derivatives come from the family's kernel, else from its formula, else by differences."""

    def __init__(
        self,
        family: Family,
        data: Observations,
        fixed: Mapping[str, float],
        threshold: Array | None = None,
    ) -> None:
        super().__init__(family, data, fixed, threshold)
        self.use(self.observed(data))

    def observed(self, data: Observations) -> Observations:
        """The observations whose likelihood is maximised. Other estimators rearrange them."""
        return data

    def use(self, terms: Observations, profile: bool = True) -> None:
        self.terms, kernel, formula = terms, self.family.kernel, self.family.formula
        exposure = terms.exposure(self.threshold) if kernel else None
        self._kernel = kernel.prepare(exposure) if kernel and exposure else None
        self._sums: list[Sums] = []
        self.exact, self.stable = (
            bool(self._kernel or formula),
            bool(self._kernel) or self.family.stable,
        )
        self.closed_form = None
        if kernel and self._kernel:
            self.closed_form = kernel.closed_form
        elif formula:
            if profile and terms.right_censored and formula.model.proportional in self.free:
                self.closed_form = formula.model.proportional
                self._events = terms.groups[0].weight.sum(axis=1)
            apart = {Kind.EXACT: ["log_hazard", "cumhaz"], Kind.RIGHT: ["cumhaz"]}
            for group in terms.factors:
                names = [TERMS[group.kind]] if self.closed_form is None else apart[group.kind]
                self._sums.append(Sums(formula, names, group, self.threshold))

    def value(self, points: Array, rows: Array) -> Array:
        return log_likelihood(self.family, self.terms, self.arguments(points, rows), rows)

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        if not self.exact:
            return super().local(points, rows, free)
        local = restrict(self.derivatives(points, rows, self.closed_form in free), free)
        # A censored time may lie beyond an end that the formula has but does not declare.
        implicit = self.family.formula and self.family.formula.implicit
        if implicit and len(self.terms.factors) > self.terms.has_exact:
            lost = np.flatnonzero(np.isnan(local.value))
            if (lost := lost[np.isfinite(self.value(points[lost], rows[lost]))]).size:
                for field, new in zip(
                    local, super().local(points[lost], rows[lost], free), strict=True
                ):
                    field[lost] = new
        return local

    def derivatives(self, points: Array, rows: Array, profile: bool = False) -> Local:
        """In all coordinates; with `profile`, at the best value of the one with a closed form."""
        if self._kernel:
            blocks = slices(len(rows), 4 * CACHE_ELEMENTS // self.terms.width)
            parts = [self._kernel(points[block], rows[block], profile) for block in blocks]
            return (
                parts[0]
                if len(parts) == 1
                else Local(*map(np.concatenate, zip(*parts, strict=True)))
            )
        values = self.natural(points, rows).T[:, :, None]
        first, *rest = (sums(values, rows) for sums in self._sums)
        summed = sum((x[:, 0] for x in rest), first[:, -1])
        if self.closed_form is None:
            local = unpack(points.copy(), summed)
        elif profile:
            local = profiled(
                points, first[:, 0], summed, take(self._events, rows), self.closed_form
            )
        else:
            local = unpack(points.copy(), first[:, 0] - summed)
        return self.in_coordinates(local, rows)

    def noise(self, points: Array, rows: Array) -> Array:
        if not (formula := self.family.formula):
            return super().noise(points, rows)
        total, values = np.zeros(len(rows)), self.arguments(points, rows)
        for block, part in _blocks(self.terms, rows):
            name = TERMS[part.kind]
            data = (part.time, part.since) if part.kind is Kind.INTERVAL else (part.time,)
            term, error = formula.program(name).with_error(*data, *(x[block] for x in values))
            error = np.where(np.isnan(term) & formula.implicit, 0, error) + 0 * part.time
            total[block] += _weighted(error, np.abs(part.weight))
        return total

    def singular(self, points: Array, rows: Array) -> Array:
        """Where quantiles are dear, they are found only if some failure's density is very high."""
        formula, failures = self.family.formula, self.data.groups[0]
        if not (formula and formula.searches_for_quantile) or self.data.entries:
            return super().singular(points, rows)
        peak, values = np.full(len(rows), -np.inf), self.arguments(points, rows)
        for block, part in _blocks(Observations((failures,)), rows):
            log_density = self.family.logpdf(part.time, *(x[block] for x in values))
            peak[block] = np.maximum(peak[block], log_density.max(axis=1))
        suspect = ~(peak + np.log(self._unit[rows]) < LOG_TALL)
        if suspect.any():
            suspect[suspect] = super().singular(points[suspect], rows[suspect])
        return suspect

    def warn_of_lost_digits(self, points: Array, rows: Array) -> None:
        """Warn if rounding spoils the likelihood at these maxima, as a far observation can."""
        formula = self.family.formula
        if not (self.family.typed and formula and len(rows) and formula.loses_digits):
            return
        if not np.all(self.noise(points, rows) < 1e-5):
            message = "the formula loses its digits at some of these times: the fit may be wrong"
            warnings.warn(message, AccuracyWarning, stacklevel=2)

    def head_start(self, free: tuple[int, ...]) -> Array:
        """Start a batch of long, complete samples from the maxima of their condensed forms."""
        formula, (failures, *others) = self.family.formula, self.terms.factors
        is_complete = not others and self.terms.has_exact and (failures.weight == 1).all()
        is_long = self.terms.samples > 1 and self.terms.width >= LEAST_CONDENSED
        is_smooth_in_log_time = formula and formula.plain and not self.family.reaches_below_zero
        if not (free and self._sums and is_complete and is_long and is_smooth_in_log_time):
            return self.start
        short = copy(self)
        short.use(condensed(failures.time))
        return well_determined_peaks(short, free)

    def for_multistart(self) -> Problem:
        """Without the closed form, which would draw the starts into the same few maxima."""
        if self.stable or self.closed_form is None:
            return self
        full = copy(self)
        full.use(self.terms, profile=False)
        return full

    def approximation(self) -> Problem | None:
        if self.terms.samples > 1 or self.terms.width <= 5 * SUBSAMPLE:
            return None
        thin = copy(self)
        thin.use(self.terms.thinned(SUBSAMPLE))
        return thin

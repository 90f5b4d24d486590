"""What a paper's printed estimates can give, allowing for their rounding."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.grading import Span
from lifeaudit.audit.point_likelihoods import as_columns, log_likelihoods, ruled_out
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import ModelRow
from lifeaudit.distributions.family import Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.information import information_function
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances

MAX_ESTIMATES = 10  # each doubles the corners to try
FINE = 1e-5  # rounding to this share of an estimate leaves its standard error as it is
STEP = 1e-4  # of the box's width, for a gradient
_NEAR_ZERO = 1e-6  # of the last digit: the least that a positive parameter printed as 0 may be
_HOPELESS = 1e30  # stands for infinity, which the optimisers cannot take
_CENTRE, _LIKELIEST = -2, -1  # their places in a scan


class _Scan(NamedTuple):
    """Points of a box with their log-likelihoods: as printed, the corners, centre and likeliest."""

    points: Array
    logliks: Array


class RoundingBox:
    """Every set of parameters that would be printed as these estimates. `known` has the others.

    A point of the box has a coordinate from 0 to 1 for each estimate. `tested` is the sample that
    distances are computed on, if that is not the fitted one.
    """

    def __init__(
        self,
        row: ModelRow,
        estimates: Mapping[str, Printed],
        sample: Sample,
        known: Mapping[str, float],
        tested: Sample | None = None,
    ) -> None:
        self.tested = tested or sample
        self.offset, self.sample, self.known = row.offset, sample, known
        self.family = find_family(row.record.model)
        self.symbols = {column: row.symbols[column] for column in estimates}
        shown = np.array([estimate.value for estimate in estimates.values()])
        self.low, self.high = np.array([estimate.originals for estimate in estimates.values()]).T
        positive = {parameter.name for parameter in self.family.parameters if parameter.positive}
        for index, (column, symbol) in enumerate(self.symbols.items()):
            must_be_positive = symbol.parameter in positive and not symbol.log
            if must_be_positive and self.low[index] <= 0 <= shown[index]:
                self.low[index] = _NEAR_ZERO * estimates[column].unit
                shown[index] = max(shown[index], self.low[index])
        self.as_printed = (shown - self.low) / (self.high - self.low)
        self._nearest: dict[str, dict[str, float]] = {}
        self._information = information_function(sample, self.family)

    @quiet
    def _values(self, points: Array) -> dict[str, Array]:
        """Turn points of the box, one to a row, into values of all the model's parameters."""
        shown = np.moveaxis(self.low + points * (self.high - self.low), -1, 0)
        ours = {
            symbol.parameter: symbol.ours(values)
            for symbol, values in zip(self.symbols.values(), shown, strict=True)
        }
        return {name: np.asarray(value) for name, value in {**self.known, **ours}.items()}

    def parameters(self, point: Array) -> dict[str, float]:
        """Return the model's parameters at one point of the box."""
        return {name: float(value) for name, value in self._values(point).items()}

    def _logliks(self, points: Array) -> Array:
        return self.offset + log_likelihoods(self.family, self.sample, self._values(points))

    @quiet
    def _value_and_gradient(self, point: Array) -> tuple[float, Array]:
        """Compute the log-likelihood at a point, and its gradient by central differences."""
        steps = STEP * np.eye(len(point))
        logliks = self._logliks(np.vstack([point, point + steps, point - steps]))
        up, down = np.split(logliks[1:], 2)
        return float(logliks[0]), np.nan_to_num((up - down) / (2 * STEP), posinf=0, neginf=0)

    @cached_property
    def _scan(self) -> _Scan:
        """The points at which a smooth function is highest and lowest over so small a box."""
        from scipy.optimize import minimize  # slow to import

        size = len(self.as_printed)
        points = np.vstack([self.as_printed, *product((0.0, 1.0), repeat=size), [0.5] * size])
        logliks = self._logliks(points)
        best = points[np.argmax(logliks)]

        def objective(point: Array) -> tuple[float, Array]:
            value, gradient = self._value_and_gradient(point)
            return -max(value, -_HOPELESS), -gradient

        if np.isfinite(logliks.max()):
            options = {"ftol": 1e-13, "gtol": 1e-8, "maxfun": 150}
            best = minimize(objective, best, jac=True, bounds=[(0, 1)] * size, options=options).x
        return _Scan(np.vstack([points, best]), np.r_[logliks, self._logliks(best[None])])

    @property
    def likeliest(self) -> Array:
        """The point of the box that has the highest likelihood."""
        return self._scan.points[_LIKELIEST]

    @cached_property
    def loglik(self) -> float:
        """The log-likelihood at the estimates exactly as printed."""
        return float(self._logliks(self.as_printed[None])[0])

    def loglik_span(self) -> Span:
        """Return the range of the log-likelihood over the box, where it is finite."""
        return span_of(self._scan.logliks, -np.inf)

    @quiet
    def impossibility(self) -> str:
        """Say why no rounding of the estimates can have given the data, or nothing if one can."""
        points, logliks = self._scan
        if self.sample.covariates or np.isfinite(logliks).any():
            return ""
        columns = as_columns(self._values(points), len(points))
        for parameter in self.family.parameters:
            if not parameter.allowed.allows(columns[parameter.name]).any():
                return f"the printed {parameter.name} is outside the range that the model allows"
        outside = ruled_out(self.family, self.sample, columns).all(axis=0)
        if not outside.any():
            return ""
        count, first = int(self.sample.count @ outside), self.sample.lower[outside].min()
        several = f"{count} observations, the smallest being {first:g},"
        which = f"the observed value {first:g}" if count == 1 else several
        return f"the printed estimates put {which} outside the support"

    def distribution(self, point: Array) -> Distribution:
        """Return the distribution at one point of the box."""
        return Distribution(self.family, *map(self._values(point).get, self.family.names))

    def _distances_at(self, point: Array) -> dict[str, float]:
        return distances(self.tested, self.distribution(point))

    @cached_property
    def distances(self) -> list[dict[str, float]]:
        """K-S and its kin at each scanned point, the printed one first. A regression has none."""
        if self.sample.covariates:
            return [{}]
        return list(map(self._distances_at, self._scan.points))

    def floor(self) -> dict[str, float]:
        """Bound each distance from below: being convex, by twice its centre less its highest."""
        if not self.distances[0]:
            return {}
        return {
            name: max(2 * central - max(point[name] for point in self.distances), 0)
            for name, central in self.distances[_CENTRE].items()
        }

    def nearest(self, name: str) -> dict[str, float]:
        """Compute K-S and its kin at the point of the box where the named one is least."""
        from scipy.optimize import direct  # slow to import

        def distance(point: Array) -> float:
            return np.nan_to_num(self._distances_at(point)[name], nan=_HOPELESS)

        if name not in self._nearest:
            size = len(self.as_printed)
            # K-S has kinks, and a simplex would collapse against the walls.
            least = direct(distance, [(0, 1)] * size, maxfun=20 * size).x
            self._nearest[name] = self._distances_at(least)
        return self._nearest[name]

    def ks_span(self) -> Span:
        """Return the range of the K-S distance over the scanned points."""
        return span_of(np.array([point.get("ks", np.nan) for point in self.distances]))

    @cached_property
    @quiet
    def standard_errors(self) -> dict[str, tuple[float, Span]]:
        """Each estimate's error at the printed point, and its range over the box to first order."""
        if self.sample.covariates or not np.isfinite(self.loglik):
            return {}
        low = high = middle = self._errors_at(self.as_printed)
        coarse = np.flatnonzero(self.high - self.low > FINE * np.abs(self.high))
        if coarse.size:
            walls = np.where(np.eye(len(middle))[coarse], 1.0, self.as_printed)
            reach = np.nansum([np.abs(self._errors_at(point) - middle) for point in walls], axis=0)
            likeliest = self._errors_at(self.likeliest)
            low, high = np.fmin(middle - reach, likeliest), np.fmax(middle + reach, likeliest)
        return {
            column: (float(middle[index]), (max(float(low[index]), 0.0), float(high[index])))
            for index, column in enumerate(self.symbols)
        }

    def _errors_at(self, point: Array) -> Array:
        """Compute the errors from the curvature in the paper's symbols, as its optimiser would."""
        errors = np.full(len(self.symbols), np.nan)
        loglik, gradient = self._value_and_gradient(point)
        if not np.isfinite(loglik):
            return errors
        values = self.parameters(point)
        searched = [one.name for one in self.family.parameters if one.role is not Role.THRESHOLD]
        has_error = np.array([symbol.parameter in searched for symbol in self.symbols.values()])
        symbols = [symbol for symbol in self.symbols.values() if symbol.parameter in searched]
        rows = [searched.index(symbol.parameter) for symbol in symbols]
        information = self._information(values)[np.ix_(rows, rows)]
        slopes = np.array([symbol.slope(values[symbol.parameter]) for symbol in symbols])
        bends = np.array([symbol.bend(values[symbol.parameter]) for symbol in symbols])
        # Away from the maximum, a change of parameter adds a term in the gradient.
        correction = np.diag((gradient / (self.high - self.low))[has_error] * bends)
        with suppress(np.linalg.LinAlgError):
            variances = np.diag(np.linalg.inv(information + correction))
            errors[has_error] = np.abs(slopes) * np.sqrt(variances)
        return errors


def span_of(values: Array, otherwise: float = np.nan) -> Span:
    """Return the lowest and the highest of the finite values, or `otherwise` if there is none."""
    finite = values[np.isfinite(values)]
    return (float(finite.min()), float(finite.max())) if finite.size else (otherwise, otherwise)

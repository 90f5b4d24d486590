"""Observed lifetimes."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.samples.columns import as_column, encode, entry_ages, require, warn_of_spellings

MAX_ROWS_NAMED = 8
NOT_USED = "Not used:"  # begins the line of `read_as` that names a file's other columns


class Sample:
    """Lifetimes, each known to lie between `lower` and `upper`.

    A failure has equal bounds, a unit still running has an infinite upper bound, and a
    left-censored one has a lower bound of 0.

    Parameters
    ----------
    time : array_like
        The age of each unit at its failure, or when it was last seen.
    event : array_like, optional
        1 for a failure and 0 for a unit still running. By default all failed.
    count : array_like, optional
        The number of units in each row.
    covariates : mapping of str to array_like, optional
        Text, or a `pandas.Categorical`, becomes one indicator per category but the first: in sort
        order, or in the Categorical's. The attribute `categories` has the levels of each.
    entry : array_like, optional
        The age at which each unit came under observation (left truncation): had it failed
        earlier, it would not be in the data. The attribute is None if every entry is 0.
    real_line : bool
        Take values of either sign, such as log times, for a model on the real line. Then 0 is a
        value like any other, and a left-censored one has a lower bound of -inf.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.Sample([5, 8, 12], [1, 1, 0], entry=[0, 2, 6])
    Sample(n=3, events=2, covariates=[], late_entries=2)
    """

    real_line = False
    read_as: tuple[str, ...] = ()  # the account of the file that `read` made it from
    _lines: Array | None = None  # each row's number in the file that it was read from

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        *,
        count: ArrayLike | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        entry: ArrayLike | None = None,
        real_line: bool = False,
    ) -> None:
        lower = as_column(time, "time")
        if real_line:
            require(np.isfinite(lower), lower, "time", "a finite number")
        else:
            require(np.isfinite(lower) & (lower >= 0), lower, "time", "a finite number, 0 or more")
        upper = lower
        if event is not None:
            failed = as_column(event, "event", len(lower))
            require((failed == 0) | (failed == 1), failed, "event", "1 (failed) or 0 (censored)")
            upper = np.where(failed == 1, lower, np.inf)
        self._store(lower, upper, count, covariates, entry, real_line)
        warn_of_spellings(covariates)

    @classmethod
    def from_bounds(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        count: ArrayLike | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        entry: ArrayLike | None = None,
        real_line: bool = False,
    ) -> Self:
        """Any mix of exact, right-, left- and interval-censored lifetimes.

        Parameters
        ----------
        lower, upper : array_like
            0 as the lower bound is left-censored, and infinity as the upper still running.
        count, covariates, entry, real_line
            As for `Sample`. A left-censored unit failed after its entry.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample.from_bounds([0, 2, 4], [2, 4, float("inf")], count=[3, 5, 2])
        Sample(n=10, events=8, covariates=[])
        """
        low = as_column(lower, "lower")
        high = as_column(upper, "upper", len(low))
        if real_line:
            has_bound = np.isfinite(low) | ((low == -np.inf) & np.isfinite(high))
            require(has_bound, low, "lower", "a finite number, or -inf below a finite upper bound")
        else:
            low[low == -np.inf] = 0
            require(np.isfinite(low) & (low >= 0), low, "lower", "a finite number, 0 or more")
        require(high >= low, high, "upper", "at least the lower bound")
        warn_of_spellings(covariates)
        return cls._of_checked(low, high, count, covariates, entry, real_line)

    @classmethod
    def _of_checked(cls, lower: Array, upper: Array, *more: Any) -> Self:
        """From bounds that are valid and nobody else's, which spares a large file their copies."""
        sample = cls.__new__(cls)
        sample._store(lower, upper, *more)
        return sample

    @classmethod
    def progressive(cls, time: ArrayLike, removed: ArrayLike) -> Self:
        """A progressive type-II sample: `removed[i]` units are withdrawn at failure i.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample.progressive([3, 7], removed=[1, 4])
        Sample(n=7, events=2, covariates=[])
        """
        failures = as_column(time, "time")
        withdrawn = as_column(removed, "removed", len(failures))
        if np.any(np.diff(failures) < 0):
            raise InputError("the failure times of a progressive sample must be in rising order")
        ones = np.ones_like(failures)
        return cls(np.tile(failures, 2), np.r_[ones, 0 * ones], count=np.r_[ones, withdrawn])

    def _store(
        self,
        lower: Array,
        upper: Array,
        count: ArrayLike | None,
        covariates: Mapping[str, ArrayLike] | None,
        entry: ArrayLike | None,
        real_line: bool = False,
        lines: Array | None = None,
    ) -> None:
        if real_line and entry is not None:
            raise InputError("entry times (left truncation) cannot be used on the real line")
        self.real_line = bool(real_line)
        ages = None if entry is None else entry_ages(entry, lower, upper)
        if ages is not None:
            lower = np.maximum(lower, ages)
        self.lower, self.upper, self.count = lower, upper, np.ones(len(lower))
        self.covariates, self.categories = encode(covariates, len(lower))
        if count is not None:
            units = as_column(count, "count", len(lower))
            whole = np.isfinite(units) & (units >= 0) & (units == np.floor(units))
            require(whole, units, "count", "a whole number, 0 or more")
            used = units > 0
            self.lower, self.upper, self.count = lower[used], upper[used], units[used]
            self.covariates = {name: x[used] for name, x in self.covariates.items()}
            ages = None if ages is None else ages[used]
            lines = None if lines is None else lines[used]
        self._lines = lines
        if not len(self.lower):
            raise InputError("the sample is empty")
        self.entry: Array | None = ages if ages is not None and ages.any() else None

    @cached_property
    def exact(self) -> Array:
        """Whether each row is a failure at a known time.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5], [1, 0]).exact.tolist()
        [True, False]
        """
        return self.lower == self.upper

    @cached_property
    def running(self) -> Array:
        """Whether each row is right-censored.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5], [1, 0]).running.tolist()
        [False, True]
        """
        return self.upper == np.inf

    @cached_property
    def bracketed(self) -> Array:
        """Whether each row is left- or interval-censored.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample.from_bounds([3, 0], [3, 4]).bracketed.tolist()
        [False, True]
        """
        return ~(self.exact | self.running)

    @property
    def origin(self) -> float:
        """The lower bound of a left-censored unit: 0, or -inf on the real line.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5]).origin, la.Sample([3, -5], real_line=True).origin
        (0.0, -inf)
        """
        return -np.inf if self.real_line else 0.0

    @property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest of the times and the finite bounds.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([8, 3, 5], [0, 1, 1]).extent
        (3.0, 8.0)
        """
        bounds = np.r_[self.lower, self.upper]
        bounds = bounds[np.isfinite(bounds)]
        return float(bounds.min()), float(bounds.max())

    @cached_property
    def negative(self) -> Array:
        """Whether each row has a negative time, or a negative finite bound.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, -5], real_line=True).negative.tolist()
        [False, True]
        """
        return np.where(self.lower == -np.inf, self.upper, self.lower) < 0

    @cached_property
    def n(self) -> int:
        """The number of units.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5], count=[2, 10]).n
        12
        """
        return int(self.count.sum())

    @cached_property
    def events(self) -> int:
        """Units known to have failed, at a known time or within an interval.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5], [1, 0], count=[2, 10]).events
        2
        """
        return self.n - int(self.count @ self.running)

    @property
    def late_entries(self) -> int:
        """Units that came under observation after age 0.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5], entry=[0, 2]).late_entries
        1
        """
        return 0 if self.entry is None else int(self.count @ (self.entry > 0))

    def select(self, rows: Array) -> "Sample":
        """The sample of the `rows` that a mask or an array of indices picks.

        Examples
        --------
        >>> import lifeaudit as la
        >>> sample = la.Sample([3, 5, 8])
        >>> sample.select(sample.lower > 4).n
        2
        """
        selected = Sample.from_bounds(
            self.lower[rows],
            self.upper[rows],
            count=self.count[rows],
            covariates={name: x[rows] for name, x in self.covariates.items()},
            entry=None if self.entry is None else self.entry[rows],
            real_line=self.real_line,
        )
        selected.categories = self.categories
        return selected

    def _place_of(self, rows: Array) -> str:
        """Give the place in the file of the rows in a mask, as " (row 4, 9)", or else ""."""
        if self._lines is None:
            return ""
        lines = np.unique(self._lines[rows]).tolist()
        shown = [*lines[:MAX_ROWS_NAMED], "..."] if len(lines) > MAX_ROWS_NAMED else lines
        return f" (row {', '.join(map(str, shown))})"

    def same_lifetimes(self, other: "Sample") -> bool:
        """Whether both hold the same observations, so that their likelihoods compare.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([5, 3, 3]).same_lifetimes(la.Sample([3, 5], count=[2, 1]))
        True
        """
        if self is other:
            return True
        return self.n == other.n and np.array_equal(self._tally(), other._tally())

    def _tally(self) -> Array:
        lower = np.where(self.bracketed & (self.lower == self.origin), -np.inf, self.lower)
        rows = np.array([lower, self.upper, *([] if self.entry is None else [self.entry])])
        order = np.lexsort(rows[::-1])
        rows = rows[:, order]
        first = np.flatnonzero(np.r_[True, (rows[:, 1:] != rows[:, :-1]).any(axis=0)])
        return np.vstack([rows[:, first], np.add.reduceat(self.count[order], first)])

    def require_right_censored(self, purpose: str, entry: bool = False) -> None:
        """Raise an InputError that names `purpose`, if a row is left- or interval-censored.

        Entry times are refused too, unless `entry` says that the caller honours them.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5], [1, 0]).require_right_censored("this test")
        """
        if self.bracketed.any():
            raise InputError(f"{purpose} cannot use left- or interval-censored lifetimes")
        if not entry:
            self.require_no_entry(purpose)

    def require_no_entry(self, purpose: str) -> None:
        """Raise an InputError that names `purpose`, if a unit entered late.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5]).require_no_entry("this test")
        """
        if self.entry is not None:
            raise InputError(f"{purpose} cannot use entry times (left truncation)")

    def require_lifetimes(self, purpose: str) -> None:
        """Raise an InputError that names `purpose`, if a value is negative.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.Sample([3, 5]).require_lifetimes("this test")
        """
        if self.real_line and self.negative.any():
            raise InputError(f"{purpose} cannot use negative values")

    def __repr__(self) -> str:
        late = f", late_entries={self.late_entries}" * (self.entry is not None)
        return f"Sample(n={self.n}, events={self.events}, covariates={list(self.covariates)}{late})"

    def __str__(self) -> str:
        return "\n".join(
            [repr(self), *(line for line in self.read_as if line.startswith(NOT_USED))]
        )


def as_sample(
    data: Any, entry: bool = False, allows_negative: Callable[[], bool] = lambda: False
) -> Sample:
    """A Sample from a Sample, an array of failure times or a scipy.stats.CensoredData.

    Entry times are refused unless the caller says, with `entry`, that it honours them.
    `allows_negative` is asked only of data that are no Sample yet, and have a negative value.
    """
    if isinstance(data, Sample):
        if not entry:
            data.require_no_entry("this analysis")
        return data
    if type(data).__name__ != "CensoredData":  # by name: importing scipy.stats is slow
        time = as_column(data, "time")
        return Sample(time, real_line=bool((time < 0).any()) and allows_negative())
    # CensoredData has no public accessor for its values.
    exact, left, right, between = data._uncensored, data._left, data._right, data._interval
    has_negative = bool((np.r_[exact, left, right, between[:, 0]] < 0).any())
    return Sample.from_bounds(
        np.r_[exact, np.full(len(left), -np.inf), right, between[:, 0]],
        np.r_[exact, left, np.full(len(right), np.inf), between[:, 1]],
        real_line=has_negative and allows_negative(),
    )

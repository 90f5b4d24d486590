"""Samples in the form that likelihoods use: one sample to a row, grouped by kind of censoring."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, reduce
from typing import Self

import numpy as np

from lifeaudit.arrays import Array, take
from lifeaudit.distributions import logmath
from lifeaudit.distributions.family import Exposure, Family, Summary
from lifeaudit.samples.sample import Sample

NORMAL_IQR = 1.35  # in standard deviations


class Kind(Enum):
    EXACT = auto()
    RIGHT = auto()
    LEFT = auto()
    INTERVAL = auto()


@dataclass(frozen=True)
class Group:
    """Observations of one kind. `time` is the upper bound of an interval, `since` its lower."""

    kind: Kind
    time: Array
    weight: Array
    since: Array
    entry: Array | None = None  # the ages from which the units were observed

    def part(self, rows: Array | None = None, columns: slice = slice(None)) -> "Group":
        arrays = (x[:, columns] for x in (self.time, self.weight, self.since))
        time, weight, since = (x if rows is None else take(x, rows) for x in arrays)
        entry = None if self.entry is None else self.entry[:, columns]
        return Group(self.kind, time, weight, since, entry)

    def log_probability(self, family: Family, *values: Array) -> Array:
        if self.kind is Kind.EXACT:
            return family.logpdf(self.time, *values)
        z = family.log_cumhaz(self.time, *values)
        if self.kind is Kind.RIGHT:
            return -np.exp(z)
        if self.kind is Kind.LEFT:
            return logmath.log_cdf(z)
        earlier = family.log_cumhaz(self.since, *values)
        return logmath.log_cdf(z + logmath.log1mexp(z - earlier)) - np.exp(earlier)

    def unit_terms(self, family: Family, *values: Array) -> Array:
        """The log probabilities, given survival to the entries."""
        terms = self.log_probability(family, *values)
        if self.entry is None:
            return terms
        return terms + np.where(self.entry > 0, np.exp(family.log_cumhaz(self.entry, *values)), 0)

    def log_times(self, origin: Array | float = 0.0) -> Iterator[tuple[Array, Array]]:
        """The logs of the times that count, with NaN for the rest, and whether each is a failure.

        Times are from `origin`. An interval has two, and counts as a failure at the later.
        """
        times = (self.time, self.since) if self.kind is Kind.INTERVAL else (self.time,)
        for time in times:
            counts = (self.weight != 0) & (time > origin)
            failed = time is self.time and self.kind is not Kind.RIGHT
            yield np.where(counts, np.log(time - origin), np.nan), counts & failed


def side_by_side(arrays: Iterable[Array], rows: int) -> Array:
    """Join arrays column after column. One of a single row stands for every row."""
    return np.hstack([np.broadcast_to(array, (rows, array.shape[1])) for array in arrays])


def first_of_ties(keys: Array, wanted: Array) -> Array:
    """The mask `wanted`, with only one entry left for each distinct key in a row."""
    keys = np.where(wanted, keys, np.nan)
    order = np.argsort(keys, axis=1)
    repeated = np.diff(np.take_along_axis(keys, order, axis=1), prepend=np.nan) == 0
    tied = np.empty(keys.shape, dtype=bool)
    np.put_along_axis(tied, order, repeated, axis=1)
    return wanted & ~tied


def kinds(sample: Sample) -> Iterator[tuple[Kind, Array]]:
    """The kinds present, each with a mask of its rows. One running at the origin says nothing."""
    masks = [
        (Kind.EXACT, sample.exact),
        (Kind.RIGHT, sample.running & (sample.lower > sample.origin)),
    ]
    if sample.bracketed.any():
        left = sample.bracketed & (sample.lower == sample.origin)
        masks += [(Kind.LEFT, left), (Kind.INTERVAL, sample.bracketed & ~left)]
    return ((kind, mask) for kind, mask in masks if mask.any())


def factor_rows(sample: Sample) -> list[Array]:
    """For each of `Observations.factors`, the rows of the sample that it is of."""
    rows = [np.flatnonzero(mask) for _, mask in kinds(sample)]
    if sample.entry is not None:
        every = np.concatenate(rows)
        rows.append(every[sample.entry[every] > 0])
    return rows


@dataclass(frozen=True)
class Observations:
    groups: tuple[Group, ...]

    @classmethod
    def of(cls, sample: Sample) -> Self:
        groups = []
        for kind, mask in kinds(sample):
            rows = np.flatnonzero(mask)
            since = sample.lower[None, rows]
            time = since if kind in (Kind.EXACT, Kind.RIGHT) else sample.upper[None, rows]
            entry = None if sample.entry is None else sample.entry[None, rows]
            groups.append(Group(kind, time, sample.count[None, rows], since, entry))
        return cls(tuple(groups))

    @classmethod
    def batch(cls, time: Array, failed: Array, running: Array) -> Self:
        """Right-censored samples, from the counts of units failed and running at each time."""
        groups = []
        for kind, weight in ((Kind.EXACT, failed), (Kind.RIGHT, running)):
            used = weight.any(axis=0)
            if used.any():
                times = time if used.all() else time[:, used]
                groups.append(Group(kind, times, weight[:, used], times))
        return cls(tuple(groups))

    @cached_property
    def entries(self) -> Group | None:
        """Dividing by survival to the entry is censoring there with a negative weight."""
        late = [
            x[:, group.entry[0] > 0]
            for group in self.groups
            if group.entry is not None
            for x in (group.entry, group.weight)
        ]
        if not sum(x.size for x in late):
            return None
        ages, units = np.hstack(late[::2]), np.hstack(late[1::2])
        return Group(Kind.RIGHT, ages, -units, ages)

    @property
    def factors(self) -> tuple[Group, ...]:
        """The groups whose weighted log probabilities add up to the log-likelihood."""
        return self.groups if self.entries is None else (*self.groups, self.entries)

    @cached_property
    def samples(self) -> int:
        return max(max(len(group.time), len(group.weight)) for group in self.groups)

    @cached_property
    def width(self) -> int:
        return sum(group.time.shape[1] for group in self.groups)

    @cached_property
    def size(self) -> float:
        """The most units in any sample."""
        return sum(float(group.weight.sum(axis=1).max()) for group in self.groups)

    @cached_property
    def real_line(self) -> bool:
        """Whether any time or bound of the batch is negative."""
        return any(group.since.min() < 0 for group in self.groups)

    @property
    def has_exact(self) -> bool:
        return self.groups[0].kind is Kind.EXACT

    @property
    def right_censored(self) -> bool:
        """Whether there are exact failures, and no lifetime is left- or interval-censored."""
        return self.has_exact and all(x.kind in (Kind.EXACT, Kind.RIGHT) for x in self.groups)

    def any_running(self) -> Array:
        """For each sample, whether some unit is right-censored."""
        running = np.zeros(self.samples, dtype=bool)
        for group in self.groups:
            if group.kind is Kind.RIGHT:
                running |= group.weight.any(axis=1)
        return running

    def failures(self) -> "Observations":
        """The same samples without their right-censored units."""
        return Observations(tuple(group for group in self.groups if group.kind is not Kind.RIGHT))

    def reached(self) -> Array:
        """The latest time that some unit of each sample is known to have lived to."""
        lived = (np.where(x.weight > 0, x.since, -np.inf).max(axis=1) for x in self.groups)
        return reduce(np.maximum, lived)

    def thinned(self, most: int) -> "Observations":
        """Every so-many-th observation of each kind, weighted to stand for the rest."""
        groups = []
        for group in self.groups:
            kept = group.part(columns=slice(None, None, -(-group.time.shape[1] // most)))
            ratio = group.weight.sum(axis=1) / np.maximum(kept.weight.sum(axis=1), 1)
            groups.append(replace(kept, weight=kept.weight * ratio[:, None]))
        return Observations(tuple(groups))

    def exposure(self, threshold: tuple[Array, ...]) -> Exposure | None:
        """None if any lifetime is left- or interval-censored, or any unit entered late."""
        if not self.right_censored or self.entries:
            return None
        exact = self.groups[0]
        time, failed, units = exact.time, exact.weight, exact.weight
        for right in self.groups[1:]:
            time = np.concatenate([time, right.time], axis=1)
            units = np.concatenate([units, right.weight], axis=1)
            failed = np.concatenate([failed, np.zeros_like(right.weight)], axis=1)
        if len(units) > 1:  # a time that a resample lacks must not pass for its latest
            time = np.where(units > 0, time, time.min(axis=1, keepdims=True))
        return Exposure(time, failed, units, threshold)

    def summary(self) -> Summary:
        units = failures = total = square = np.zeros(self.samples)
        first, last = units + np.inf, units - np.inf
        for group in self.groups:
            if group.kind is not Kind.RIGHT:
                failures = failures + group.weight.sum(axis=1)
                times = group.time
                if not group.weight.all():
                    times = np.where(group.weight > 0, times, np.inf)
                first = np.minimum(first, times.min(axis=1))
            last = np.maximum(last, group.time.max(axis=1))
        selection = self.thinned(2000) if self.width > 4000 else self
        if self.real_line:
            centre, width = selection._centre_and_width()
            return Summary(width, np.ones_like(width), first, last, centre)
        for group in selection.groups:
            log_time = np.log(group.time / last[:, None])
            if not group.time.all():  # only a family with a location allows a time of 0
                log_time = np.where(group.time == 0, -5, log_time)
            units = units + group.weight.sum(axis=1)
            weighted = group.weight * log_time
            total, square = total + weighted.sum(axis=1), square + np.vecdot(weighted, log_time)
        mean = total / units
        variance = square / units - mean**2
        spread = np.sqrt(np.where(variance > 1e-20, variance, 1))
        # The more units are still running, the later the median lies.
        return Summary(last * np.exp(mean) * (units / failures) ** spread, spread, first, last)

    def _centre_and_width(self) -> tuple[Array, Array]:
        """Give each sample's median and a rough standard deviation, censored times included."""
        time = side_by_side([group.time for group in self.groups], self.samples)
        weight = side_by_side([group.weight for group in self.groups], self.samples)
        least, low, median, high, most = np.quantile(
            time, [0, 0.25, 0.5, 0.75, 1], axis=1, weights=weight, method="inverted_cdf"
        )
        width = np.where(high > low, (high - low) / NORMAL_IQR, most - least)
        width = np.where(width > 0, width, np.maximum(np.abs(median), 1))
        # A location that starts exactly at an observation can have a slope of 0/0.
        return median + 1e-3 * width, width

"""What each number of a table of descriptive statistics may rightly be."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.audit.choices import Choice, Claim, Convention, Option
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.samples.sample import Sample
from lifeaudit.survival import descriptive
from lifeaudit.survival.kaplan_meier import kaplan_meier
from lifeaudit.tables.transcript import Number

CENSORING = "its treatment of censored times"
AS_RECORDED = Choice(CENSORING, "censored times as they stand")
FAILURES_ONLY = Choice(CENSORING, "the failures alone")
# Papers print its median beside the plain mean, so it is no rival to the others.
KAPLAN_MEIER = Choice("", "the Kaplan-Meier estimate")

_SCALE, _UNIT = "the scale of kurtosis", "the unit of the CV"
_WITH_3, _WITHOUT_3 = Choice(_SCALE, "with the 3"), Choice(_SCALE, "without the 3")
_MOORS = Choice(_SCALE, "Moors's kurtosis, from octiles", is_last_resort=True)
# The statistics that the field means by one name, the usual one first.
_MEANT_BY = {
    "cv": {"cv": Choice(_UNIT, "as a ratio"), "cv_percent": Choice(_UNIT, "in per cent")},
    "skewness": {
        "skewness": Choice("", ""),
        "galton": Choice("", "Bowley's skewness, from quartiles", is_last_resort=True),
    },
    "kurtosis": {"kurtosis": _WITH_3, "excess_kurtosis": _WITHOUT_3, "moors": _MOORS},
    "excess_kurtosis": {"excess_kurtosis": _WITHOUT_3, "kurtosis": _WITH_3},
}
_LEVEL_SLACK = 1e-9  # a survival curve that stops at exactly 0.5 may miss it by rounding


def is_computed(quantity: str) -> bool:
    """Say whether a quantity of the vocabulary is a statistic that we compute from data."""
    return quantity in descriptive.COUNTS or descriptive.statistic_named(quantity) is not None


class Described:
    """One data set, with the values of its statistics under every convention.

    The conventions of last resort are only for the data as they are given, and not for a guess.
    """

    def __init__(self, sample: Sample, is_as_given: bool = False) -> None:
        self.sample, self.is_as_given = sample, is_as_given

    @cached_property
    def _times(self) -> dict[Convention, Array]:
        """The lists of times that a paper may have described. Intervals make no such list."""
        sample = self.sample
        if sample.bracketed.any():
            return {}
        if not sample.running.any():
            return {(): descriptive.recorded_times(sample)}
        times: dict[Convention, Array] = {(AS_RECORDED,): descriptive.recorded_times(sample)}
        if sample.events:
            times[(FAILURES_ONLY,)] = descriptive.recorded_times(sample.select(sample.exact))
        return times

    def claim(self, number: Number, quantity: str = "") -> Claim:
        """Pair a printed number with its right values, or with those of another `quantity`."""
        meanings = [quantity] if quantity else number.meanings
        options = [
            option
            for meaning in meanings
            for option in self.options(meaning, is_named=len(meanings) > 1)
        ]
        is_count = meanings[0] in descriptive.COUNTS
        return Claim(Printed(number.printed, Precision.EXACT), options, is_count)

    def options(self, quantity: str, is_named: bool = False) -> list[Option]:
        """Compute a quantity under each convention. `is_named` puts its name among the words."""
        if quantity in descriptive.COUNTS:
            return self._counts(quantity)
        label = (Choice("", f"as the {quantity.replace('_', ' ')}"),) if is_named else ()
        options = [
            Option((*label, *definition, *censoring), value)
            for censoring, times in self._times.items()
            for definition, value in _definitions(times, quantity, self.is_as_given)
        ]
        options += self._by_kaplan_meier(quantity)
        return [one for one in options if not np.isnan(one.value)] or [Option((), np.nan)]

    def _counts(self, quantity: str) -> list[Option]:
        count = descriptive.COUNTS[quantity](self.sample)
        if quantity != "sample_size" or len(self._times) < 2:
            return [Option((), count)]
        return [Option(censoring, len(times)) for censoring, times in self._times.items()]

    def _by_kaplan_meier(self, quantity: str) -> list[Option]:
        """Give the mean or a quantile of the survival curve, for data that are not complete."""
        sample = self.sample
        name, arguments = descriptive.parts_of(
            "quantile(0.5)" if quantity == "median" else quantity
        )
        is_incomplete = sample.running.any() or sample.late_entries
        if name not in ("mean", "quantile") or not (
            is_incomplete and self._times and sample.events
        ):
            return []
        curve = kaplan_meier(sample)
        if name == "mean":  # restricted to the last time, or to the last failure
            steps = np.diff(np.r_[0, curve.time, curve.last_time]) * np.r_[1, curve.survival]
            values = [steps.sum(), steps[:-1].sum()]
        else:  # where the curve is flat at that level, either end or the middle is taken
            levels = 1 - arguments[0] + np.array([_LEVEL_SLACK, -_LEVEL_SLACK])
            ends = [time for level in levels for time in curve.time[curve.survival <= level][:1]]
            values = [*ends, np.mean(ends)] if ends else []
        return [Option((KAPLAN_MEIER,), float(value)) for value in dict.fromkeys(values)]

    def with_times(self, times: Array) -> "Described":
        """Describe the same units, with other times in place of theirs."""
        sample = self.sample
        times = times
        return Described(
            Sample(times, sample.exact, count=sample.count, real_line=sample.real_line)
        )


def _definitions(
    times: Array, quantity: str, with_last_resorts: bool
) -> Iterator[tuple[Convention, float]]:
    """Go through a quantity's values for one list of times, each with its convention."""
    for key, meaning in _MEANT_BY.get(quantity, {quantity: Choice("", "")}).items():
        if meaning.is_last_resort and not with_last_resorts:
            continue
        statistic = descriptive.statistic_named(key)
        assert statistic
        for words, value in descriptive.described(times, key).items():
            choices = (Choice(statistic.topic, words), meaning)
            yield tuple(choice for choice in choices if choice.topic or choice.words), value

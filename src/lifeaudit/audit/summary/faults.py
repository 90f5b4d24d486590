"""One fault that accounts for a whole row or column of descriptive statistics.

A row is the numbers of one data set and a column those of one statistic, however they are printed.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.choices import Claim, Conventions, Option
from lifeaudit.audit.grading import PLAUSIBLE, Size, chance_within
from lifeaudit.audit.summary.claims import Described
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.transcript import Number

MOST_TO_OMIT = 500  # distinct rows of data; more are not copied by hand
POWERS_OF_TEN = (-1, 1, -2, 2, -3, 3, -4, 4, -6, 6)
# What a column may hold by mistake, and the cause that this is.
_MISTAKEN = {
    "variance": {"sd": Cause.ROOT_MIXED, "moment(2)": Cause.SECOND_MOMENT_FOR_VARIANCE},
    "sd": {"variance": Cause.ROOT_MIXED, "se": Cause.ERROR_AND_DEVIATION},
    "se": {"sd": Cause.ERROR_AND_DEVIATION},
    "cv": {"dispersion": Cause.DISPERSION_FOR_CV},
}


class Line(NamedTuple):
    """A printed number, with its right values."""

    number: Number
    claim: Claim


class Fault(NamedTuple):
    """A mistake, and the value that it gives for each number that it accounts for."""

    cause: Cause
    values: dict[Claim, float]
    detail: str
    chance: float  # that wrong numbers would have matched as well
    size: Size = Size.NONE  # if it is not that of the gaps


class Diagnosis:
    """Tries each mistake on the numbers that are off, and on those that it would have moved too."""

    def __init__(
        self, lines: Sequence[Line], data: Mapping[str, Described], conventions: Conventions
    ) -> None:
        self.lines, self.data, self.conventions = lines, data, conventions

    def faults(self) -> Iterator[Fault]:
        """Go through the faults that fit, those of rows first."""
        for name in dict.fromkeys(line.number.data for line in self.lines):
            row = [line for line in self.lines if line.number.data == name]
            if sum(_is_off(line) for line in row) > 1 and (fault := self._of_row(name, row)):
                yield fault
        columns: dict[str, list[Line]] = {}
        for line in self.lines:
            columns.setdefault(line.number.quantity, []).append(line)
        suspects = {name: column for name, column in columns.items() if any(map(_is_off, column))}
        for first, second in combinations(suspects.values(), 2):
            yield from self._swaps(first, second)
        for name, column in suspects.items():
            yield from self._of_column(name, column)

    def _fitting(
        self, cause: Cause, detail: str, recipes: Iterable[tuple[Line, Claim]], tried: int = 1
    ) -> Fault | None:
        """Make the fault that gives each line as its recipe has it, if all agree beyond chance."""
        values, chance = {}, float(tried)
        for line, recipe in recipes:
            plain = [option for option in recipe.options if not option.is_last_resort]
            agreeing = [option for option in plain if recipe.agrees(option)]
            if not agreeing and line.number.quantity != "mode":
                return None
            if agreeing and _is_off(line):
                values[line.claim] = agreeing[0].value
                chance *= self._chance(line.claim, plain)
        return Fault(cause, values, detail, chance) if values and chance < PLAUSIBLE else None

    def _chance(self, claim: Claim, options: Sequence[Option]) -> float:
        """Compute how often a wrong number would agree with any of these values."""
        right = self.conventions.meant(claim).value
        values = {option.value for option in options}
        return min(sum(chance_within(claim.printed, right, (one, one)) for one in values), 1.0)

    def _of_row(self, name: str, row: list[Line]) -> Fault | None:
        """Find other data of which a whole row is right."""
        own = self.data[name]
        row = sorted(row, key=_is_off, reverse=True)  # those rule a guess out soonest

        def on(other: Described) -> Iterator[tuple[Line, Claim]]:
            return ((line, other.claim(line.number)) for line in row)

        for other_name, other in self.data.items():
            detail = f"they are right for {other_name}"
            if other is not own and (fault := self._fitting(Cause.OTHER_DATA, detail, on(other))):
                return fault
        if own.sample.bracketed.any():
            return None
        for power in POWERS_OF_TEN:
            factor = 10.0**power
            scaled = own.with_times(own.sample.lower * factor)
            detail = f"they are right for the data times {factor:g}"
            if fault := self._fitting(Cause.OTHER_UNIT, detail, on(scaled), len(POWERS_OF_TEN)):
                return fault._replace(size=Size.SLIGHT)
        versions = list(_one_fewer_or_more(own.sample))
        tried = (
            self._fitting(Cause.ONE_OBSERVATION, words, on(Described(version)), len(versions))
            for words, version in versions
        )
        faults = list(filter(None, tried))
        if len(faults) > 1:
            return faults[0]._replace(
                detail=f"{faults[0].detail}, though other values would do too"
            )
        return faults[0] if faults else None

    def _swaps(self, first: list[Line], second: list[Line]) -> Iterator[Fault]:
        """Find two statistics in each other's place: for every data set, or else for one."""
        pairs = [
            (one, other)
            for one in first
            for other in second
            if one.number.data == other.number.data
        ]
        names = [column[0].number.meanings[0] for column in (first, second)]
        detail = " and ".join(f"the {name.replace('_', ' ')}" for name in names)

        def exchanged(group: Sequence[tuple[Line, Line]]) -> Iterator[tuple[Line, Claim]]:
            for pair in group:
                for line, name in zip(pair, reversed(names), strict=True):
                    yield line, self.data[line.number.data].claim(line.number, name)

        for group in [pairs, *([pair] for pair in pairs if all(map(_is_off, pair)))]:
            words = f"{detail} have changed places"
            if fault := self._fitting(Cause.SWAPPED_STATISTICS, words, exchanged(group)):
                yield fault

    def _of_column(self, name: str, column: list[Line]) -> Iterator[Fault]:
        """Find another statistic that a whole column holds, or its sign turned."""
        for other, cause in _MISTAKEN.get(name, {}).items():
            recipes = (
                (line, self.data[line.number.data].claim(line.number, other)) for line in column
            )
            if fault := self._fitting(cause, "", recipes):
                yield fault
        if name in ("skewness", "galton", "kurtosis", "excess_kurtosis"):
            # A minus sign is lost from one number as easily as from all.
            for line in filter(_is_off, column):
                turned = [option._replace(value=-option.value) for option in line.claim.options]
                recipe = line, Claim(line.claim.printed, turned)
                if fault := self._fitting(Cause.TURNED_SIGN, "", [recipe]):
                    yield fault


def _is_off(line: Line) -> bool:
    """Say whether a number has a right value, and is not it. A mode has too many to tell."""
    has_value = not np.isnan(line.claim.options[0].value) and line.number.quantity != "mode"
    return has_value and not line.claim.is_plainly_right


def _one_fewer_or_more(sample: Sample) -> Iterator[tuple[str, Sample]]:
    """Go through the samples with one unit left out or counted twice, each with words for it."""
    _, rows = np.unique(np.c_[sample.lower, sample.upper], axis=0, return_index=True)
    if len(rows) > MOST_TO_OMIT or sample.n < 3:
        return
    for change, words in ((-1, "without the observation {:g}"), (1, "with {:g} once more")):
        for row in rows:
            count = sample.count.copy()
            count[row] += change
            version = Sample(sample.lower, sample.exact, count=count, real_line=sample.real_line)
            yield "they are right " + words.format(sample.lower[row]), version

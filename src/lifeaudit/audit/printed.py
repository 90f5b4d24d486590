"""A number as printed. It stays text, because its digits set its tolerance."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from lifeaudit.errors import InputError

_FORM = re.compile(r"[<>]?[-+]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][-+]?([12]?\d)?\d)?")
_FLOAT_SLACK = 1 + 1e-9  # a difference of exactly one unit must not fail by binary rounding
SEARCH_ACCURACY = 0.001  # of a usual optimiser: absolute in a criterion, relative in an estimate
MIN_DIGITS = 4  # a shorter number is one digit from too many others for that to show anything
_POINT_MOVES = (-3, -2, -1, 1, 2, 3)
_LARGEST_RATIO = 1e30  # beyond it, the right number has too many digits to compare
MOVED_POINT = "the decimal point has moved"


class Precision(StrEnum):
    """How a number was computed, which decides how closely it has to agree with ours."""

    EXACT = "exact"
    CRITERION = "criterion"
    ESTIMATE = "estimate"
    SIMULATED = "simulated"


class Misprint(NamedTuple):
    """A typing error that turns the right number into the printed one."""

    how: str
    later: int  # the digits after the error, which agree

    @property
    def chance(self) -> float:
        """The probability that the later digits agree by accident, rounded or truncated."""
        return min(1.5 * 10.0**-self.later, 1.0)


@dataclass(frozen=True)
class Printed:
    """A printed number, such as `0.070` or `<0.001`. Its `kind` is one of `Precision`."""

    text: str
    kind: str

    def __post_init__(self) -> None:
        if not _FORM.fullmatch(self.text):
            raise InputError(f"{self.text!r} is not a number")
        if self.kind not in list(Precision):
            raise InputError(f"the kind {self.kind!r} is not one of {', '.join(Precision)}")

    @property
    def is_bound(self) -> bool:
        """Whether it only says on which side the number lies, as `<0.001` does."""
        return self.text.startswith(("<", ">"))

    @cached_property
    def value(self) -> float:
        """The number, or the bound."""
        return float(self.text.lstrip("<>"))

    @cached_property
    def unit(self) -> float:
        """One unit of the last digit: 0.001 for `0.070`."""
        return 10.0 ** int(Decimal(self.text.lstrip("<>")).as_tuple().exponent)

    @cached_property
    def tolerance(self) -> float:
        """A whole unit, as sources both round and truncate. Monte Carlo error comes on top."""
        search_error = 0.0
        if self.kind == Precision.CRITERION:
            search_error = SEARCH_ACCURACY
        elif self.kind == Precision.ESTIMATE:
            search_error = SEARCH_ACCURACY * abs(self.value)
        return max(self.unit, search_error) * _FLOAT_SLACK

    @property
    def originals(self) -> tuple[float, float]:
        """The range of the numbers that round or truncate to this one: 1.15 to 1.3 for `1.2`."""
        near, far = abs(self.value) - self.unit / 2, abs(self.value) + self.unit
        return (-far, -near) if self.text.startswith("-") else (near, far)

    def agrees(self, low: float, high: float | None = None) -> bool:
        """Say whether a number, or any from `low` to `high`, is within tolerance of this one."""
        high = low if high is None else high
        if self.text.startswith("<"):
            return low < self.value
        if self.text.startswith(">"):
            return high > self.value
        return low - self.tolerance <= self.value <= high + self.tolerance

    def misprint(self, right: float) -> Misprint | None:
        """Find the typing error that turns `right` into this number, if there is one."""
        typed = str(round(abs(self.value) / self.unit))
        digits_can_tell = (
            not self.is_bound and self.kind != Precision.SIMULATED and len(typed) >= MIN_DIGITS
        )
        if not (digits_can_tell and 0 < right / self.value < _LARGEST_RATIO):
            return None
        if any(abs(right * 10.0**places - self.value) <= self.unit for places in _POINT_MOVES):
            return Misprint(MOVED_POINT, len(typed) - 1)
        in_units = abs(right) / self.unit
        rounded, truncated = str(round(in_units)), str(int(in_units))
        return _wrong_digits(typed, rounded) or _wrong_digits(typed, truncated)


def _wrong_digits(typed: str, meant: str) -> Misprint | None:
    """Find one wrong digit, or two that changed places, as 12 for 21 or 353 for 535."""
    if len(meant) != len(typed) or meant == typed:
        return None
    places = [place for place in range(len(typed)) if typed[place] != meant[place]]
    later = len(typed) - 1 - places[-1]
    if len(places) == 1:
        return Misprint("one digit differs", later)
    adjacent = len(places) == places[-1] - places[0] + 1 <= 3
    typed_digits = {typed[place] for place in places}
    meant_digits = {meant[place] for place in places}
    if adjacent and len(typed_digits) == 2 and meant_digits <= typed_digits:
        # The second digit of a swap is foretold by the first, like a later one.
        return Misprint("two digits are swapped", later + 1)
    return None

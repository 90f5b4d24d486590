"""A number as printed. It stays text, because its digits set its tolerance."""

import re
from dataclasses import dataclass
from decimal import Decimal

from lifeaudit.errors import InputError

KINDS = ("exact", "criterion", "estimate", "simulated")
_FORM = re.compile(r"<?[-+]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][-+]?([12]?\d)?\d)?")
_FLOAT_SLACK = 1 + 1e-9  # a difference of exactly one unit must not fail by binary rounding
MOVED_POINT = "the decimal point has moved"
MIN_DIGITS = 4  # a shorter number is one digit from too many others for that to show anything


@dataclass(frozen=True)
class Printed:
    text: str
    kind: str

    def __post_init__(self) -> None:
        if not _FORM.fullmatch(self.text):
            raise InputError(f"{self.text!r} is not a number")
        if self.kind not in KINDS:
            raise InputError(f"the kind {self.kind!r} is not one of {', '.join(KINDS)}")

    @property
    def is_bound(self) -> bool:
        return self.text.startswith("<")

    @property
    def value(self) -> float:
        return float(self.text.lstrip("<"))

    @property
    def _exponent(self) -> int:
        return int(Decimal(self.text.lstrip("<")).as_tuple().exponent)

    @property
    def unit(self) -> float:
        """One unit of the last digit."""
        return 10.0**self._exponent

    @property
    def tolerance(self) -> float:
        """A whole unit, as sources both round and truncate. Monte Carlo error comes on top."""
        floor = {"criterion": 0.001, "estimate": 0.001 * abs(self.value)}.get(self.kind, 0)
        return max(self.unit, floor) * _FLOAT_SLACK

    @property
    def originals(self) -> tuple[float, float]:
        """The range of the numbers that round or truncate to this one."""
        near, far = abs(self.value) - self.unit / 2, abs(self.value) + self.unit
        return (-far, -near) if self.text.startswith("-") else (near, far)

    def agrees(self, low: float, high: float | None = None) -> bool:
        """Whether a number, or any in a range, is within tolerance."""
        if self.is_bound:
            return low < self.value
        return (
            low - self.tolerance <= self.value <= (low if high is None else high) + self.tolerance
        )

    def misprint_of(self, right: float) -> str | None:
        """How a slip of the finger turns `right` into this, if one does."""
        mine = str(round(abs(self.value) / self.unit))
        if (
            self.is_bound
            or self.kind == "simulated"
            or len(mine) < MIN_DIGITS
            or not 0 < right / self.value < 1e30
        ):
            return None
        if any(
            abs(right * 10.0**places - self.value) <= self.unit for places in (-3, -2, -1, 1, 2, 3)
        ):
            return MOVED_POINT
        for theirs in {str(round(abs(right) / self.unit)), str(int(abs(right) / self.unit))}:
            if len(theirs) != len(mine):
                continue
            places = [i for i in range(len(mine)) if mine[i] != theirs[i]]
            if len(places) == 1:
                return "one digit differs"
            # 12 for 21, or 353 for 535
            digits = {x[i] for x in (mine, theirs) for i in places}
            if (
                len(digits) == 2
                and 1 < len(places) == places[-1] - places[0] + 1 <= 3
                and len({mine[i] for i in places}) == 2
            ):
                return "two digits are swapped"
        return None

"""The size of a discrepancy, and the strength of an explanation."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np

from lifeaudit.audit.printed import Printed

RARE = 0.01  # a test that a wrong number passes less often than this shows its cause
PLAUSIBLE = 0.03  # a guessed cause that a wrong number passes more often than this is only a hint
SLIGHT_GAP = 0.1  # in log-likelihood; a larger one is material
SLIGHT_SHARE = 0.05  # of a number that has no scale of its own, such as a standard error
Span = tuple[float, float]


class Grade(StrEnum):
    """A word of the output, which a notebook shows as that word."""

    __repr__ = str.__repr__


class Size(Grade):
    """How much a discrepancy or a finding matters. A finding is material, or else a remark."""

    NONE = ""
    SLIGHT = "slight"
    REMARK = "remark"
    MATERIAL = "material"


class Strength(Grade):
    """How well an explanation, or agreement within Monte Carlo error, rules out chance."""

    NONE = ""
    SUGGESTED = "suggested"
    SHOWN = "shown"


def likelihood_gap(column: str) -> float:
    """Return the gap beyond which an error in a log-likelihood or a criterion is material."""
    return SLIGHT_GAP if column in ("loglik", "neg_loglik") else 2 * SLIGHT_GAP


def estimate_gap(standard_error: float) -> float | None:
    """Return the gap beyond which an error in an estimate is material, if its error can say."""
    return standard_error / 10 if 0 < standard_error < np.inf else None


def size_of(printed: Printed, right: float, material_gap: float | None = None) -> Size:
    """Grade a discrepancy against `material_gap`, or else 5%. Its rounding does not count."""
    if np.isinf(right):
        return Size.MATERIAL
    gap = abs(printed.value - right) - printed.unit / 2
    limit = SLIGHT_SHARE * abs(right) if material_gap is None else material_gap
    return Size.MATERIAL if gap > limit else Size.SLIGHT


def strength_of(chance: float | None) -> Strength:
    """Grade a test by how often a wrong number would pass it, if that is known."""
    return Strength.SHOWN if chance is not None and chance < RARE else Strength.SUGGESTED


def chance_within(printed: Printed, right: float, span: Span, margin: float = 0.0) -> float:
    """Compute how often a wrong number would agree with a value in `span`.

    A wrong number is taken to be as likely to go wrong in one of its digits as in another: the log
    of its error is uniform from the tolerance up to the size of the number, on either side.
    """
    low, high = span[0] - printed.tolerance, span[1] + printed.tolerance
    if printed.is_bound or not np.isfinite(high - low):
        return 1.0
    if not np.isfinite(right):  # then any number up to twice the printed one is as likely
        return min((high - low) / (2 * abs(printed.value) + printed.tolerance), 1.0)
    least_error = printed.tolerance + margin
    most_error = max(abs(right), abs(low - right), abs(high - right), 10 * least_error)

    def share_up_to(error: float) -> float:
        """Return the share of wrong numbers between the right one and this error, with its sign."""
        depth = np.log(max(abs(error) / least_error, 1))
        return float(np.sign(error) * depth / np.log(most_error / least_error)) / 2

    return share_up_to(high - right) - share_up_to(low - right)


def chance_among(
    printed: Printed, right: float, matched: Span, tried: Iterable[Span], margin: float = 0.0
) -> float:
    """Compute the chance of agreeing with `matched`, or with any recipe tried that is no likelier.

    Like a p-value, it grows with the number of recipes that were tried.
    """
    own = chance_within(printed, right, matched, margin)
    others = (chance_within(printed, right, span, margin) for span in set(tried) - {matched})
    return min(own + sum(chance for chance in others if chance <= own), 1.0)


def chance_consistent(printed: Printed, right: float, margin: float) -> float:
    """Compute how often a number anywhere from 0 to twice ours is within Monte Carlo error."""
    return min((margin + printed.tolerance) / abs(right), 1.0) if right else 1.0

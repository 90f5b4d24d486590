"""An equation as a source prints it, against the right value at a stated point."""

from collections.abc import Callable

import numpy as np

from lifeaudit.audit.conclusions import Outcome

TOLERANCE = 1e-6
SCAN = "may be a fault of our scan"  # in the note of an equation that we cannot blame on its author


def compare(
    point: str, printed: float, name: str, right: float, tolerance: float = TOLERANCE
) -> Outcome:
    """Compare an equation's value at a point with `right`, which `name` describes."""
    if np.isclose(printed, right, rtol=tolerance, atol=tolerance if right == 0 else 0):
        return Outcome(True, f"at {point} it gives {right:.6g}, which is {name}")
    given = f"{printed:.6g}" if np.isfinite(printed) else "no finite number"
    return Outcome(False, f"at {point} it gives {given}, where {name} is {right:.6g}")


def together(*outcomes: Outcome) -> Outcome:
    """Combine several comparisons of one equation, which holds only if all of them do."""
    evidence = "; ".join(outcome.evidence for outcome in outcomes)
    return Outcome(all(outcome.holds for outcome in outcomes), evidence)


def slope(function: Callable[[float], float], x: float) -> float:
    """Differentiate a function at x by a central difference, to about nine digits."""
    step = 1e-5 * abs(x)
    return float((function(x + step) - function(x - step)) / (2 * step))

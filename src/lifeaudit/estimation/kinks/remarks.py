"""What is said of a fit in which parameters place kinks or jumps."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.estimation.kinks.layout import Layout
from lifeaudit.estimation.notes import listed
from lifeaudit.optimize.cells import INSIDE

_ROW = np.zeros(1, dtype=int)


def too_few_failures(layout: Layout) -> str:
    """Why no placement is admissible, if it is for want of failures; or ""."""
    needed = int(layout.least[0] * (1 + layout.guarded.sum()))
    if not layout.guarded.any() or layout.kinked.failures.sum() >= needed:
        return ""
    return (
        f"placing a jump of the density takes at least {needed} distinct failure times, "
        f"{layout.least[0]} for each piece. Hold its position fixed, or use a simpler model"
    )


def remarks(layout: Layout, point: Array, with_errors: bool) -> list[str]:
    """Notes on how the joins were searched for, and on what that means for the intervals."""
    names = [layout.problem.names[j] for j in (*layout.leads, *layout.slopes)]
    kind = "jump" if layout.jumps else "kink"
    said = [
        f"The density has a {kind}, placed by {listed(names)}, which was searched for from one "
        "observation to the next."
    ]
    if layout.guarded.any():
        said[0] += (
            f" Each piece keeps at least {layout.least[0]} distinct failure times, as with fewer "
            "the likelihood may have no bound."
        )
        if layout.fewest_failures(point[None], _ROW)[0] == layout.least[0]:
            said.append(
                f"One piece has just {layout.least[0]} failure times, the fewest allowed, so the "
                f"{kind} may fit those rather than the sample, and the likelihood may be higher "
                "beyond that limit."
            )
    if layout.jumps and layout.slopes:
        said.append(
            "With a jump, the likelihood of a regression has a great many local maxima, and a "
            "higher one may exist."
        )
    elif layout.jumps:
        said += _sides(layout, point)
    if with_errors and layout.jumps:
        said.append(
            f"There is no standard error or interval for {listed(names, 'or')}, and the other "
            "standard errors take the jump's position as known. Quantiles, survival and the "
            "hazard have intervals only if that is held fixed."
        )
    elif with_errors and layout.leads:
        said.append(
            f"There is no Wald error or interval for {listed(names[: len(layout.leads)], 'or')}; "
            "use the profile likelihood. Other errors and intervals allow for the kink's "
            "uncertainty."
        )
    return said


def _sides(layout: Layout, point: Array) -> list[str]:
    """The maximum is on one side of an observation, which a rounded estimate would not show."""
    said = []
    for join, gaps in enumerate(layout.gaps(point[None], _ROW)[0]):
        nearest = np.nanargmin(np.abs(gaps))
        if layout.moving[join] and abs(gaps[nearest]) < 2 * INSIDE:
            time = layout.kinked.origin + np.exp(layout.kinked.log_times[0, nearest])
            side = "before" if gaps[nearest] > 0 else "after"
            said.append(f"A jump comes just {side} the observation at {time:.10g}.")
    return said

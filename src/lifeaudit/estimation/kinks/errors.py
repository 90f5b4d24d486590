"""The covariance of estimates, where the likelihood has no curvature in the placement of a join.

A jump is located to within the order of 1/n, so in large samples the other estimates vary as if it
were known. A kink is located only as well as anything else, and its uncertainty passes to the
others. Its information is then the sum of the squared scores, which needs no second derivative.
"""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.estimation.kinks.layout import Held
from lifeaudit.optimize.diagnosis import OK
from lifeaudit.optimize.multistart import Solution

_STEP = 1e-5


def covariance(held: Held, solution: Solution) -> Array:
    """Of all the coordinates, for each sample; NaN for those that place a jump."""
    layout, result = held.layout, solution.diagnosis.result
    smooth = np.array(solution.free, dtype=int)
    size = result.point.shape[1]
    spread = np.full((len(result.value), size, size), np.nan)
    rows = np.flatnonzero(solution.diagnosis.status == OK)
    if not rows.size:
        return spread
    conditional = np.linalg.inv(-result.hessian[rows])
    if layout.jumps:
        spread[np.ix_(rows, smooth, smooth)] = conditional
        return spread
    motions, scores, cross, weight = _derivatives(held, result.point[rows], rows, solution.free)
    information = np.nan_to_num((scores * weight[:, None]) @ scores.mT, posinf=0, neginf=0)
    own = len(smooth)
    of_placement = np.linalg.pinv(information, 1e-14, hermitian=True)[:, own:, own:]
    # How the point moves with the placement, when the smooth coordinates follow their maximum.
    along = motions[:, :, own:] + motions[:, :, :own] @ conditional @ cross
    within = motions[:, :, :own] @ conditional @ motions[:, :, :own].mT
    spread[rows] = within + along @ of_placement @ along.mT
    return spread


def _derivatives(
    held: Held, points: Array, rows: Array, smooth: tuple[int, ...]
) -> tuple[Array, Array, Array, Array]:
    """Central differences in the smooth coordinates, and then in the placement.

    They are those of the point, of each unit's log-likelihood, and (in the placement alone) of the
    gradient. Last come the units' weights.
    """
    layout, placement = held.layout, held.placement[rows]
    motions, scores, cross = list[Array](), list[Array](), list[Array]()
    for k, step in enumerate(_STEP * np.eye(len(smooth) + placement.shape[1])):
        sides = []
        for sign in (1, -1):
            moved, target = points.copy(), placement + sign * step[len(smooth) :]
            moved[:, smooth] += sign * step[: len(smooth)]
            moved = layout.placed(moved, rows, target)
            terms, weight = layout.kinked.unit_terms(moved, rows)
            gradient = np.zeros((len(rows), len(smooth)))
            if k >= len(smooth):
                gradient = _gradient(Held(layout, moved, rows, target), smooth)
            sides.append((moved, np.where(weight > 0, terms, 0), gradient))
        for slopes, up, down in zip((motions, scores, cross), *sides, strict=True):
            slopes.append((up - down) / (2 * _STEP))
    mixed = np.stack(cross[len(smooth) :], axis=2)
    return np.stack(motions, axis=2), np.stack(scores, axis=1), mixed, weight


def _gradient(held: Held, smooth: tuple[int, ...]) -> Array:
    """At the problem's start, by differences, as `local` would move a closed-form coordinate."""
    members, step = np.arange(len(held.start)), 1e-3
    gradient = np.zeros((len(members), len(smooth)))
    for k, change in enumerate(step * np.eye(held.start.shape[1])[list(smooth)]):
        up, down = (held.value(held.start + sign * change, members) for sign in (1, -1))
        gradient[:, k] = (up - down) / (2 * step)
    return gradient

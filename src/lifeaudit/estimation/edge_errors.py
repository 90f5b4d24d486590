"""Standard errors for the parameters that stay finite when a fit runs off to an edge."""

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.point_estimate import PointEstimate
from lifeaudit.optimize.diagnosis import BOUNDARY

# The coordinates are logs and log odds, so a curvature below this is an error of a factor e^30.
FLAT = 1e-3
MOST_DRIFT = 1e-3  # of a parameter that stays, for each unit that the fit moves towards its limit
MOST_GAIN = 1e-3  # in log-likelihood, that may be left in the other directions


@quiet
def errors_at_edge(fit: PointEstimate) -> dict[str, float]:
    """Give the standard errors of the limiting model, for the parameters that it still has.

    The observed information is inverted without the directions in which the likelihood has gone
    flat. Holding the parameters that run off would understate the errors, since a combination of
    them may still be estimated: a Burr XII fit that tends to a Weibull keeps a scale.
    """
    if fit.status != BOUNDARY or fit.method != MLE or fit.lower_bound or fit.kinks:
        return {}
    problem, point, free, *_ = fit._geometry
    row = np.zeros(1, dtype=int)
    local = problem.local(point[None], row, free)
    if not (np.isfinite(local.hessian).all() and np.isfinite(local.gradient).all()):
        return {}
    curvatures, directions = np.linalg.eigh(-local.hessian[0])
    is_curved = curvatures > FLAT
    spread = directions[:, is_curved] / np.sqrt(curvatures[is_curved])
    gain = np.sum((local.gradient[0] @ spread) ** 2) / 2
    if curvatures[0] < -FLAT or gain > MOST_GAIN:  # so this is no maximum of the limiting model
        return {}
    errors = {}
    jacobian = problem.jacobian(point[None], row)[0][:, list(free)]
    for name, slopes in zip(problem.names, jacobian, strict=True):
        drift = np.linalg.norm(slopes @ directions[:, ~is_curved]) / np.linalg.norm(slopes)
        if name not in fit.limits and drift < MOST_DRIFT:
            errors[name] = float(np.linalg.norm(slopes @ spread))
    return errors

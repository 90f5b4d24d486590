"""Expected Fisher information."""

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.quadrature import nodes
from lifeaudit.errors import InputError
from lifeaudit.estimation.differences import differentiate


@quiet
def expected_information(law: Distribution, n: int = 1) -> Array:
    """For n uncensored lifetimes, in the order of `law.parameters`: the mean squared score."""
    family, values = law._family, np.array(list(law.parameters.values()))
    if not family.starts_at_zero or law.support() != (0, np.inf) or family.foreign:
        raise InputError("expected information needs a built-in model whose support starts at 0")
    z, log_weight = nodes(6.0, heavy_start=False)
    time = family.time_at(z, *values)
    inside = (time > 1e-150) & (time < 1e150)

    def log_density(points: Array, _: Array) -> Array:
        return family.logpdf(time[inside], *np.exp(points).T[:, :, None])

    score = differentiate(log_density, np.log(values)[None], 1.0)[1][0] / values
    return n * (score.T * np.exp(log_weight[inside])) @ score

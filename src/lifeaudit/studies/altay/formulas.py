"""The slides' equations as they are printed."""

import numpy as np
from scipy.integrate import quad
from scipy.special import gamma

from lifeaudit.audit.conclusions import Outcome
from lifeaudit.audit.equations import compare, together
from lifeaudit.distributions.law import Distribution, distribution

SHAPE, SCALE, LOCATION = 1.5, 2.0, 1.0
POINT = "shape 1.5, scale 2, location 1"


def _model() -> Distribution:
    return distribution("weibull3", shape=SHAPE, scale=SCALE, location=LOCATION)


def _reliability(t: float) -> float:
    return float(np.exp(-(((t - LOCATION) / SCALE) ** SHAPE)))


def _density(t: float) -> float:
    return SHAPE / SCALE * ((t - LOCATION) / SCALE) ** (SHAPE - 1) * _reliability(t)


def density_and_cdf() -> Outcome:
    """The cdf defines our model, so it is held to the slides' own density."""
    area, _ = quad(_density, LOCATION, 2)
    return together(
        compare(f"{POINT}, t = 2", _density(2), "the density", float(_model().pdf(2))),
        compare("the same point", 1 - _reliability(2), "the integral of that density", area),
    )


def mean_and_variance() -> Outcome:
    first, second = gamma(1 + 1 / SHAPE), gamma(1 + 2 / SHAPE)
    return together(
        compare(POINT, SCALE * first + LOCATION, "the mean", _model().mean()),
        compare("the same point", SCALE**2 * (second - first**2), "the variance", _model().var()),
    )


def conditional_reliability() -> Outcome:
    """Against the hazard, integrated over the further time."""
    printed, right = _reliability(1 + 2) / _reliability(2), np.exp(-quad(_model().hazard, 2, 3)[0])
    return compare(f"{POINT}, t = 2, T = 1", printed, "the chance of lasting T more", right)

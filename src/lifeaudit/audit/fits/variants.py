"""Other right ways to report one fit: on another scale, or by another usual definition."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.fits.symbols import INTERCEPT
from lifeaudit.audit.point_likelihoods import log_likelihoods
from lifeaudit.audit.record import Record
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.information import expected_information
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.result import Fit
from lifeaudit.fitting import COX, fit
from lifeaudit.optimize.diagnosis import OK
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import is_complete

_STEP = 1e-4  # of a standard error, for the delta method
_STRAIGHT = 1e-6  # relative change in the slope of a Weibull plot that is rounding


class Variant(NamedTuple):
    """One such way, and the columns whose verdicts name it."""

    remark: str
    of_estimates: bool  # whether the estimates change, and not only their errors
    keeps_parameters: bool = True  # whether they are still those of the model's formula


HAZARD_SCALE, EXPECTED_INFORMATION, TIES_DROPPED = "hazard", "expected", "ties dropped"
VARIANTS = {
    HAZARD_SCALE: Variant("the coefficients are log hazard ratios", True, keeps_parameters=False),
    EXPECTED_INFORMATION: Variant("the errors are from the expected information", False),
    TIES_DROPPED: Variant("the zero spacings of tied times are dropped", True),
}


def variants_of(ours: Fit, fixed: Mapping[str, float], with_errors: bool) -> dict[str, Record]:
    """Compute each variant that a regular fit has, by its key in `VARIANTS`.

    Those that change only the standard errors are left out unless the row is `with_errors`.
    """
    if ours.status != OK or ours.model == COX:
        return {}
    sample, variants = ours.sample, dict[str, Record]()
    if sample.covariates:
        variants.update(_on_hazard_scale(ours))
    elif ours.method == "mps" and is_complete(sample):
        variants.update(_without_ties(ours, fixed))
    elif ours.method == MLE and with_errors and is_complete(sample):
        variants.update(_from_expected_information(ours, fixed))
    return variants


@quiet
def _weibull_shape(model: str, parameters: Mapping[str, float], time: float) -> float | None:
    """Find k, if the cumulative hazard is a multiple of t^k, as proportional hazards need."""
    family = find_family(model)
    values = [np.asarray(parameters.get(name, time)) for name in family.names]  # any scale will do
    slopes = np.diff(family.log_cumhaz(time * np.exp(np.arange(-2.0, 3)), *values))
    return float(slopes[0]) if np.ptp(slopes) < _STRAIGHT * abs(slopes[0]) else None


def _on_hazard_scale(ours: Fit) -> Iterator[tuple[str, Record]]:
    """Turn a Weibull regression's coefficients β of log time into log hazard ratios, −k β."""
    time = float(np.median(ours.sample.lower[ours.sample.lower > 0]))
    if _weibull_shape(ours.model, ours.parameters, time) is None:
        return
    names = list(ours.parameters)
    is_coefficient = np.isin(names, [INTERCEPT, *ours.sample.covariates])

    def converted(values: Array) -> Array:
        shape = _weibull_shape(ours.model, dict(zip(names, values, strict=True)), time)
        return np.where(is_coefficient, -(shape or np.nan) * values, values)

    yield HAZARD_SCALE, _transformed(ours, converted)


def _transformed(ours: Fit, function: Callable[[Array], Array]) -> Record:
    """Apply a function to a fit's estimates, with standard errors by the delta method."""
    names, values = list(ours.parameters), np.array(list(ours.parameters.values()))
    covariance = np.nan_to_num(ours.covariance)  # a parameter that was held has none
    steps = _STEP * np.sqrt(covariance.diagonal())
    jacobian = np.zeros(covariance.shape)
    for index in np.flatnonzero(steps):
        step = steps * (np.arange(len(values)) == index)
        jacobian[:, index] = (function(values + step) - function(values - step)) / (
            2 * steps[index]
        )
    errors = np.where(steps > 0, np.sqrt((jacobian @ covariance @ jacobian.T).diagonal()), np.nan)
    return replace(
        Record.of(ours),
        parameters=dict(zip(names, function(values).tolist(), strict=True)),
        standard_errors=dict(zip(names, errors.tolist(), strict=True)),
    )


@quiet
def _from_expected_information(
    ours: Fit, fixed: Mapping[str, float]
) -> Iterator[tuple[str, Record]]:
    """Give the same fit with errors from Fisher's expected information, where that exists."""
    with suppress(InputError, np.linalg.LinAlgError):
        information = expected_information(ours.distribution, ours.n)
        names = [name for name in ours.parameters if name not in fixed]
        free = [index for index, name in enumerate(ours.parameters) if name not in fixed]
        errors = np.sqrt(np.linalg.inv(information[np.ix_(free, free)]).diagonal())
        by_name = ours.standard_errors | dict(zip(names, errors.tolist(), strict=True))
        yield EXPECTED_INFORMATION, replace(Record.of(ours), standard_errors=by_name)


def _without_ties(ours: Fit, fixed: Mapping[str, float]) -> Iterator[tuple[str, Record]]:
    """Maximise the product of the spacings that are not zero. We put the density in their place."""
    distinct = np.unique(ours.sample.lower)
    if len(distinct) == ours.n:
        return
    with suppress(InputError):
        untied = Sample(distinct, real_line=ours.sample.real_line)
        other = fit(untied, ours.model, method=ours.method, fixed=fixed)
        if other.has_estimate:
            points = {name: np.asarray(value) for name, value in other.parameters.items()}
            loglik = log_likelihoods(find_family(ours.model), ours.sample, points)[0]
            on_all = replace(other, sample=ours.sample, n=ours.n, events=ours.events)
            yield TIES_DROPPED, replace(Record.of(on_all), loglik=float(loglik))

"""`fit`: one sample and one model, to the estimator that suits them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.law import checked_parameters
from lifeaudit.distributions.real_line import any_on_real_line, for_negative_values
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.cure import require_no_cure
from lifeaudit.estimation.family_problem import FamilyProblem
from lifeaudit.estimation.likelihood import log_likelihood
from lifeaudit.estimation.methods import MLE, find_method
from lifeaudit.estimation.observations import Observations
from lifeaudit.estimation.problem import Estimation
from lifeaudit.estimation.result import Fit
from lifeaudit.estimation.single import Search, fit_family, require_fittable, solved, suited_to
from lifeaudit.optimize.diagnosis import CONVERGED, OK
from lifeaudit.optimize.trust_region import maximize
from lifeaudit.samples.sample import Sample, as_sample
from lifeaudit.survival.aft import Regression
from lifeaudit.survival.cox import PartialLikelihood
from lifeaudit.survival.residuals import RegressionFit

COX = "cox"
NEARBY_STEPS = 40
LIMITS = ("exponential", "weibull", "gamma", "lognormal", "loglogistic")


@quiet
def fit(
    data: Any,
    model: Any,
    *,
    method: str = MLE,
    fixed: Mapping[str, float] | None = None,
    optimizer: str = "newton",
    seed: int = 0,
    start: Mapping[str, float] | None = None,
) -> Fit:
    """Fit a model to lifetimes.

    Parameters
    ----------
    data : Sample, array_like or scipy.stats.CensoredData
        A sample with covariates gives an accelerated failure time regression. Values may be
        negative if the model is one on the real line.
    model : str or a SciPy distribution
        A name such as "weibull" or "odd-burr:rayleigh", a formula, or "cox".
    method : str
        "mle", "mps", "ls", "wls", "anderson-darling", "right-tail-anderson-darling",
        "cramer-von-mises", "percentile", "moments", "weibull-plot", "bergman" or "faucher-tyson".
    fixed : mapping of str to float, optional
        Parameters to hold at known values.
    optimizer : {"newton", "cma-es"}
        Newton's method also finishes a search by CMA-ES.
    seed : int
        For CMA-ES.
    start : mapping of str to float, optional
        One more point to search from, besides the usual ones.

    Returns
    -------
    Fit
        Read its `status` first. A regression is a `RegressionFit`.

    Raises
    ------
    InputError
        If the model is unknown or no distribution, or cannot use these data.

    Examples
    --------
    >>> import lifeaudit as la
    >>> fit = la.fit([1, 2, 3, 6], "exponential")
    >>> fit.status, round(fit.parameters["scale"], 4)
    ('ok', 3.0)
    >>> round(la.fit([1, 2, 3, 6], "F = 1 - exp(-λ*x)").parameters["λ"], 4)
    0.3333
    """
    sample = as_sample(data, entry=True, allows_negative=partial(any_on_real_line, [model]))
    if sample.real_line:
        model = for_negative_values(model)
    if sample.covariates:
        sample.require_lifetimes("a regression, whose covariates multiply the lifetime,")
    search = Search(optimizer, seed, start)
    is_cox = isinstance(model, str) and model.strip().lower() == COX
    if (is_cox or sample.covariates) and method != MLE:
        raise InputError(f"a regression is fitted by maximum likelihood, not by {method!r}")
    if is_cox:
        if fixed:
            raise InputError("Cox regression has no parameter that can be held fixed")
        require_fittable(sample, None)
        result: Fit = solved(RegressionFit, PartialLikelihood(sample), sample, COX, MLE, {}, search)
        result.notes.append("The log-likelihood is partial, and compares with no other model's.")
        return replace(result, _rebuild=partial(PartialLikelihood, sample))
    family = find_family(model)
    held = checked_parameters(family.name, family.parameters, fixed or {})
    if family.defective and not sample.lower[sample.running].any():
        require_no_cure(family, held)
    result = _fit(sample, family, method, held, search)
    if result.limits and result.has_estimate and method == MLE:
        result.notes[1:1] = _name_the_limit(result, family)
    result.notes.extend(formula_notes(family))
    portable = family.name if isinstance(model, Family) else model
    estimates = dict(result.parameters)
    return replace(
        result, _rebuild=partial(_problem, result.sample, portable, method, held, estimates)
    )


def formula_notes(family: Family) -> list[str]:
    """How the model's formula was read, and where it may not mean what was meant."""
    reading = [f"The formula was read as {family.reading}"] if family.reading else []
    return [*reading, *family.cautions]


def _problem(
    sample: Sample,
    model: Any,
    method: str,
    fixed: Mapping[str, float],
    estimates: Mapping[str, float],
) -> Estimation:
    """What a pickled fit had solved."""
    family = find_family(model)
    if sample.covariates:
        return Regression(sample, family, fixed)
    j = family.index(Role.THRESHOLD)
    threshold = None if j is None else np.array([estimates[family.names[j]]])
    return find_method(method)(family, Observations.of(sample), fixed, threshold)


class Nearby(NamedTuple):
    """The optimum that lies next to given estimates."""

    parameters: dict[str, float]
    standard_errors: dict[str, float]  # NaN but for maximum likelihood
    loglik: float


@quiet
def refit_nearby(
    sample: Sample,
    model: str,
    method: str,
    fixed: Mapping[str, float],
    estimates: Mapping[str, float],
) -> Nearby | None:
    """Follow a regular fit to slightly different data by Newton's method, if that converges.

    It makes no other search and no diagnosis, and so costs a small part of a `fit`.
    """
    problem, row = _problem(sample, model, method, fixed, estimates), np.zeros(1, dtype=int)
    result = maximize(problem, problem.point_at(estimates), row, problem.free, NEARBY_STEPS)
    if not (result.gain[0] < CONVERGED and np.all(np.linalg.eigvalsh(result.hessian[0]) < 0)):
        return None
    values, loglik = problem.natural(result.point, row)[0], result.value[0]
    slopes = problem.jacobian(result.point, row)[0][:, list(problem.free)]
    errors = np.sqrt((slopes @ np.linalg.inv(-result.hessian[0]) @ slopes.T).diagonal())
    if isinstance(problem, FamilyProblem) and method != MLE:
        arguments = problem.arguments(result.point, row)
        loglik = log_likelihood(problem.family, problem.data, arguments, row)[0]
        errors = errors * np.nan
    return Nearby(
        dict(zip(problem.names, values.tolist(), strict=True)),
        dict(zip(problem.names, errors.tolist(), strict=True)),
        float(loglik),
    )


def _fit(
    sample: Sample,
    family: Family,
    method: str,
    fixed: Mapping[str, float],
    search: Search,
) -> Fit:
    if not sample.covariates:
        return fit_family(sample, family, method, fixed, search)
    if not family.takes_covariates:
        raise InputError(
            f"{family.name} takes no covariates: here they multiply the lifetime, and do not add "
            "to a location. For log times, fit the times with lognormal, loglogistic or weibull"
        )
    sample = suited_to(family, sample)
    require_fittable(sample, family)
    problem = Regression(sample, family, fixed)
    result = solved(RegressionFit, problem, sample, family.name, MLE, fixed, search)
    if not problem.has_intercept:
        result.notes.append(
            "The formula is that of a unit whose covariates are all 0. Each coefficient is the log "
            "of the factor by which its covariate multiplies the lifetime."
        )
    return result


def _name_the_limit(result: Fit, family: Family) -> list[str]:
    """A note on the simpler distribution, if any, whose own fit is the one found at the edge."""
    sample, shares = result.sample, np.linspace(0.05, 0.95, 10)
    times, subject, candidates = result.distribution.ppf(shares), "the distribution", list(LIMITS)
    if family.bounds != (0, np.inf) and family.index(Role.SHIFT) is None:
        return []
    if (j := family.index(Role.THRESHOLD)) is not None:
        start = result.distribution.support()[0]
        bounds = (np.log(np.maximum(x / start, 1)) for x in (sample.lower, sample.upper))
        entry = None if sample.entry is None else np.log(np.maximum(sample.entry / start, 1))
        sample = Sample.from_bounds(*bounds, count=sample.count, entry=entry)
        times, subject = np.log(times / start), f"the distribution of log(t/{family.names[j]})"
    elif family.index(Role.SHIFT) is not None:
        candidates = ["scipy.gumbel_l"]
    elif family.on_real_line and sample.real_line:
        return []
    for name in candidates:
        candidate = find_family(name)
        if name == family.name or (candidate.starts_at_zero and not sample.upper.all()):
            continue
        limit = _fit(sample, candidate, MLE, {}, Search())
        if limit.status == OK and np.abs(limit.distribution.cdf(times) - shares).max() < 1e-3:
            return [f"In that limit {subject} is {name}, which fits as well with fewer parameters."]
    return []

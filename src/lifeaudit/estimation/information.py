"""Fisher information, expected and observed."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.quadrature import gauss_legendre, nodes
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.likelihood import Likelihood
from lifeaudit.estimation.observations import Observations
from lifeaudit.optimize.differences import differentiate
from lifeaudit.samples.sample import Sample

_NO_FAILURES = 1e-25  # expected at a node; so far out, the hazard may have no digits left


@quiet
def expected_information(law: Distribution, n: int = 1) -> Array:
    """Fisher's expected information: the mean squared score of uncensored lifetimes.

    Parameters
    ----------
    law : Distribution
        A formula or a catalogue model, whose support does not depend on its parameters.
    n : int
        The number of lifetimes.

    Returns
    -------
    ndarray
        Its rows and columns are in the order of `law.parameters`.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.expected_information(la.distribution("exponential", scale=2), n=100).round(4).tolist()
    [[25.0]]
    """
    _require_regular(law)
    family, values = law._family, np.array(law._values)
    z, log_weight = _score_nodes(family, values)
    time = family.time_at(z, *values)
    inside = _is_inside(law, time)
    score = _scores(family, values, time[inside], "log_density")
    return n * (score.T * np.exp(log_weight[inside])) @ score


@quiet
def censored_information(
    law: Distribution, at_risk: Callable[[Array, Array], Array], end: float
) -> Array:
    """Give the expected information of a life test whose censoring says nothing of the model.

    It is the squared score of the log hazard, summed over the failures that the test is expected to
    see. `at_risk` gives the expected number on test from the cumulative hazard and the time, and
    may drop sharply at the cumulative hazard `end`.
    """
    _require_regular(law)
    family, values = law._family, np.array(law._values)
    z, width = _panel_nodes(np.r_[_levels_of_kinks(family, values), np.log(end)])
    cumhaz, time = np.exp(z), family.time_at(z, *values)
    failures = at_risk(cumhaz, time) * cumhaz * width
    counts = _is_inside(law, time) & (failures > _NO_FAILURES)
    score = _scores(family, values, time[counts], "log_hazard")
    return (score.T * failures[counts]) @ score


def _require_regular(law: Distribution) -> None:
    """Refuse a distribution whose information is not the mean of its squared score."""
    if not isinstance(law, Distribution):
        raise InputError("expected information needs a result of `distribution`, or a fit's")
    if law.defective:
        raise InputError("expected information needs a cdf that reaches 1")
    family = law._family
    formula = family.formula
    regular = (
        not (formula.implicit or any(x and x.symbols for x in formula.model.ends))
        if formula
        else False
    )
    if not (
        regular or (family.starts_at_zero and law.support() == (0, np.inf) and not family.foreign)
    ):
        raise InputError(
            "expected information needs a formula, or a built-in model, whose support is fixed"
        )


def _is_inside(law: Distribution, time: Array) -> Array:
    """Mark the times that have not been rounded to an end of the support."""
    low, high = law.support()
    return (time > low + 1e-150) & (time < high) & (np.abs(time) < 1e150)


def _scores(family: Family, values: Array, time: Array, term: str) -> Array:
    """Differentiate "log_density" or "log_hazard" in each parameter, with a row for each time."""
    in_logs = np.array([p.allowed[:2] == (0, np.inf) for p in family.parameters])
    if family.formula:
        jet = family.formula.derivatives((term,), 0, "")(*[time] * 4, *values)
        score = np.column_stack(np.broadcast_arrays(*jet[: 1 + len(values)])[1:])
    else:
        function = family.logpdf if term == "log_density" else family.loghazard

        def moved_term(points: Array, _: Array) -> Array:
            moved = np.where(in_logs, values * np.exp(points), values + points)
            return function(time, *moved.T[:, :, None])

        score = differentiate(moved_term, np.zeros((1, len(values))), 1.0)[1][0]
    # A constant hazard has the same score at every time, and gives it once.
    return np.broadcast_to(score, (len(time), len(values))) / np.where(in_logs, values, 1)


def _score_nodes(family: Family, values: Array) -> tuple[Array, Array]:
    """Nodes in z with the logs of their probabilities. A kink, where scores jump, ends a panel."""
    if not family.joins:
        return nodes(6.0, heavy_start=False)
    z, weight = _panel_nodes(_levels_of_kinks(family, values))
    return z, np.log(weight) + z - np.exp(z)


def _panel_nodes(breaks: Array) -> tuple[Array, Array]:
    """Give nodes in z and their weights, on panels that also end at these values of z."""
    return gauss_legendre(np.union1d(np.arange(-50, 6.1, 0.5), np.nan_to_num(breaks).clip(-50, 6)))


def _levels_of_kinks(family: Family, values: Array) -> Array:
    """Give z where the pieces of a formula meet, and refuse a jump that a parameter places."""
    if not (joins := family.joins):
        return np.zeros(0)
    times = joins.times(*values)
    nearby = joins.times(*(values + 1e-3 * np.diag(np.abs(values) + (values == 0))).T)
    if np.any(joins.jumps & (nearby != times).any(axis=0)):
        raise InputError("a parameter that places a jump of the density has no Fisher information")
    return np.ravel(family.log_cumhaz(times, *values))


def observed_information(sample: Sample, model: Any, parameters: Mapping[str, float]) -> Array:
    """Minus the log-likelihood's Hessian at any point, in all the parameters but a threshold."""
    return information_function(sample, find_family(model))(parameters)


def information_function(sample: Sample, family: Family) -> Callable[[Mapping[str, float]], Array]:
    """`observed_information` for many points. Setting up a likelihood can cost far more."""

    @cache
    def problem(threshold: float | None) -> Likelihood:
        start = None if threshold is None else np.array([threshold])
        return Likelihood(family, Observations.of(sample), {}, start)

    @quiet
    def at(parameters: Mapping[str, float]) -> Array:
        has_threshold = family.index(Role.THRESHOLD) is not None
        threshold = float(parameters[family.names[-1]]) if has_threshold else None
        return _information(problem(threshold), parameters)

    return at


def _information(problem: Likelihood, parameters: Mapping[str, float]) -> Array:
    family, row = problem.family, np.zeros(1, dtype=int)
    usable = (p.usable(parameters[p.name]) for p in family.parameters[: len(problem.names)])
    point = np.column_stack([problem.coordinate(j, x) for j, x in enumerate(usable)])
    local = (
        problem.derivatives(point, row)
        if problem.exact
        else problem.local(point, row, problem.free)
    )
    gradient, hessian = local[2:]
    slope, bend = (
        np.concatenate(
            [getattr(x, name)(c, row) for x, c in zip(problem.axes, point.T, strict=True)]
        )
        for name in ("slope", "bend")
    )
    return (np.diag(gradient[0] * bend / slope) - hessian[0]) / np.outer(slope, slope)

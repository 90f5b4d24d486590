"""Fitting the two models of each test, and finding out whether one contains the other.

This is the slow step. It sees no printed number, and its result can be stored as JSON.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from lifeaudit.audit.fits.binding import threshold_of
from lifeaudit.audit.fits.refit import Map
from lifeaudit.audit.model_tests.pairs import Pair, held_in
from lifeaudit.audit.record import Record
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.distributions.family import Parameter
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.nesting import nesting
from lifeaudit.estimation.two_models import likelihood_terms
from lifeaudit.fitting import fit
from lifeaudit.samples.sample import Sample

SAME_MAXIMUM = 1e-3  # in log-likelihood
JUST_INSIDE = 1e-9  # a value that is held at an open end of its range is moved this far into it


@dataclass(frozen=True)
class Side:
    """The fit of one hypothesis."""

    model: str
    held: dict[str, float]
    values: dict[str, float]  # of all the parameters
    loglik: float
    n_parameters: int  # that are not held
    unidentified: int = 0
    is_in_a_limit: bool = False


@dataclass(frozen=True)
class PairFits:
    """The fits of a pair, in its order. Without them, `problem` says why."""

    sides: list[Side] = field(default_factory=list)
    full: int | None = None  # which side contains the other, if that has been established
    on_boundary: bool = False  # the smaller lies at an end of the larger's range
    n_held: int = 0  # by the restriction that was stated
    problem: str = ""

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """Restore what `dataclasses.asdict` gave."""
        return cls(**{**stored, "sides": [Side(**side) for side in stored["sides"]]})

    @property
    def larger(self) -> int:
        """Which side has more parameters, or else the first."""
        return int(self.sides[1].n_parameters > self.sides[0].n_parameters)

    @property
    def df(self) -> int:
        """How many more parameters the larger side has."""
        return abs(self.sides[0].n_parameters - self.sides[1].n_parameters)


def fit_pairs(
    cases: Sequence[tuple[str, Pair]],
    samples: Mapping[str, Sample],
    progress: Callable[[int], None] = lambda _: None,
    mapper: Map = map,
) -> list[PairFits]:
    """Fit each pair to the data set that is named with it, and each model to that only once.

    A pair that cannot be fitted says why, and stops nothing.
    """
    wanted = list(dict.fromkeys((data, model) for data, pair in cases for model in pair.models))
    fitted = mapper(_side, [samples[data] for data, _ in wanted], [model for _, model in wanted])
    sides = dict(zip(wanted, fitted, strict=True))
    results = []
    for fits in mapper(
        _pair_fits,
        [pair for _, pair in cases],
        [[sides[data, model] for model in pair.models] for data, pair in cases],
        [samples[data] for data, _ in cases],
    ):
        results.append(fits)
        progress(1)
    return results


def _side(sample: Sample, model: str, held: Mapping[str, float] | None = None) -> Side | str:
    """Fit one model, or say what is wrong with it, in words that follow its label."""
    held = dict(held or {})
    if sample.covariates:
        return "would be a regression on these data, and we test none"
    try:
        family = find_family(model)
        if threshold_of(model) not in (None, *held):
            return "starts at the first failure, so no such test applies to it"
        if len(held) == len(family.names):
            loglik = likelihood_terms(sample, family, held).total
            return (
                Side(model, held, held, loglik, 0) if np.isfinite(loglik) else "rules out the data"
            )
        record = Record.of(fit(sample, model, fixed=held))
    except InputError as error:
        return f"cannot be fitted: {error}"
    if not record.has_estimate or record.lower_bound:
        return "has no maximum of its likelihood that we could find"
    with watched_accuracy() as accuracy:
        likelihood_terms(sample, family, record.parameters)
    if accuracy.missed:
        return "cannot be computed accurately at its estimates"
    counts = len(family.names) - len(held), len(record.unidentified)
    return Side(model, held, record.parameters, record.loglik, *counts, bool(record.limits))


def _pair_fits(pair: Pair, fitted: Sequence[Side | str], sample: Sample) -> PairFits:
    """Complete the fits of a pair's named models, with its restriction and its nesting."""
    sides = []
    for label, side in zip(pair.labels, fitted, strict=True):
        if isinstance(side, str):
            return PairFits(problem=f"{label} {side}")
        sides.append(side)
    try:
        fits = _restricted(pair, sides, sample) if pair.held else None
        return _with_full_above(pair, fits or _searched(sides))
    except InputError as error:
        return PairFits(problem=str(error))


def _restricted(pair: Pair, sides: list[Side], sample: Sample) -> PairFits | None:
    """Nest the pair by its restriction, or give None if that cannot be applied to either."""
    full = PairFits(sides).larger if len(sides) == 2 else 0
    model, label = pair.models[full], pair.labels[full]
    stated = held_in(model, dict(pair.held))
    parameters = {parameter.name: parameter for parameter in find_family(model).parameters}
    is_a_limit = not np.isfinite(list(stated.values())).all()
    if len(sides) == 2 and (is_a_limit or not stated):
        return None
    if is_a_limit:
        raise InputError(f"{pair.restriction} is a limit; name the model that it gives")
    held = {name: _inside(parameters[name], value) for name, value in stated.items()}
    on_boundary = any(value in parameters[name].allowed[:2] for name, value in stated.items())
    restricted = _side(sample, model, held)
    if isinstance(restricted, str):
        if len(sides) == 1:
            raise InputError(f"{label} with {pair.restriction} {restricted}")
        return None
    if len(sides) == 1:
        return PairFits([sides[0], restricted], 0, on_boundary, len(held))
    if abs(restricted.loglik - sides[1 - full].loglik) <= SAME_MAXIMUM:
        return PairFits(sides, full, on_boundary, len(held))
    if on_boundary:  # where other parameters may have to run off as well
        return None
    raise InputError(
        f"{label} with {pair.restriction} has a log-likelihood of {restricted.loglik:.3f} and "
        f"{pair.labels[1 - full]} one of {sides[1 - full].loglik:.3f}, so they are not one "
        "model, and it is not clear which was tested"
    )


def _searched(sides: list[Side]) -> PairFits:
    """Look for the smaller model in the larger."""
    fits = PairFits(sides)
    larger, smaller = sides[fits.larger], sides[1 - fits.larger]
    if not fits.df:
        return fits
    families = find_family(larger.model), find_family(smaller.model)
    nested = nesting(families[0], larger.values, families[1], smaller.values)
    if nested is None:
        return fits
    return replace(fits, full=fits.larger, on_boundary=nested.on_boundary)


def _with_full_above(pair: Pair, fits: PairFits) -> PairFits:
    """Refuse a full model that fits worse than its special case, as our search then failed."""
    if fits.full is None:
        return fits
    if not fits.df:
        raise InputError(f"{' and '.join(pair.sides)} have equally many parameters")
    full, null = fits.sides[fits.full], fits.sides[1 - fits.full]
    if full.loglik < null.loglik - SAME_MAXIMUM:
        raise InputError(f"we did not reach the maximum of {pair.sides[fits.full]}")
    return fits


def _inside(parameter: Parameter, value: float) -> float:
    """Give a value at which a parameter can be held: this one, or one just inside an open end."""
    if parameter.allows(value):
        return parameter.usable(value)
    if value not in parameter.allowed[:2]:
        raise InputError(f"{value:g} is outside {parameter.allowed.text(parameter.name)}")
    return value + JUST_INSIDE if value == parameter.allowed.low else value - JUST_INSIDE

"""The log-likelihood of a sample at many given sets of parameters, such as a paper's own."""

from collections.abc import Iterator, Mapping

import numpy as np

from lifeaudit.arrays import Array, quiet, slices
from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.registry import SCALED, find_family
from lifeaudit.estimation.observations import Group, Kind, Observations, kinds
from lifeaudit.samples.sample import Sample

BLOCK_ELEMENTS = 500_000  # points times observations at once, which bounds the memory


@quiet
def log_likelihoods(family: Family, sample: Sample, points: Mapping[str, Array]) -> Array:
    """Compute the log-likelihood at each point, or minus infinity where the point is ruled out.

    `points` has an array for each parameter, or one value that all the points share.
    """
    if sample.covariates and family.index(Role.SCALE) is None:
        # Such a formula is that of a unit whose covariates are 0, so its intercept is 0.
        family, points = (
            find_family(f"{SCALED}:{family.name}"),
            {**points, "intercept": np.zeros(())},
        )
    count = max(map(np.size, points.values()))
    columns = as_columns(points, count)
    total = np.zeros(count)
    for block in slices(count, max(BLOCK_ELEMENTS // len(sample.lower), 1)):
        values = {name: column[block] for name, column in columns.items()}
        for group, rows in _factors(sample):
            if sample.covariates:
                values |= _scale_of_units(family, sample, values, rows)
            terms = group.log_probability(family, *(values[name] for name in family.names))
            total[block] += terms @ group.weight[0]
        if not sample.covariates:
            total[block][ruled_out(family, sample, values).any(axis=1)] = -np.inf
    for parameter in family.parameters:
        if parameter.name in columns:
            total[~parameter.allowed.allows(columns[parameter.name][:, 0])] = -np.inf
    return np.where(np.isnan(total), -np.inf, total)


def as_columns(points: Mapping[str, Array], count: int) -> dict[str, Array]:
    """Give each parameter a column with a row for each point, to broadcast against the times."""
    return {name: np.broadcast_to(values, count)[:, None] for name, values in points.items()}


def _scale_of_units(
    family: Family, sample: Sample, values: Mapping[str, Array], rows: Array
) -> dict[str, Array]:
    """Compute a regression's scale parameter for each of these rows of the sample."""
    effects = (values[name] * covariate[rows] for name, covariate in sample.covariates.items())
    scale = family.names[family.index(Role.SCALE) or 0]
    return {scale: np.exp(values["intercept"] + sum(effects))}


def _factors(sample: Sample) -> Iterator[tuple[Group, Array]]:
    """Give the factors of the likelihood, each with a mask of the rows that it is of."""
    plain = sample
    if sample.entry is not None:  # survival to the entry is given, so it is taken off
        late = sample.entry > 0
        ages = sample.entry[None, late]
        yield Group(Kind.RIGHT, ages, -sample.count[None, late], ages), late
        plain = Sample.from_bounds(
            np.maximum(sample.lower, sample.entry), sample.upper, count=sample.count
        )
    yield from zip(Observations.of(plain).groups, (rows for _, rows in kinds(plain)), strict=True)


def ruled_out(family: Family, sample: Sample, columns: Mapping[str, Array]) -> Array:
    """For each point, mark the rows of the sample that lie outside its support."""
    start, end = family.support(*(columns[name] for name in family.names))
    shape = (len(columns[family.names[0]]), len(sample.lower))
    return np.broadcast_to((sample.upper < start) | (sample.lower > end), shape)

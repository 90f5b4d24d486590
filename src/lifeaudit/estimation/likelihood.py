"""The log-likelihood of a family, under any censoring."""

from collections.abc import Mapping
from copy import copy

import numpy as np

from lifeaudit.arrays import CACHE_ELEMENTS, Array, slices
from lifeaudit.distributions.family import Family, Local
from lifeaudit.estimation.family_problem import FamilyProblem
from lifeaudit.estimation.observations import Observations
from lifeaudit.estimation.problem import Problem, restrict

SKETCH_WIDTH = 2000


def log_likelihood(
    family: Family, data: Observations, values: tuple[Array, ...], rows: Array
) -> Array:
    """For each row of parameter `values`, the log-likelihood of the sample that `rows` names."""
    total = np.zeros(len(rows))
    for group in data.groups:
        width = group.time.shape[1]
        for block in slices(len(rows), CACHE_ELEMENTS // width):
            for columns in slices(width, CACHE_ELEMENTS):
                part = group.part(rows[block], columns)
                terms = part.log_probability(family, *(x[block] for x in values))
                if not part.weight.all():
                    terms = np.where(part.weight > 0, terms, 0)
                total[block] += (terms * part.weight).sum(axis=1)
    return np.where(np.isnan(total), -np.inf, total)


class Likelihood(FamilyProblem):
    def __init__(
        self,
        family: Family,
        data: Observations,
        fixed: Mapping[str, float],
        threshold: Array | None = None,
    ) -> None:
        super().__init__(family, data, fixed, threshold)
        self._prepare()

    def _prepare(self) -> None:
        kernel = self.family.kernel
        exposure = self.data.exposure(self.threshold) if kernel else None
        self._kernel = kernel.prepare(exposure) if kernel and exposure else None
        self.exact = self._kernel is not None
        self.closed_form = kernel.closed_form if kernel and self.exact else None
        self.rival = kernel.rival if kernel and self.exact else None

    def value(self, points: Array, rows: Array) -> Array:
        return log_likelihood(self.family, self.data, self.arguments(points, rows), rows)

    def local(self, points: Array, rows: Array, free: tuple[int, ...]) -> Local:
        if self._kernel is None:
            return super().local(points, rows, free)
        settle = self.closed_form in free
        blocks = slices(len(rows), 4 * CACHE_ELEMENTS // self.data.width)
        parts = [self._kernel(points[block], rows[block], settle) for block in blocks]
        joined = (
            parts[0] if len(parts) == 1 else Local(*map(np.concatenate, zip(*parts, strict=True)))
        )
        return restrict(joined, free)

    def sketch(self) -> Problem | None:
        if self.data.samples > 1 or self.data.width <= 5 * SKETCH_WIDTH:
            return None
        thin = copy(self)
        thin.data = self.data.thinned(SKETCH_WIDTH)
        thin._prepare()
        return thin

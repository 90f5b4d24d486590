"""What a paper's printed estimates can give, allowing for their rounding."""

from collections.abc import Mapping
from itertools import product

import numpy as np
from scipy.optimize import minimize

from lifeaudit.arrays import Array, quiet
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import ModelRow
from lifeaudit.distributions.family import Role
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.observations import Observations, kinds
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import ks_distance

MAX_ESTIMATES = 10  # each doubles the corners to try


class RoundingBox:
    """Every set of parameters that would be printed as these estimates. `known` has the others."""

    def __init__(
        self,
        row: ModelRow,
        estimates: Mapping[str, Printed],
        sample: Sample,
        known: Mapping[str, float],
    ) -> None:
        self.row, self.sample, self.known = row, sample, known
        self.family, self.data = find_family(row.record.model), Observations.of(sample)
        self.symbols = [row.symbols[column] for column in estimates]
        self.low, self.high = np.array([printed.originals for printed in estimates.values()]).T
        corners = np.array(list(product((0.0, 1.0), repeat=len(estimates))))
        middle = np.full(len(estimates), 0.5)
        best = minimize(
            lambda x: -max(self._loglik(x), -1e300),
            middle,
            bounds=[(0, 1)] * len(middle),
            options={"eps": 1e-4, "ftol": 1e-13, "gtol": 1e-8},
        ).x
        self.points = np.vstack([corners, middle, best])

    @quiet
    def _values(self, x: Array) -> dict[str, Array]:
        shown = self.low + x * (self.high - self.low)
        ours = {
            name: value ** (1 / power)
            for (name, power), value in zip(self.symbols, shown, strict=True)
        }
        return {name: np.asarray(value) for name, value in {**self.known, **ours}.items()}

    @quiet
    def _loglik(self, x: Array) -> float:
        values, total = self._values(x), self.row.offset
        for group, (_, rows) in zip(self.data.groups, kinds(self.sample), strict=True):
            if self.sample.covariates:
                effects = (
                    values[name] * column[rows] for name, column in self.sample.covariates.items()
                )
                scale = self.family.names[self.family.index(Role.SCALE) or 0]
                values[scale] = np.exp(values["intercept"] + sum(effects))
            terms = group.log_probability(
                self.family, *(values[name] for name in self.family.names)
            )
            total += float(terms[0] @ group.weight[0])
        return -np.inf if np.isnan(total) else total

    def loglik_span(self) -> tuple[float, float]:
        logliks = [self._loglik(x) for x in self.points]
        return min(logliks), max(logliks)

    def ks_span(self) -> tuple[float, float]:
        laws = (
            Distribution(self.family, *map(self._values(x).get, self.family.names))
            for x in self.points
        )
        distances = [ks_distance(self.sample, law) for law in laws]
        return min(distances), max(distances)

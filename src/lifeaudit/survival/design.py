"""Covariates in the unit-free form that regressions are fitted in."""

from collections.abc import Iterable

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.samples.sample import Sample


class Design:
    """The covariates, centred and scaled to a standard deviation of 1."""

    def __init__(self, sample: Sample, reserved: Iterable[str] = ()) -> None:
        self.names = tuple(sample.covariates)
        if clash := set(self.names) & set(reserved):
            raise InputError(
                f"rename the covariate {min(clash)!r}: the model has a parameter of that name"
            )
        for name, x in sample.covariates.items():
            if x.min() == x.max():
                raise InputError(
                    f"covariate {name!r} is {x[0]:g} in every row, so it has no effect to estimate"
                )
        raw = np.column_stack(list(sample.covariates.values()))
        self.mean = np.average(raw, axis=0, weights=sample.count)
        self.sd = np.sqrt(np.average((raw - self.mean) ** 2, axis=0, weights=sample.count))
        self.matrix: Array = (raw - self.mean) / self.sd

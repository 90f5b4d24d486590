"""Covariates in the unit-free form that regressions are fitted in."""

from collections.abc import Iterable

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.samples.sample import Sample


class Design:
    """The covariates, centred and scaled to a standard deviation of 1."""

    def __init__(self, sample: Sample, reserved: Iterable[str] = ()) -> None:
        self.names, self.categories = tuple(sample.covariates), sample.categories
        if clash := set(self.names) & set(reserved):
            raise InputError(
                f"rename the covariate {min(clash)!r}: the model has a parameter of that name"
            )
        raw, share = np.array(list(sample.covariates.values())), sample.count / sample.n
        for j in np.flatnonzero(raw.min(axis=1) == raw.max(axis=1))[:1]:
            raise InputError(
                f"covariate {self.names[j]!r} is {raw[j, 0]:g} in every row, so it has no effect "
                "to estimate"
            )
        self.mean = raw @ share
        raw -= self.mean[:, None]
        self.sd = np.sqrt(np.einsum("ji,ji,i->j", raw, raw, share))
        raw /= self.sd[:, None]
        self.columns: Array = raw  # a row for each covariate

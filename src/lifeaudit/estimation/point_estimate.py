"""The estimates of a fit, and the distribution that they give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.law import Distribution
from lifeaudit.errors import InputError
from lifeaudit.estimation.criteria import Criteria
from lifeaudit.estimation.problem import Estimation
from lifeaudit.optimize.diagnosis import FAILED, UNBOUNDED
from lifeaudit.samples.sample import Sample

Covariates = Mapping[str, Any] | None  # numbers, or the names of levels


class Geometry(NamedTuple):
    """A fit as the optimiser sees it."""

    problem: Estimation
    point: Array
    free: tuple[int, ...]
    spread: Array  # the covariance of the free coordinates
    as_good: Array  # other points that fit exactly as well
    ranges: Mapping[int, tuple[float, float]]  # of the coordinates that are free within limits


@dataclass(frozen=True, eq=False, repr=False)
class PointEstimate(Criteria):
    """The part of `Fit` that has no intervals."""

    model: str
    method: str
    status: str
    parameters: dict[str, float]
    standard_errors: dict[str, float]
    loglik: float
    n: int
    events: int
    n_parameters: int
    notes: list[str]
    limits: dict[str, float]
    unidentified: tuple[str, ...]
    covariance: Array
    sample: Sample  # the observations that the likelihood is of
    _geometry: Geometry
    lower_bound: bool = False
    defective: bool = False
    kinks: tuple[str, ...] = ()
    _rebuild: Callable[[], Estimation] | None = None

    def __getstate__(self) -> dict[str, Any]:
        """The problem holds compiled functions, so it is built again when a pickle is loaded."""
        if self._rebuild is None:
            return self.__dict__
        return self.__dict__ | {"_geometry": self._geometry[1:]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if self._rebuild:
            with np.errstate(all="ignore"):
                self.__dict__["_geometry"] = Geometry(self._rebuild(), *state["_geometry"])

    @property
    def has_estimate(self) -> bool:
        """False if the status is `unbounded` or `failed`.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.fit([5, 5, 5], "weibull").has_estimate
        False
        """
        return self.status not in (UNBOUNDED, FAILED)

    @property
    def distribution(self) -> Distribution:
        """The fitted distribution; for a regression, at the covariates' means.

        Examples
        --------
        >>> import lifeaudit as la
        >>> round(la.fit([1, 2, 3, 6], "exponential").distribution.mean(), 4)
        3.0
        """
        return self.distribution_at(None)

    @quiet
    def distribution_at(self, covariates: Covariates) -> Distribution:
        """The distribution that a regression gives to one unit.

        Parameters
        ----------
        covariates : mapping of str to float or str
            A category goes by the name of its level. Any that is left out is at its mean.

        Returns
        -------
        Distribution

        Examples
        --------
        >>> import lifeaudit as la
        >>> sample = la.Sample([1, 3, 4, 12], covariates={"dose": [0, 0, 1, 1]})
        >>> round(la.fit(sample, "exponential").distribution_at({"dose": 1}).mean(), 3)
        8.0
        """
        self._require_estimate()
        return self._geometry.problem.law(self._geometry.point, covariates)

    def _require_estimate(self) -> None:
        if not self.has_estimate:
            raise InputError(f"the {self.model} fit is {self.status}, so it has no estimate")

    @property
    @quiet
    def information(self) -> Array:
        """The observed information, in the order of `parameters`; NaN where it means nothing.

        Examples
        --------
        >>> import lifeaudit as la
        >>> la.fit([1, 2, 3, 6], "exponential").information.round(3).tolist()
        [[0.444]]
        """
        known = np.isfinite(np.diag(self.covariance))
        information = np.full_like(self.covariance, np.nan)
        information[np.ix_(known, known)] = np.linalg.inv(self.covariance[np.ix_(known, known)])
        return information

"""A family with its parameters set, and everything that follows from that."""

import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.compose import compose
from lifeaudit.distributions.cure import among_failing
from lifeaudit.distributions.family import Family, Parameter
from lifeaudit.distributions.formula_family import not_a_distribution
from lifeaudit.distributions.moments import Moments
from lifeaudit.distributions.registry import find_family, find_generator
from lifeaudit.errors import InputError
from lifeaudit.formulas.definition import Range


def distribution(model: Any, /, *, allow_cure: Any = False, **parameters: float) -> "Distribution":
    """A model with its parameters set.

    Parameters
    ----------
    model : str or a SciPy distribution
        A name such as "weibull" or "odd-burr:rayleigh", a formula, or a continuous SciPy
        distribution without its parameters.
    allow_cure : bool
        Accept a formula whose cdf stops short of 1, as that of a cure model does.
    **parameters : float
        By name. Those that have a default may be left out.

    Returns
    -------
    Distribution

    Raises
    ------
    InputError
        If a parameter is missing, unknown or out of range, or a formula is no distribution there.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.distribution("weibull", shape=2, scale=9)
    distribution('weibull', shape=2, scale=9)
    >>> round(la.distribution("F = 1 - exp(-rate*x)", rate=4).mean(), 4)
    0.25
    """
    family = find_family(model)
    values = {p.name: p.default for p in family.parameters if p.default is not None}
    values |= checked_parameters(family.name, family.parameters, parameters)
    if missing := [name for name in family.names if name not in values]:
        raise InputError(f"{family.name} needs a value for {', '.join(missing)}")
    result = Distribution(family, *(values[name] for name in family.names))
    if family.fault and (fault := family.fault(result._values, allow_cure)):
        if not family.fault(result._values, True):
            fault += ". If a share is meant never to fail, pass allow_cure=True"
        raise InputError(not_a_distribution(family.names, list(result.parameters.values()), fault))
    if np.isnan(result.support()[0]):
        raise InputError(f"{family.name} does not allow the parameters {values}")
    return result


def checked_parameters(
    model: str, parameters: tuple[Parameter, ...], given: Mapping[str, float]
) -> dict[str, float]:
    known = {parameter.name: parameter for parameter in parameters}
    # Python turns a keyword such as µ, the micro sign, into the Greek letter.
    alike = {unicodedata.normalize("NFKC", name): name for name in known} | {x: x for x in known}
    given = {alike.get(name, name): value for name, value in given.items()}
    for name, value in given.items():
        if name not in known:
            raise InputError(f"{model} has no parameter {name!r}; it has {', '.join(known)}")
        is_number = np.ndim(value) == 0 and np.asarray(value).dtype.kind in "iuf"
        if not (is_number and known[name].allows(value)):
            allowed = known[name].allowed
            words = {Range(): "a positive number", Range(-np.inf): "a finite number"}
            expected = words.get(allowed, f"a number with {allowed.text(name)}")
            raise InputError(f"{name} of {model} must be {expected}, not {value!r}")
    return {name: float(value) for name, value in given.items()}


class Distribution(Moments):
    """A lifetime distribution, from `distribution` or a fit. Methods go by SciPy's names.

    A method that takes times or probabilities takes arrays too, and keeps their shape.

    Attributes
    ----------
    model : str
        The family's name or formula.
    parameters : dict of float

    Examples
    --------
    >>> import lifeaudit as la
    >>> life = la.distribution("weibull", shape=2, scale=10)
    >>> life.model, life.parameters
    ('weibull', {'shape': 2.0, 'scale': 10.0})
    """

    def __init__(self, family: Family, *values: Any) -> None:
        super().__init__(family, *values)
        self.model = family.name
        self.parameters = dict(zip(family.names, map(float, values), strict=True))

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={value:.6g}" for name, value in self.parameters.items())
        cure = ", allow_cure=True" if self.defective else ""
        return f"distribution({self.model!r}, {shown}{cure})"

    def __reduce__(self) -> tuple[Any, ...]:  # a family holds lambdas, so it travels by name
        return _restore, (self.model, self.parameters)

    @quiet
    def galton_skewness(self) -> float:
        """Galton's (or Bowley's) skewness, from the quartiles. It exists for any tail.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.galton_skewness(), 4)
        0.2619
        """
        low, middle, high = self.ppf([0.25, 0.5, 0.75])
        return float((high - 2 * middle + low) / (high - low))

    @quiet
    def moors_kurtosis(self) -> float:
        """Moors's kurtosis, from the octiles. The normal distribution has 1.233.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.moors_kurtosis(), 3)
        1.306
        """
        octile = self.ppf(np.arange(8) / 8)
        return float((octile[7] - octile[5] + octile[3] - octile[1]) / (octile[6] - octile[2]))

    def mode(self) -> float:
        """Where the density is highest, which may be an end of the support.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("weibull", shape=2, scale=10)
        >>> round(life.mode(), 3)
        7.071
        """
        return self._peak(self.logpdf)

    @quiet
    def hazard_peak(self) -> float:
        """Where the hazard is highest: an end of the support if it has no peak inside.

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("loglogistic", shape=2, scale=5)
        >>> round(life.hazard_peak(), 3)
        5.0
        """
        return self._peak(lambda t: np.log(self.hazard(t)))

    def _peak(self, curve: Callable[[Array], Array]) -> float:
        from scipy.optimize import minimize_scalar  # slow to import, and rarely needed

        times = self._time_at(among_failing(np.linspace(-25, 6.4, 2000), self._final_level))
        times = np.unique(times[np.isfinite(times)])
        heights = curve(times)
        best = int(np.argmax(heights))
        if heights[0] >= heights[best] - 1e-9 or heights[-1] >= heights[best] - 1e-9:
            return self.support()[int(heights[0] < heights[best] - 1e-9)]
        low, width = times[best - 1], times[best + 1] - times[best - 1]
        found = minimize_scalar(
            lambda x: -curve(low + width * x), bounds=(0, 1), options={"xatol": 1e-9}
        )
        return float(low + width * found.x)

    def order_statistic(self, rank: int, n: int) -> "Distribution":
        """The distribution of the rank-th smallest of n lifetimes.

        Parameters
        ----------
        rank, n : int
            With 1 ≤ rank ≤ n.

        Returns
        -------
        Distribution

        Examples
        --------
        >>> import lifeaudit as la
        >>> life = la.distribution("exponential", scale=1)
        >>> round(life.order_statistic(1, n=4).mean(), 4)
        0.25
        """
        if not 1 <= rank <= n:
            raise InputError(f"rank must lie between 1 and n = {n}, not {rank}")
        return Distribution(
            compose(find_generator("beta"), self._family), rank, n - rank + 1, *self._values
        )


def _restore(model: str, parameters: dict[str, float]) -> Distribution:
    return distribution(model, allow_cure=True, **parameters)

"""What a table of properties may hold, and how each is computed."""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.quadrature import nodes


def _central_moment(life: Distribution, order: float) -> float:
    """Give the moment about the mean, which exists only if the one about 0 does."""
    raw = life.moment(order)
    return life._moment(order, life.mean()) if np.isfinite(raw) else raw


def _entropy(life: Distribution) -> float:
    """Give Shannon's entropy, in nats."""
    z, log_weight = nodes(np.inf, False)
    terms = life.logpdf(life._time_at(z)) * np.exp(log_weight)
    return -float(terms[np.isfinite(terms)].sum())


def _over_mean(spread: float, life: Distribution) -> float:
    """Divide a spread by the mean. An infinite spread stays so, even over an infinite mean."""
    return spread if np.isinf(spread) else spread / life.mean()


PLAIN: dict[str, Callable[[Distribution], float]] = {
    "mean": lambda life: life.mean(),
    "variance": lambda life: life.var(),
    "sd": lambda life: life.std(),
    "cv": lambda life: _over_mean(life.std(), life),
    "cv_percent": lambda life: 100 * _over_mean(life.std(), life),
    "dispersion": lambda life: _over_mean(life.var(), life),
    "skewness": lambda life: life.skewness(),
    "squared_skewness": lambda life: life.skewness() ** 2,
    "kurtosis": lambda life: life.kurtosis(),
    "excess_kurtosis": lambda life: life.kurtosis() - 3,
    "median": lambda life: life.median(),
    "mode": lambda life: life.mode(),
    "iqr": lambda life: float(life.ppf(0.75) - life.ppf(0.25)),
    "galton": lambda life: life.galton_skewness(),
    "moors": lambda life: life.moors_kurtosis(),
    "mean_deviation": lambda life: life.mean_deviation("mean"),
    "median_deviation": lambda life: life.mean_deviation("median"),
    "entropy": _entropy,
}
WITH_ARGUMENT: dict[str, Callable[[Distribution, float], float]] = {
    "moment": lambda life, order: life.moment(order),
    "central": _central_moment,
    "quantile": lambda life, share: float(life.ppf(share)),
    "pdf": lambda life, x: float(life.pdf(x)),
    "cdf": lambda life, x: float(life.cdf(x)),
    "sf": lambda life, x: float(life.sf(x)),
    "hazard": lambda life, x: float(life.hazard(x)),
    "mrl": lambda life, x: float(life.mean_residual_life(x)),
}
# As a message lists them, with an argument for those that take one.
NAMES = [*PLAIN, *(f"{name}({0.5 if name == 'quantile' else 2})" for name in WITH_ARGUMENT)]


class Quantity(NamedTuple):
    """A property of a distribution, such as the mean or quantile(0.25)."""

    name: str
    argument: float | None = None

    @classmethod
    def parse(cls, key: str) -> Self:
        """Read what `key` writes: "moment(2)" gives Quantity("moment", 2)."""
        name, _, argument = key.removesuffix(")").partition("(")
        return cls(name, float(argument) if argument else None)

    @property
    def key(self) -> str:
        """Its name in a transcript, and as a column of our table."""
        return self.name if self.argument is None else f"{self.name}({self.argument:g})"

    @property
    def is_computable(self) -> bool:
        """Whether it is one of ours, with an argument that makes sense if it takes one."""
        if self.argument is None:
            return self.name in PLAIN
        if self.name == "quantile":
            return 0 < self.argument < 1
        return self.name in WITH_ARGUMENT

    @quiet
    def of(self, life: Distribution) -> float:
        """Compute it for a distribution."""
        if self.argument is None:
            return float(PLAIN[self.name](life))
        return float(WITH_ARGUMENT[self.name](life, self.argument))


class Recomputed:
    """The properties of one distribution, each computed once."""

    def __init__(self, life: Distribution) -> None:
        self.life = life
        self._cells: dict[Quantity, Cell] = {}

    def cell(self, quantity: Quantity) -> Cell:
        """Give a quantity as a cell of our table, which is marked if it missed its accuracy."""
        if quantity not in self._cells:
            with watched_accuracy() as accuracy:
                value = quantity.of(self.life)
            self._cells[quantity] = Cell(value, void=Cause.INACCURATE if accuracy.missed else None)
        return self._cells[quantity]

    def value(self, quantity: Quantity) -> float:
        """Give a quantity as a number."""
        return float(self.cell(quantity).value)

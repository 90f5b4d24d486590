"""The record that defines a family of lifetime distributions."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.cure import among_failing, final_level
from lifeaudit.distributions.scaling import Scaling
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.definition import Definition, Range
from lifeaudit.formulas.joins import Joins, find_joins
from lifeaudit.formulas.precise import Cdf
from lifeaudit.optimize.problem import Local

Formula = Callable[..., Array]


class Role(Enum):
    """How a parameter behaves under a change of time unit, and what values it may take."""

    SHAPE = auto()  # positive, without unit
    REAL = auto()  # any sign, without unit
    SCALE = auto()  # positive, a time
    LOCATION = auto()  # any sign, a time
    SHIFT = auto()  # a time of any sign at which the support starts
    THRESHOLD = auto()  # a positive time at which the support starts; estimated by the minimum
    END = auto()  # a time at which the support ends


class Parameter(NamedTuple):
    name: str
    role: Role = Role.SHAPE
    default: float | None = None
    range: Range | None = None  # if the role does not say
    singular: float | None = None  # a value at which the formula is 0/0, and its limit is meant

    @property
    def allowed(self) -> Range:
        signed = self.role in (Role.REAL, Role.LOCATION, Role.SHIFT)
        return self.range or Range(-np.inf if signed else 0.0)

    @property
    def positive(self) -> bool:
        return self.allowed.low >= 0

    def allows(self, value: float) -> bool:
        return bool(self.allowed.allows(value))

    def usable(self, value: float) -> float:
        """The value, or if it is singular the nearest at which the formula can be computed."""
        return value + max(1e-15 * value, 1e-30) if value == self.singular else value


SHAPE = Parameter("shape")
SCALE = Parameter("scale", Role.SCALE)


class Summary(NamedTuple):
    """What starting values may use, with one entry per sample of a batch.

    Data with negative values have no logs. Their `scale` is then a rough standard deviation,
    their `spread` is 1, and they have a `centre`.
    """

    scale: Array  # a rough median
    spread: Array  # standard deviation of log time
    first: Array  # the earliest failure
    last: Array  # the latest time
    centre: Array | None = None

    @property
    def median(self) -> Array:
        """A rough median, whatever the sign of the data."""
        return self.scale if self.centre is None else self.centre


class Exposure(NamedTuple):
    """Right-censored samples, one to a row: at each time, how many of how many units failed."""

    time: Array
    failed: Array
    units: Array
    threshold: tuple[Array, ...]  # the family's threshold, if it has one


# (points, the sample that each belongs to, whether to solve for the closed-form parameter)
Derivatives = Callable[[Array, Array, bool], Local]


class Kernel(NamedTuple):
    """Derivatives of a hand-written family's right-censored log-likelihood, in its coordinates.

    `prepare` returns None for data that it cannot serve. Parameter number `closed_form` has an
    explicit maximiser given the others.
    """

    prepare: Callable[[Exposure], Derivatives | None]
    closed_form: int
    rival: tuple[int, float] | None = None  # not used: the search finds a second maximum by itself


def _positive_half_line(*_: Array) -> tuple[float, float]:
    return 0.0, np.inf


@dataclass(frozen=True)
class Family:
    """A family of distributions. Each function takes `(x, *parameters)` as arrays that broadcast.

    Give `log_cumhaz` and one of `log_hazard` and `log_density`. `quantile` inverts `log_cumhaz`,
    and is found numerically if left out.

    Examples
    --------
    >>> import lifeaudit as la
    >>> import numpy as np
    >>> from lifeaudit.distributions.family import SCALE, Family
    >>> exponential = Family(
    ...     name="own-exponential",
    ...     description="H = t/scale",
    ...     parameters=(SCALE,),
    ...     start=lambda data: (data.scale,),
    ...     log_cumhaz=lambda t, scale: np.log(t / scale),
    ...     log_hazard=lambda t, scale: np.log(np.ones_like(t) / scale),
    ... )
    >>> round(la.fit([1, 2, 3, 6], exponential).parameters["scale"], 3)
    3.0
    """

    name: str
    description: str
    parameters: tuple[Parameter, ...]
    start: Callable[[Summary], tuple[Any, ...]]
    log_cumhaz: Formula
    log_hazard: Formula | None = None
    log_density: Formula | None = None
    quantile: Formula | None = None
    support: Callable[..., tuple[Any, Any]] = _positive_half_line
    kernel: Kernel | None = None
    # p, where the hazard is proportional to the first parameter to the power p
    hazard_power: float | None = None
    # whether a single fit should try many starts, as it does for three or more parameters
    several_peaks: bool = False
    # from SciPy: its starting values are crude, and its support may move with any parameter
    foreign: bool = False
    # said of every fit, and of one that finds no maximum
    caveat: str = ""
    remedy: str = ""
    bounds: tuple[float, float] = (0.0, np.inf)  # of the support, whatever the parameters
    # False where a regression of that name adds to the location, since ours multiplies the time
    takes_covariates: bool = True

    # The rest is set for a family that comes from a formula.
    formula: Compiled | None = None
    stable: bool = False  # known to keep its digits at any parameters, so the search need not check
    definition: Definition | None = None
    parts: tuple[Any, "Family"] | None = None  # of a composition: the generator, and the baseline
    typed: bool = False  # by the user, so not known to be a distribution
    # (values, allow_cure=False) -> why it is none at these parameters
    fault: Callable[..., str] | None = None
    doubtful: bool = False  # whether it is known to be none at some
    defective: bool = False  # whether its cdf stops short of 1 at all ordinary parameters
    may_be_defective: bool = False  # whether it is known to do so at some
    scaling: Scaling | None = None  # where no one parameter is the scale
    exact_cdf: Cdf | None = None
    # the same, for one set of parameters, with lost digits mended, or NaN where they cannot be
    checked: "Family | None" = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def reading(self) -> str:
        """The model with plain formulas, if a typed one needed interpreting; otherwise ""."""
        if not self.parts:
            return self.definition.reading if self.definition else ""
        generator, baseline = self.parts
        if generator and generator.outer.reading:
            head = generator.name.removesuffix(generator.outer.name) + generator.outer.reading
            return f"{head}:{baseline.reading or baseline.name}"
        if baseline.reading:
            return self.name.removesuffix(baseline.name) + baseline.reading
        return ""

    @property
    def cautions(self) -> tuple[str, ...]:
        """A sentence for each place where a typed formula may not mean what was meant."""
        if not self.parts:
            return self.definition.cautions if self.definition else ()
        generator, baseline = self.parts
        return (*(generator.outer.cautions if generator else ()), *baseline.cautions)

    @cached_property
    def joins(self) -> Joins | None:
        """Where a typed formula's density has a kink or a jump. The catalogue has none."""
        if self.formula:
            return find_joins(self.formula) if self.typed else None
        if not (self.parts and (inner := self.parts[1].joins)):
            return None
        own = len(self.parameters) - len(self.parts[1].parameters)
        return inner._replace(times=lambda *values: inner.times(*values[own:]))

    @property
    def is_integrated(self) -> bool:
        """Whether its cdf takes an integral, as for a formula that gives a density or a hazard."""
        if self.parts:
            return self.parts[1].is_integrated
        return bool(self.formula and self.formula.model.integral)

    def index(self, role: Role) -> int | None:
        return next((j for j, p in enumerate(self.parameters) if p.role is role), None)

    @property
    def starts_at_zero(self) -> bool:
        """Whether no member of the family allows a time of 0 or less."""
        moves = self.index(Role.SHIFT) is not None or self.index(Role.LOCATION) is not None
        return self.bounds[0] >= 0 and not moves

    @property
    def reaches_below_zero(self) -> bool:
        """Whether some member of the family allows a negative time."""
        return self.bounds[0] < 0 or self.index(Role.LOCATION) is not None

    @property
    def on_real_line(self) -> bool:
        """Whether it is meant for values of either sign, which a shifted lifetime model is not."""
        return self.reaches_below_zero and self.index(Role.SHIFT) is None

    def logpdf(self, t: Array, *values: Array) -> Array:
        if self.log_density:
            return self.log_density(t, *values)
        return self.loghazard(t, *values) - np.exp(self.log_cumhaz(t, *values))

    def loghazard(self, t: Array, *values: Array) -> Array:
        if self.log_hazard:
            return self.log_hazard(t, *values)
        return self.logpdf(t, *values) + np.exp(self.log_cumhaz(t, *values))

    def final_level(self, *values: Array) -> float:
        """The log cumulative hazard after endless time: finite only if a share never fails."""
        if not self.fault or self.support(*values)[1] < np.inf:
            return np.inf
        level = float(final_level(self.log_cumhaz, *values))
        # Lost digits can level off a tail too. The check for faults sees through that.
        if level < np.inf and (self.may_be_defective or self.fault(values)):
            return level
        return np.inf

    def failure_time_at(self, z: Array | float, *values: Array) -> Array:
        """As `time_at`, for the distribution of those units that ever fail."""
        if self.may_be_defective:
            z = among_failing(z, final_level(self.log_cumhaz, *values))
        return self.time_at(z, *values)

    def time_at(self, z: Array | float, *values: Array) -> Array:
        """The time at which the log cumulative hazard is `z`."""
        if self.quantile:
            return self.quantile(np.asarray(z), *values)
        origin = self.support(*values)[0]
        shape = np.broadcast_shapes(np.shape(z), *map(np.shape, values))

        def stretch(u: Array) -> Array:  # from [-700, 700] to every double in the support
            return np.where(np.isfinite(origin), origin + np.exp(u), np.sinh(u))

        u, reach = np.zeros(shape), 350.0
        for _ in range(62):
            early = self.log_cumhaz(stretch(u), *values) < z
            u, reach = u + np.where(early, reach, -reach), reach / 2
        return stretch(u)

"""Any continuous scipy.stats distribution as a family."""

import threading
import warnings
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy import stats
from scipy.integrate import IntegrationWarning

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import SCALE, Family, Parameter, Role, Summary
from lifeaudit.distributions.frozen import is_discrete
from lifeaudit.distributions.logmath import Z_MEDIAN, from_log_tails, patch
from lifeaudit.errors import InputError

# New-style classes whose own parameters are a location and a scale, which a family adds itself.
_CLASSIC_NAMES = {"Normal": "norm", "Logistic": "logistic", "Uniform": "uniform"}
_METHODS = {
    "_pdf": "pdf",
    "_logpdf": "logpdf",
    "_cdf": "cdf",
    "_logcdf": "logcdf",
    "_sf": "ccdf",
    "_logsf": "logccdf",
    "_ppf": "icdf",
    "_isf": "iccdf",
}
# All threads share the warning filters, and two that overlap would restore each other's.
_FILTERS = threading.RLock()


def by_name(name: str) -> Family:
    if not hasattr(stats, name):
        raise InputError(f"scipy.stats has no distribution named {name!r}")
    return from_scipy(getattr(stats, name))


def from_scipy(dist: Any) -> Family:
    """A support that starts at a fixed point stays there; any other gets a location."""
    if isinstance(dist, type) and hasattr(dist, "icdf") and not is_discrete(dist):
        dist = _classic(dist)
    if not isinstance(dist, stats.rv_continuous):
        raise InputError(
            "a model is a name such as 'weibull', or a continuous scipy.stats distribution "
            f"without its parameters, such as scipy.stats.gompertz or scipy.stats.Normal; "
            f"got {dist.__name__ if isinstance(dist, type) else type(dist).__name__}"
        )
    names = [name.strip() for name in dist.shapes.split(",")] if dist.shapes else []
    shapes = _valid_shapes(dist, len(names))
    roles = [_role(dist, shapes, j) for j in range(len(names))]
    shapes = [0.1 if role is Role.REAL else x for x, role in zip(shapes, roles, strict=True)]
    located = dist.a < 0
    location = (Parameter("location", Role.LOCATION),) if located else ()

    def call(method: Callable[..., Any], *values: Array) -> Any:
        *rest, scale = values
        loc = rest.pop() if located else 0
        with _FILTERS, warnings.catch_warnings():  # a search passes values that SciPy warns of
            warnings.simplefilter("ignore", RuntimeWarning)
            warnings.simplefilter("ignore", IntegrationWarning)
            return method(*rest, loc=loc, scale=scale)

    def log_tail(name: str, *arguments: Array) -> Array:
        """SciPy's own log is slow where it has no formula for it, so it is the last resort."""
        tail = np.asarray(call(getattr(dist, name), *arguments))
        return patch(
            np.log(tail), tail < 1e-8, partial(call, getattr(dist, f"log{name}")), *arguments
        )

    def quantile(z: Array, *values: Array) -> Array:
        early, late = call(dist.ppf, -np.expm1(-np.exp(z)), *values), np.exp(-np.exp(z))
        return np.where(z < Z_MEDIAN, early, call(dist.isf, late, *values))

    def start(data: Summary) -> tuple[Any, ...]:
        low, median, high = dist.ppf([0.16, 0.5, 0.84], *shapes)
        first, last = dist.support(*shapes)
        if not located:
            scale = np.maximum(data.scale / median, 1.1 * data.last / last)
            return *shapes, np.minimum(scale, 0.9 * data.first / np.float64(first))
        bounded = np.isfinite(first) or np.isfinite(last)
        width = np.maximum(data.last - data.first, 1e-3 * data.scale) * (3 if bounded else 0.5)
        scale = width / (high - low)
        return *shapes, data.median - median * scale, scale

    return Family(
        name=f"scipy.{dist.name}",
        description=f"scipy.stats.{dist.name}",
        parameters=(*map(Parameter, names, roles), *location, SCALE),
        start=start,
        log_cumhaz=lambda t, *p: from_log_tails(log_tail("cdf", t, *p), log_tail("sf", t, *p)),
        log_density=lambda t, *p: call(dist.logpdf, t, *p),
        quantile=quantile,
        support=lambda *p: call(dist.support, *p),
        foreign=True,
    )


def _classic(new: Any) -> Any:
    """A new-style class, such as `make_distribution` returns, as a classic distribution."""
    for name, classic in _CLASSIC_NAMES.items():
        if new is getattr(stats, name, None):
            return getattr(stats, classic)
    # SciPy has no public list of a class's parameters.
    if not hasattr(new, "_parameterizations"):
        raise InputError(f"{new.__name__} is not a family with parameters to fit")
    names = [name for way in new._parameterizations[:1] for name in way.parameters]
    if taken := {"loc", "location", "scale"}.intersection(names):
        raise InputError(
            f"a location and a scale are added to this model, so leave out {min(taken)}"
        )

    def frozen(*shapes: Any) -> Any:
        return new(**dict(zip(names, shapes, strict=True)))

    def forward(method: str) -> Callable[..., Any]:
        return lambda _, x, *shapes: getattr(frozen(*shapes), method)(x)

    members = {classic: forward(method) for classic, method in _METHODS.items()}
    members["_get_support"] = lambda _, *shapes: frozen(*shapes).support()
    members["_argcheck"] = lambda _, *shapes: ~np.isnan(frozen(*shapes).support()[0])
    kind = type("Classic", (stats.rv_continuous,), members)
    draft = kind(name=new.__name__, shapes=", ".join(names) or None)
    example = frozen(*_valid_shapes(draft, len(names)))
    start, name = float(example.support()[0]), repr(example).partition("(")[0]
    return kind(a=start, name=name, shapes=draft.shapes)


def _allows(dist: Any, shapes: list[float]) -> bool:
    return not np.isnan(dist.support(*shapes)[0])


def _valid_shapes(dist: Any, count: int) -> list[float]:
    for shapes in product((1.0, 2.0, 0.5, 4.0), repeat=count):
        if _allows(dist, list(shapes)):
            return list(shapes)
    raise InputError(f"found no valid shape parameters for scipy.stats.{dist.name}")


def _role(dist: Any, shapes: list[float], j: int) -> Role:
    signed = all(_allows(dist, [*shapes[:j], x, *shapes[j + 1 :]]) for x in (-0.3, 0.1))
    return Role.REAL if signed else Role.SHAPE

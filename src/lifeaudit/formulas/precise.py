"""A formula in as many digits as it needs, for the few points at which doubles are too few."""

import math
import threading
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from lifeaudit.formulas.definition import Arithmetic, Definition
from lifeaudit.formulas.parser import TRIGONOMETRIC

DIGITS = (40, 90, 200, 450, 1000)
HUGE = 1e15  # an exponent past which mpmath would take minutes
HUGE_SHAPE, HUGE_ORDER = 1e7, 1e3

# mpmath keeps its precision in the context, and its constants in caches that all contexts share.
_ONE_AT_A_TIME = threading.RLock()

# From the time and the parameters, in mpmath's numbers, to a cdf.
Cdf = Callable[[Any, Sequence[Any]], Any]


@cache
def _arithmetic() -> tuple[Any, Arithmetic]:
    import mpmath  # slow to import, and rarely needed

    mp = mpmath.mp.clone()  # the caller's own precision is left alone

    def bounded(function: Callable[..., Any], *limits: float) -> Callable[..., Any]:
        def evaluate(*args: Any) -> Any:
            if any(abs(x) > limit for x, limit in zip(args, limits, strict=False)):
                raise OverflowError
            value = function(*args)
            if isinstance(value, mp.mpc):
                raise ValueError("not a real number")
            return value

        return evaluate

    def exp(u: Any) -> Any:
        return mp.zero if u < -HUGE else bounded(mp.exp, HUGE)(u)

    def power(base: Any, exponent: Any) -> Any:
        if base > 0 and abs(exponent) > 100:
            return exp(exponent * mp.log(base))
        return bounded(mp.power, math.inf, HUGE)(base, exponent)

    def gammainc(a: Any, x: Any) -> Any:
        if a <= 0 or x < 0:
            raise ValueError("outside the domain")
        if a < 1 / HUGE:
            raise OverflowError
        if x > a:
            return (
                1 - mp.gammainc(a, x, regularized=True)
                if x - a - a * mp.log(x / a) < 3 * mp.dps + 99
                else mp.one
            )
        return mp.gammainc(a, 0, x, regularized=True)

    def betainc(a: Any, b: Any, x: Any) -> Any:
        if min(a, b) <= 0 or not 0 <= x <= 1:
            raise ValueError("outside the domain")
        if x * (a + b) > a:
            return 1 - mp.betainc(b, a, 0, 1 - x, regularized=True)
        return mp.betainc(a, b, 0, x, regularized=True)

    return mp, {
        **{name: bounded(getattr(mp, name), HUGE) for name in (*TRIGONOMETRIC, "gamma")},
        **{name: bounded(getattr(mp, name)) for name in ("log", "sqrt", "atan", "acot", "asinh")},
        "number": mp.mpf,
        "pi": lambda: +mp.pi,
        "sum": lambda *parts: mp.fsum(parts),
        "product": lambda *parts: mp.fprod(parts),
        "negative": lambda u: -u,
        "inverse": lambda u: 1 / u,
        "power": power,
        "exp": exp,
        "erf": lambda u: mp.erf(min(max(u, -1e7), 1e7)),
        "Phi": lambda u: mp.ncdf(mp.mpf(min(max(u, -1e7), 1e7))),
        "beta": bounded(mp.beta, HUGE, HUGE),
        "gammainc": bounded(gammainc, HUGE_SHAPE),
        "betainc": bounded(betainc, HUGE_SHAPE, HUGE_SHAPE),
        "lambertw": bounded(mp.lambertw),
        "lambertwm1": bounded(lambda u: mp.lambertw(u, -1)),
        "besseli": bounded(mp.besseli, HUGE_ORDER, HUGE),
        "besselk": bounded(mp.besselk, HUGE_ORDER, HUGE),
        "ifelse": lambda condition, first, second: first() if condition > 0 else second(),
    }


def as_printed(definition: Definition, x: Any, values: Sequence[Any]) -> Any:
    """The value of the defining equation. The parameters are in the definition's order."""
    names = dict(zip(definition.ranges, values, strict=True))
    return definition.evaluate(_arithmetic()[1], names | {definition.variable: x})


def cdf_of(definition: Definition) -> Cdf | None:
    """None if it would take an integral."""

    def cdf(x: Any, values: Sequence[Any]) -> Any:
        mp, arithmetic = _arithmetic()
        if definition.kind == "Q":
            return _inverted(lambda u: as_printed(definition, u, values), x, mp)
        value = as_printed(definition, x, values)
        if definition.kind == "H":
            return 1 - arithmetic["exp"](-value)
        return value if definition.kind == "F" else 1 - value

    return None if definition.kind in "fh" else cdf


def _inverted(quantile: Callable[[Any], Any], x: Any, mp: Any) -> Any:
    def miss(logit: Any) -> Any:
        return quantile(1 / (1 + mp.exp(-logit))) - x

    low, high = mp.mpf(-mp.dps), mp.mpf(mp.dps)
    if not miss(low) < 0 < miss(high):
        raise OverflowError
    for _ in range(16):
        middle = (low + high) / 2
        low, high = (middle, high) if miss(middle) < 0 else (low, middle)
    return 1 / (1 + mp.exp(-mp.findroot(miss, (low, high), verify=False)))


def settled(
    compute: Callable[..., Any], *arguments: float, digits: Sequence[int] = DIGITS
) -> float | None:
    """`compute(mp, *arguments)` in ever more digits, until two results agree.

    It is NaN if there is no real value, and None if the digits run out.
    """
    with _ONE_AT_A_TIME:
        mp, last, real = _arithmetic()[0], None, False
    for count in digits:
        with _ONE_AT_A_TIME, mp.workdps(count):
            try:
                value = compute(mp, *(mp.mpf(float(x)) for x in arguments))
                value = (
                    math.nan
                    if isinstance(value, mp.mpc)
                    else float(value if value == value else mp.inf)
                )
            except ValueError:
                value = math.nan
            except ZeroDivisionError:
                value = math.inf
            except (OverflowError, mp.NoConvergence):
                return None
        if last is not None and math.isfinite(value) and abs(value - last) <= 1e-13 * abs(value):
            return value
        last, real = value, real or not math.isnan(value)
    return None if real else math.nan


def from_cdf(cdf: Cdf, name: str, x: float, *values: float, room: float = 1.0) -> float | None:
    """ "z", "log_density" or "log_hazard". `room` is the distance to an end of the support."""

    def compute(mp: Any, x: Any, room: Any, *values: Any) -> Any:
        if name == "z":
            return mp.log(-mp.log1p(-cdf(x, values)))
        step = room * mp.mpf(10) ** (-mp.dps // 3)
        density = (cdf(x + step, values) - cdf(x - step, values)) / (2 * step)
        return mp.log(density if name == "log_density" else density / (1 - cdf(x, values)))

    return settled(compute, x, room, *values)

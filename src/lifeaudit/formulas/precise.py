"""A formula in as many digits as it needs, for the few points at which doubles are too few."""

import math
import random
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from typing import Any

from lifeaudit.formulas.definition import Arithmetic, Definition
from lifeaudit.formulas.parser import TRIGONOMETRIC

DIGITS = (40, 90, 200, 450, 1000, 1300)
HUGE = 1e15  # an exponent past which mpmath would take minutes
HUGE_SHAPE, HUGE_ORDER = 1e7, 1e3

# mpmath keeps its precision in the context, and its constants in caches that all contexts share.
_ONE_AT_A_TIME = threading.RLock()
_JOLTS = random.Random()  # seeded for each computation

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
        # A stand-in for what is too small, which differs with the digits so that it never settles.
        return mp.exp(-HUGE - 1e6 * mp.dps) if u < -HUGE else bounded(mp.exp, HUGE)(u)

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


@cache
def _jolted() -> Arithmetic:
    """Return the same arithmetic, with the last digits of each result changed at random.

    A term that rounding would drop then leaves noise, and not the same wrong value at any
    precision: 1 - sin(u) is exactly 0 for every u near enough to pi/2.
    """
    mp, arithmetic = _arithmetic()

    def power(base: Any, exponent: Any) -> Any:
        is_whole = base < 0 and abs(exponent - mp.nint(exponent)) < mp.ldexp(1, 30 - mp.prec)
        return arithmetic["power"](base, mp.nint(exponent) if is_whole else exponent)

    def jolted(function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *arguments: _jolt(function(*arguments))

    exact = ("number", "negative", "ifelse")
    return {
        name: function if name in exact else jolted(function)
        for name, function in {**arithmetic, "power": power}.items()
    }


def _jolt(value: Any) -> Any:
    mp = _arithmetic()[0]
    if isinstance(value, mp.mpc):
        raise ValueError("not a real number")
    return value + mp.ldexp(value * _JOLTS.uniform(-1, 1), 16 - mp.prec)


def as_printed(definition: Definition, x: Any, values: Sequence[Any]) -> Any:
    """The value of the defining equation. The parameters are in the definition's order."""
    names = dict(zip(definition.ranges, values, strict=True))
    return definition.evaluate(_arithmetic()[1], names | {definition.variable: x})


def _with_jolts(definition: Definition, x: Any, values: Sequence[Any]) -> Any:
    names = dict(zip(definition.ranges, values, strict=True))
    return definition.evaluate(_jolted(), names | {definition.variable: x})


def cdf_of(definition: Definition) -> Cdf | None:
    """None if it would take an integral."""

    def cdf(x: Any, values: Sequence[Any]) -> Any:
        mp, arithmetic = _arithmetic()
        if definition.kind == "Q":
            return _jolt(_inverted(lambda u: _with_jolts(definition, u, values), x, mp))
        value = _with_jolts(definition, x, values)
        if definition.kind == "F":
            return value
        survival = arithmetic["exp"](-value) if definition.kind == "H" else value
        is_constant = value in (0, 1)  # only a number in the formula is free of jolts
        return 1 - survival if is_constant else _jolt(1 - _jolt(survival))

    return None if definition.kind in "fh" else cdf


def quantile_of(definition: Definition) -> Cdf | None:
    """Return the quantile as a function of a probability and the parameters, if that is given."""
    return partial(_with_jolts, definition) if definition.kind == "Q" else None


def _inverted(quantile: Callable[[Any], Any], x: Any, mp: Any) -> Any:
    def miss(logit: Any) -> Any:
        return quantile(1 / (1 + mp.exp(-logit))) - x

    low, high = mp.mpf(-2 * mp.dps), mp.mpf(2 * mp.dps)  # as near to 0 and 1 as digits allow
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
    return _settled(compute, arguments, list(digits), infinite=False)


def _settled(
    compute: Callable[..., Any], arguments: Iterable[float], digits: list[int], infinite: bool
) -> float | None:
    """Remove from `digits` those that were too few. `infinite` lets infinities agree."""
    last, real, arguments = math.nan, False, list(map(float, arguments))
    for step, count in enumerate(digits):
        try:
            value = _in_digits(compute, arguments, count)
        except ZeroDivisionError:
            last, real = math.nan, True
            continue
        if value is None:
            return None
        if math.isclose(value, last, rel_tol=1e-13) and (infinite or math.isfinite(value)):
            del digits[: step - 1]
            return value
        last, real = value, real or not math.isnan(value)
    return None if real else math.nan


def _in_digits(compute: Callable[..., Any], arguments: list[float], count: int) -> float | None:
    with _ONE_AT_A_TIME:
        mp = _arithmetic()[0]
        _JOLTS.seed(count)
        with mp.workdps(count):
            try:
                value = compute(mp, *map(mp.mpf, arguments))
            except ValueError:
                return math.nan
            except (OverflowError, mp.NoConvergence):
                return None
            if mp.isnan(value):  # as inf - inf is, after a rounded 0
                raise ZeroDivisionError
            return math.nan if isinstance(value, mp.mpc) else float(value)


def from_cdf(
    cdf: Cdf, name: str, x: float, values: Iterable[Any], room: float, digits: list[int]
) -> float | None:
    """Return "z", "log_density" or "log_hazard". `room` is the distance to an end of the support.

    Precisions that prove too low are removed from `digits`, to save time further out.
    """

    def compute(mp: Any, x: Any, room: Any, *values: Any) -> Any:
        if name == "z":
            return mp.log(-mp.log1p(-cdf(x, values)))
        step = room * mp.mpf(10) ** -min(mp.dps // 3, 30)
        earlier, later = cdf(x - step, values), cdf(x + step, values)
        density = (later - earlier) / (2 * step)
        return mp.log(density if name == "log_density" else density / (1 - (earlier + later) / 2))

    return _settled(compute, (x, room, *values), digits, infinite=True)


def from_quantile(quantile: Cdf, z: float, values: Iterable[Any]) -> float | None:
    """Return the time at which the log cumulative hazard is `z`."""

    def compute(mp: Any, z: Any, *values: Any) -> Any:
        if abs(z) > HUGE or z > math.log(2 * mp.dps):
            raise ZeroDivisionError  # more digits are needed to tell the probability from 1
        return quantile(-mp.expm1(-mp.exp(z)), values)

    return _settled(compute, (z, *values), list(DIGITS), infinite=True)

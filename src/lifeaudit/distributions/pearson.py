"""Pearson's system: the densities that solve f′/f = (a + x)/(b₀ + b₁x + b₂x²)."""

import math
from typing import NamedTuple

from lifeaudit.distributions.law import Distribution, distribution
from lifeaudit.errors import InputError

# Nearer than this to the border between two types, their shapes are too large to keep any digits,
# and the type on the border is taken.
BORDER = 1e-10
_BELOW = "; -inf < x < location; -inf < location < inf"
# The types whose support has one end, as their mirror images about `location`.
_MIRRORED = {
    "pearson-iii": f"S = gammainc(shape, (location - x)/scale){_BELOW}",
    "pearson-v": f"F = gammainc(shape, scale/(location - x)){_BELOW}",
    "pearson-vi": f"F = betainc(b, a, scale/(scale + location - x)){_BELOW}",
}


class _Equation(NamedTuple):
    """f′/f = (a0 + a1 y)/(b0 + b1 y + b2 y²), where y = x − origin. The uniform has a1 = 0."""

    a0: float
    a1: float
    b0: float
    b1: float
    b2: float
    origin: float = 0.0

    def numerator(self, y: float) -> float:
        return self.a0 + self.a1 * y


def pearson(a: float, b0: float, b1: float, b2: float) -> Distribution:
    """The member of Pearson's system whose density solves f′/f = (a + x)/(b0 + b1 x + b2 x²).

    Parameters
    ----------
    a, b0, b1, b2 : float
        The mode or antimode is at −a. If there is a solution between two real roots of the
        denominator, that one is taken.

    Returns
    -------
    Distribution
        Its `model` names the type.

    Raises
    ------
    InputError
        If no solution has a finite integral.

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.pearson(-4, 0, -2, 0)
    distribution('pearson-iii', shape=3, scale=2, location=0)
    """
    if not all(map(math.isfinite, (a, b0, b1, b2))):
        raise InputError("the coefficients of Pearson's equation must be finite numbers")
    try:
        return _solution(_Equation(a, 1.0, b0, b1, b2))
    except (InputError, ZeroDivisionError):
        raise InputError(
            f"no density solves Pearson's equation with a = {a:g}, b0 = {b0:g}, b1 = {b1:g} and "
            f"b2 = {b2:g}"
        ) from None


def pearson_of_moments(mean: float, sd: float, skewness: float, kurtosis: float) -> Distribution:
    """The one member of Pearson's system that has these four moments.

    Parameters
    ----------
    mean, sd, skewness : float
    kurtosis : float
        That of the normal distribution is 3. It must exceed skewness² + 1.

    Returns
    -------
    Distribution

    Examples
    --------
    >>> import lifeaudit as la
    >>> la.pearson_of_moments(0, 1, 0.5, 5).model
    'pearson-iv'
    """
    squared = skewness**2
    if not (math.isfinite(mean) and 0 < sd < math.inf and squared + 1 < kurtosis < math.inf):
        raise InputError("the moments must be finite, with sd > 0 and kurtosis > skewness² + 1")
    odd = sd * skewness * (kurtosis + 3)
    return _solution(
        _Equation(
            a0=-odd,
            a1=18 + 12 * squared - 10 * kurtosis,
            b0=sd**2 * (4 * kurtosis - 3 * squared),
            b1=odd,
            b2=2 * kurtosis - 3 * squared - 6,
            origin=mean,
        )
    )


def _solution(equation: _Equation) -> Distribution:
    """Solve the equation by partial fractions. The roots of its denominator set the type."""
    _, a1, b0, b1, b2, origin = equation
    if abs(b2) <= BORDER * abs(a1):
        return _of_linear(equation)
    centre, discriminant = -b1 / (2 * b2), b1**2 - 4 * b0 * b2
    tilt, location = equation.numerator(centre) / b2, origin + centre
    if abs(discriminant) <= BORDER * min((tilt * b2) ** 2, b1**2):
        return _one_sided("pearson-v", tilt, location, shape=-a1 / b2 - 1)
    if discriminant > 0:
        return _of_real_roots(equation, math.sqrt(discriminant))
    scale = math.sqrt(-discriminant) / (2 * abs(b2))
    return distribution(
        "pearson-iv", m=-a1 / (2 * b2), nu=-tilt / scale, location=location, scale=scale
    )


def _of_linear(equation: _Equation) -> Distribution:
    """Solve it for b2 = 0, which gives type III, or the normal distribution if b1 is 0 too."""
    a0, a1, b0, b1, _, origin = equation
    variance = -b0 / a1
    if (b1 / a1) ** 2 <= BORDER * variance:
        return distribution("normal", mu=origin - a0 / a1, sigma=math.sqrt(variance))
    root = -b0 / b1
    shape = 1 + equation.numerator(root) / b1
    return _one_sided("pearson-iii", -b1 / a1, origin + root, shape=shape)


def _of_real_roots(equation: _Equation, root_of_discriminant: float) -> Distribution:
    """Solve it as a power of the distance from each root: type I between them, or VI outside."""
    _, _, b0, b1, b2, origin = equation
    half_sum = -(b1 + math.copysign(root_of_discriminant, b1)) / 2  # so that nothing cancels
    low, high = sorted((half_sum / b2, b0 / half_sum))
    width = high - low
    # Each is 1 more than the power at its root, and so positive if the density has an area there.
    at_low = 1 - equation.numerator(low) / (b2 * width)
    at_high = 1 + equation.numerator(high) / (b2 * width)
    if at_low > 0 and at_high > 0:
        return distribution(
            "pearson-i", a=at_low, b=at_high, lower=origin + low, upper=origin + high
        )
    tail = 1 - at_low - at_high
    if at_high > 0:
        return _one_sided("pearson-vi", width, origin + high, a=at_high, b=tail)
    return _one_sided("pearson-vi", -width, origin + low, a=at_low, b=tail)


def _one_sided(model: str, scale: float, location: float, **shapes: float) -> Distribution:
    """Give a type that lies above `location`, or below it if the scale is negative."""
    model = model if scale > 0 else _MIRRORED[model]
    return distribution(model, **shapes, scale=abs(scale), location=location + 0.0)  # and not -0.0

"""How many digits a number gets in a table."""

import math

from lifeaudit.render import text

# Outside these powers of ten, the zeros that place a number would outnumber its digits.
SMALLEST_PLAIN, LARGEST_PLAIN = -4, 5
MOST_DIGITS = 10  # an error that is smaller still is only rounding
FEWEST_DIGITS = 2  # of a number that would otherwise show as 0


def power_of(value: float) -> int:
    """Give the power of ten of a number's first digit: -2 for 0.034."""
    return math.floor(math.log10(abs(value)))


def significant(value: float, digits: int, zeros: bool = True) -> str:
    """Write so many significant digits, and all that stand before the point of a plain number.

    With three, 0.5 is "0.500", 12345.6 is "12346" and 1.2e-13 is "1.20e−13".
    """
    if not math.isfinite(value) or value == 0:
        return text.number(value)
    power = power_of(float(f"{value:.{digits}g}"))
    if digits <= power + 1 and power <= LARGEST_PLAIN:
        return text.number(value, decimals=0)
    if power > LARGEST_PLAIN:
        return _scientific(value, digits) if zeros else text.number(value, None, digits)
    if power < SMALLEST_PLAIN and zeros:
        return _scientific(value, digits)
    return text.number(value, None, digits, zeros)


def _scientific(value: float, digits: int) -> str:
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    return f"{mantissa}e{int(power)}".replace("-", "−")


def fixed(value: float, decimals: int) -> str:
    """Write so many decimals, unless they would show a number as 0 that is not."""
    if value and math.isfinite(value) and round(value, decimals) == 0:
        return significant(value, FEWEST_DIGITS)
    return text.number(value, decimals)


def as_far_as(value: float, error: float, error_digits: int) -> str:
    """Write a value to the last place of its standard error, which shows `error_digits` digits.

    With two, 1.23456 ± 0.0312 is "1.235". A value far below its error keeps one digit fewer.
    """
    if not math.isfinite(value):
        return text.number(value)
    last_place = power_of(float(f"{error:.{error_digits}g}")) - error_digits + 1
    if value == 0:
        return text.number(0.0, decimals=min(max(-last_place, 0), MOST_DIGITS))
    digits = power_of(value) - last_place + 1
    is_plain = SMALLEST_PLAIN <= power_of(value) <= LARGEST_PLAIN
    if is_plain and error_digits - 1 <= digits <= MOST_DIGITS:
        return text.number(value, decimals=max(-last_place, 0))
    return significant(value, min(max(digits, error_digits - 1, 1), MOST_DIGITS))

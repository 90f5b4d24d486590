"""What the library raises and warns."""

from contextlib import suppress


class InputError(ValueError):
    """The caller's data, file or options cannot be used; the message says why.

    Examples
    --------
    >>> import lifeaudit as la
    >>> try:
    ...     la.Sample([3, -1])
    ... except la.InputError as error:
    ...     print(error)
    time[1] is -1; it must be a finite number, 0 or more
    """


class NegativeDataError(InputError):
    """The data have negative values and the model has none. In a comparison, the rest go on."""


class AccuracyWarning(UserWarning):
    """A numerical result missed the tolerance that was asked for.

    Examples
    --------
    >>> import lifeaudit as la
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", la.AccuracyWarning)  # a miss now stops the program
    ...     round(float(la.renewal_function(la.distribution("exponential", scale=2), 6)), 4)
    3.0
    """


class DataWarning(UserWarning):
    """The data were read, but may not mean what they were taken to mean.

    Examples
    --------
    >>> import warnings
    >>> import lifeaudit as la
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", la.DataWarning)  # a doubt now stops the program
    ...     la.read("data/ball_bearings.csv").n
    23
    """


class FormulaWarning(UserWarning):
    """A formula has a meaning, but probably not the one that was meant.

    Examples
    --------
    >>> import warnings
    >>> import lifeaudit as la
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", la.FormulaWarning)
    ...     life = la.distribution("F = 1 - E^(-a*x)", E=2, a=1)
    >>> print(caught[0].message)
    E is a parameter here, and not Euler's number. For that, write exp(…).
    """


def require_probability(value: float, name: str) -> None:
    if not 0 < value < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {value}")


def share_failed(share: float | str, name: str = "a quantile") -> float:
    """Read the share of a quantile: 0.1, "10%" and "B10" all give 0.1."""
    if not isinstance(share, str):
        require_probability(share, "the share failed")
        return share
    is_percent = share.lower().startswith("b") or share.endswith("%")
    with suppress(ValueError):
        value = float(share.lstrip("bB").rstrip("%")) / (100 if is_percent else 1)
        if 0 < value < 1:
            return value
    raise InputError(
        f"{name} takes a share between 0 and 1, written as 0.1, 10% or B10; not {share!r}"
    )

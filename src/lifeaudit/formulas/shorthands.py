"""Functions of the grammar that are written in terms of the others, once for every arithmetic."""

from collections.abc import Callable, Mapping
from typing import Any

# An arithmetic: a function for each kind of tree, "number" and "pi" among them.
Arithmetic = Mapping[str, Callable[..., Any]]


def _minus(arithmetic: Arithmetic, first: Any, second: Any) -> Any:
    return arithmetic["sum"](first, arithmetic["negative"](second))


def _one(arithmetic: Arithmetic) -> Any:
    return arithmetic["number"]("1")


def _abs(arithmetic: Arithmetic, value: Any) -> Any:
    return arithmetic["ifelse"](value, lambda: value, lambda: arithmetic["negative"](value))


def _max(arithmetic: Arithmetic, first: Any, second: Any) -> Any:
    return arithmetic["ifelse"](_minus(arithmetic, first, second), lambda: first, lambda: second)


def _min(arithmetic: Arithmetic, first: Any, second: Any) -> Any:
    return arithmetic["ifelse"](_minus(arithmetic, first, second), lambda: second, lambda: first)


def _expm1(arithmetic: Arithmetic, value: Any) -> Any:
    return _minus(arithmetic, arithmetic["exp"](value), _one(arithmetic))


def _log1p(arithmetic: Arithmetic, value: Any) -> Any:
    return arithmetic["log"](arithmetic["sum"](_one(arithmetic), value))


def _erfc(arithmetic: Arithmetic, value: Any) -> Any:
    return _minus(arithmetic, _one(arithmetic), arithmetic["erf"](value))


def _gammaincc(arithmetic: Arithmetic, shape: Any, value: Any) -> Any:
    return _minus(arithmetic, _one(arithmetic), arithmetic["gammainc"](shape, value))


# The subtractions lose nothing: every formula is rewritten so that it keeps its digits.
SHORTHANDS: dict[str, Callable[..., Any]] = {
    "abs": _abs,
    "max": _max,
    "min": _min,
    "expm1": _expm1,
    "log1p": _log1p,
    "erfc": _erfc,
    "gammaincc": _gammaincc,
}


def apply_function(arithmetic: Arithmetic, name: str, *arguments: Any) -> Any:
    """Apply an arithmetic's own function of this name, or else the shorthand's definition."""
    if name in arithmetic:
        return arithmetic[name](*arguments)
    return SHORTHANDS[name](arithmetic, *arguments)

"""Checking the arrays that a Sample is made from."""

import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.arrays import Array
from lifeaudit.errors import DataWarning, InputError
from lifeaudit.samples.categories import as_factor, indicators


def as_column(values: ArrayLike, name: str, length: int | None = None) -> Array:
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked values; leave those rows out")
    if getattr(getattr(values, "dtype", None), "kind", None) in ("m", "M"):
        raise InputError(f"{name} holds dates or durations; give numbers, in a unit of your choice")
    try:
        column = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from None
    if column.ndim != 1:
        raise InputError(f"{name} must be one column of numbers, not of shape {column.shape}")
    if length is not None and len(column) != length:
        raise InputError(f"{name} has {len(column)} values for {length} lifetimes")
    return column


def require(valid: Array, values: Array, name: str, expected: str) -> None:
    if not valid.all():
        index = int(np.argmin(valid))
        raise InputError(f"{name}[{index}] is {values[index]:g}; it must be {expected}")


def entry_ages(entry: ArrayLike, lower: Array, upper: Array) -> Array:
    ages = as_column(entry, "entry", len(lower))
    require(np.isfinite(ages) & (ages >= 0), ages, "entry", "a finite number, 0 or more")
    left_censored = (lower == 0) & np.isfinite(upper)
    in_time = ((ages <= lower) | left_censored) & ((ages < upper) | (ages == 0))
    require(in_time, ages, "entry", "before the unit's failure, and not after it was last seen")
    return ages


def encode(
    covariates: Mapping[str, Any] | None, length: int
) -> tuple[dict[str, Array], dict[str, tuple[str, ...]]]:
    """Give the covariates as columns of numbers, and the levels of those that are categories."""
    columns, categories = {}, {}
    for key, values in ({} if covariates is None else covariates).items():
        name = str(key)
        if factor := as_factor(name, values):
            categories[name] = factor.levels
            for label, is_level in indicators(name, *factor).items():
                columns[label] = as_column(is_level, name, length)
        else:
            columns[name] = as_column(np.asarray(values), name, length)
            require(np.isfinite(columns[name]), columns[name], name, "a finite number")
    return columns, categories


def spelling_doubts(name: str, labels: Iterable[str]) -> list[str]:
    spellings = defaultdict(list)
    for label in dict.fromkeys(labels):
        plain = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        spellings[" ".join(plain.split())].append(repr(label[:40]))
    return [
        f"In {name!r}, {', '.join(alike)} differ only in case, spacing or a full stop, and are "
        "read as different. Spell them alike if they are one."
        for alike in spellings.values()
        if len(alike) > 1
    ][:1]


def warn_of_spellings(covariates: Mapping[str, ArrayLike] | None) -> None:
    for name, values in ({} if covariates is None else covariates).items():
        if (raw := np.asarray(values)).dtype.kind in "OUT":
            for doubt in spelling_doubts(str(name), (x for x in raw.flat if isinstance(x, str))):
                warnings.warn(doubt, DataWarning, stacklevel=3)

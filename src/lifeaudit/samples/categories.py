"""Covariates that are categories: an indicator stands for each level but the first."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError

MAX_CATEGORIES = 100
Categories = Mapping[str, tuple[str, ...]]  # each covariate's levels, the reference first


class Factor(NamedTuple):
    """Levels in their order, and each row's index among them: b, a, b is (a, b) and 1, 0, 1."""

    levels: tuple[str, ...]
    codes: Array


def level_name(level: Any) -> str:
    """Give a level as text, in which 2 and 2.0 are both "2"."""
    return str(level).removesuffix(".0") if isinstance(level, float | np.floating) else str(level)


def as_factor(name: str, values: Any) -> Factor | None:
    """Give the levels that occur in text or in a pandas Categorical; or None for numbers."""
    if getattr(getattr(values, "dtype", None), "name", "") == "category":
        categorical = getattr(values, "cat", values)
        levels = tuple(map(level_name, categorical.categories))
        values = Factor(levels, np.asarray(categorical.codes))
    elif not isinstance(values, Factor):
        raw = np.asarray(values)
        if raw.dtype == object and any(isinstance(value, str) for value in raw.flat):
            if not all(isinstance(value, str) for value in raw.flat):
                raise InputError(f"covariate {name!r} mixes text with numbers or missing values")
            raw = raw.astype(str)
        if raw.dtype.kind not in "UT":
            return None
        labels, codes = np.unique(raw, return_inverse=True)
        values = Factor(tuple(labels.tolist()), codes)

    if (values.codes < 0).any():
        raise InputError(f"{name}[{np.argmin(values.codes)}] is missing; leave that row out")
    occurs = np.bincount(values.codes.ravel(), minlength=len(values.levels)) > 0
    if not 2 <= occurs.sum() <= MAX_CATEGORIES:
        raise InputError(
            f"covariate {name!r} has {occurs.sum()} categories; it needs 2 to {MAX_CATEGORIES}"
        )
    levels = tuple(values.levels[index] for index in np.flatnonzero(occurs))
    return Factor(levels, (np.cumsum(occurs) - 1)[values.codes])


def indicators(name: str, levels: tuple[str, ...], codes: Any) -> dict[str, Any]:
    """Compare codes with each level but the first: ("a", "b") and 1 give {"name=b": True}."""
    return {f"{name}={level}": codes == code for code, level in enumerate(levels) if code}


def with_indicators(given: Mapping[str, Any] | None, categories: Categories) -> dict[str, Any]:
    """Put indicators in place of each level that is given by its name, as in {"rig": "b"}."""
    values = dict(given or {})
    for name in [name for name in values if name in categories]:
        level, levels = level_name(values.pop(name)), categories[name]
        if level not in levels:
            raise InputError(f"{name} has no level {level!r}; it has {', '.join(levels)}")
        own = indicators(name, levels, levels.index(level))
        if own.keys() & values.keys():
            raise InputError(f"give either the level of {name} or its indicators, and not both")
        values |= own
    return values

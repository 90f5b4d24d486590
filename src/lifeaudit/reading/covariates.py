"""A column to regress on, as numbers or as categories."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.reading import events, numbers
from lifeaudit.reading.column import Column
from lifeaudit.samples.categories import Factor, level_name

_OPEN_CLASS = re.compile(r"[<>≤≥].*\d|.*\d ?\+")  # such as <=20 and 3+


class Covariate(NamedTuple):
    """A column's values, and the rows that have none."""

    values: Array | Factor
    missing: Array

    def of_rows(self, rows: Array | slice) -> Array | Factor:
        """Give the values of some rows."""
        if isinstance(self.values, Factor):
            return self.values._replace(codes=self.values.codes[rows])
        return self.values[rows]


def read_covariate(column: Column, is_factor: bool) -> Covariate:
    """Read a column as numbers if most cells are, unless something shows them to be categories."""
    declared = column.grid.categories.get(column.name)
    has_open_class = column.is_few_valued and any(map(_OPEN_CLASS.fullmatch, column.labels))
    if column.is_numeric and not (is_factor or has_open_class or declared):
        try:
            return Covariate(column.read()[0], column.missing)
        except InputError as error:
            if column.typed or not column.is_few_valued:
                raise
            raise InputError(f"{error}. For categories, give --factor {column.argument}") from None

    column.forbid(column.for_each_row(numbers.is_error), "is not a category")
    labels, codes = column.levels
    names = labels.tolist() if declared else _category_names(labels.tolist())
    levels = declared or sorted(set(names) - {""})
    if not declared and all(map(_is_plain_number, filter(None, names))):
        with suppress(InputError):  # codes such as 1.2.1 stay text
            values = np.empty(len(labels))
            values[codes] = column.read()[0]
            names = ["" if np.isnan(value) else level_name(value) for value in values.tolist()]
            levels = sorted(set(names) - {""}, key=float)
    place = {level: index for index, level in enumerate(levels)}
    codes = np.array([place.get(name, -1) for name in names])[codes]
    return Covariate(Factor(tuple(levels), codes), codes < 0)


def _category_names(labels: list[str]) -> list[str]:
    """Blank the labels that mean a missing value. "None" is a category, as is "-" beside "+"."""
    blanks = events.BLANK | {"*"}
    if "+" in labels:
        blanks -= {"-", "–"}
    return ["" if label.lower() in blanks else label for label in labels]


def _is_plain_number(label: str) -> bool:
    return numbers.looks_numeric(label) and not _OPEN_CLASS.fullmatch(label)

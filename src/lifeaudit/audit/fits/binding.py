"""Matching the symbols that a row prints with the parameters of its model."""

import re
from contextlib import suppress
from itertools import permutations
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.criteria import PRINTED_LIKELIHOODS
from lifeaudit.audit.fits.rows import LOWER, OF_A_PARAMETER, UPPER, PaperRow
from lifeaudit.audit.fits.symbols import INTERCEPT, factor_of, meanings_of, resolve
from lifeaudit.audit.point_likelihoods import log_likelihoods
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.audit.record import ERROR_OF, Symbol
from lifeaudit.distributions.family import Role
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.fitting import COX
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.symbols import bare
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR, UNNAMED, Number

MAX_ORDERED = 7  # estimates without symbols whose orders are all tried
_PREFIXES = {ESTIMATE: "", STANDARD_ERROR: ERROR_OF, LOWER: "lower_", UPPER: "upper_"}


class Limit(NamedTuple):
    """Which confidence limit of which symbol a column holds."""

    symbol: str
    side: int  # -1 for the lower one, and 1 for the upper
    level: float | None


class Bound(NamedTuple):
    """A row's numbers by column, in their printed order, and what each symbol among them means."""

    numbers: dict[str, Number]
    symbols: dict[str, Symbol]
    other_meanings: dict[str, Symbol]  # of the symbols that have two
    limits: dict[str, Limit]
    loose: list[str]  # the columns whose symbols match no parameter
    notes: list[str]

    @property
    def printed(self) -> dict[str, Printed]:
        """The estimates, errors and statistics that can be compared with a fit, by column."""
        return {
            column: as_printed(number)
            for column, number in self.numbers.items()
            if column not in self.loose and column not in self.limits
        }


class _Naming(NamedTuple):
    """New symbols for some of a row's estimates, and what to tell the user about them."""

    symbols: dict[str, str]
    notes: list[str]


def as_printed(number: Number) -> Printed:
    """Give a number of a table of fits the tolerance of a criterion, or else of an estimate."""
    is_criterion = number.quantity in PRINTED_LIKELIHOODS
    return Printed(number.printed, Precision.CRITERION if is_criterion else Precision.ESTIMATE)


def parameter_names(model: str, sample: Sample | None) -> list[str]:
    """List the parameters of a model as it is fitted to a sample, which may have covariates."""
    covariates = list(sample.covariates) if sample else []
    if model == COX:
        return covariates
    family = find_family(model)
    if not covariates:
        return list(family.names)
    shapes = [parameter.name for parameter in family.parameters if parameter.role is not Role.SCALE]
    has_intercept = family.index(Role.SCALE) is not None
    return [INTERCEPT, *covariates, *shapes] if has_intercept else [*covariates, *shapes]


def threshold_of(model: str) -> str | None:
    """Name the parameter of a model that is set by the first failure, if it has one."""
    with suppress(InputError):
        family = find_family(model)
        index = family.index(Role.THRESHOLD)
        return None if index is None else family.names[index]
    return None


def bind(row: PaperRow, sample: Sample | None) -> Bound:
    """Give each number of a row its column, and each symbol its parameter."""
    names = parameter_names(row.model, sample) if row.model else []
    naming = _naming(row, names, sample) if names else _Naming({}, [])
    symbol_of = {
        number.parameter: naming.symbols.get(number.parameter, number.parameter)
        for number in row.numbers
        if number.quantity in OF_A_PARAMETER
    }
    meanings = {
        symbol: [row.symbols[symbol]]
        if symbol in row.symbols
        else meanings_of(symbol, row.model, names)
        for symbol in symbol_of.values()
    }
    meanings, notes = _with_our_baselines(row, meanings, names)
    bound = Bound({}, {}, {}, {}, [], naming.notes + notes)
    for symbol, (usual, *others) in ((symbol, own) for symbol, own in meanings.items() if own):
        bound.symbols[symbol] = usual
        if others:
            bound.other_meanings[symbol] = others[0]
    for number in row.numbers:
        if number.quantity not in OF_A_PARAMETER:
            bound.numbers[number.quantity] = number
            continue
        symbol = symbol_of[number.parameter]
        column = _PREFIXES[number.quantity] + symbol
        if column in bound.numbers and number.level:  # the same limit at another level
            column += f" at {100 * number.level:g}%"
        bound.numbers[column] = number
        if symbol not in bound.symbols:
            bound.loose.append(column)
        elif number.quantity in (LOWER, UPPER):
            bound.limits[column] = Limit(
                symbol, -1 if number.quantity == LOWER else 1, number.level
            )
    return bound


def _with_our_baselines(
    row: PaperRow, meanings: dict[str, list[Symbol]], names: list[str]
) -> tuple[dict[str, list[Symbol]], list[str]]:
    """Take the meaning from the coefficients that depend on a factor's baseline, if that differs.

    It shows in a printed level that we have no coefficient for.
    """
    unmatched = (symbol for symbol, own in meanings.items() if not own)
    factors = sorted({factor for symbol in unmatched if (factor := factor_of(symbol, names))})
    if not factors:
        return meanings, []

    def is_unaffected(symbol: Symbol) -> bool:
        name = symbol.parameter
        if "=" in name:
            return name.partition("=")[0] not in factors
        return name != INTERCEPT and INTERCEPT in names  # without one, any parameter may move

    kept = {symbol: own if all(map(is_unaffected, own)) else [] for symbol, own in meanings.items()}
    note = (
        f"{row.name}: its baseline level of {listed(factors)} is not ours, which is the first in "
        "alphabetical order, so the coefficients that depend on it are not checked."
    )
    return kept, [note]


def _naming(row: PaperRow, names: list[str], sample: Sample | None) -> _Naming:
    """Find symbols for estimates that have none or a strange one, from the label or the data."""
    estimates = [number for number in row.numbers if number.quantity == ESTIMATE]
    from_label = _from_label(row.label, estimates, names)
    if from_label is not None:
        return _Naming(from_label, [])
    unnamed = [number for number in estimates if number.parameter.startswith(UNNAMED)]
    if not unnamed:
        return _Naming({}, [])
    known = dict(row.fixed)
    for number in estimates:
        if meaning := resolve(number.parameter, names):
            known.setdefault(meaning.parameter, meaning.ours(as_printed(number).value))
    free = [name for name in names if name not in known]
    threshold = threshold_of(row.model)
    if threshold in free and len(free) == len(unnamed) + 1:  # papers seldom print it
        free.remove(threshold)
    if len(free) == len(unnamed) == 1:
        return _Naming({unnamed[0].parameter: free[0]}, [])
    if len(free) == len(unnamed) <= MAX_ORDERED and sample and row.model != COX:
        return _by_likelihood(row, unnamed, free, known, sample)
    example = f"{row.label.partition('(')[0]}({', '.join(names)})"
    note = (
        f"{row.name}: it is not known which parameter each of its {len(unnamed)} estimates is, "
        f"so they are not checked. Give their order in its label, as in {example}."
    )
    return _Naming({}, [note])


def _from_label(label: str, estimates: list[Number], names: list[str]) -> dict[str, str] | None:
    """Name the estimates that match no parameter after a label such as KwW(a, b, λ, c).

    A header may serve several models, and have the symbols of only the first.
    """
    bracketed = re.search(r"\((.*)\)\W*$", label)
    symbols = re.split(r"[,;]", bracketed[1]) if bracketed and "=" not in label else []
    if len(symbols) != len(estimates) or not all(resolve(symbol, names) for symbol in symbols):
        return None
    meanings = {number.parameter: resolve(number.parameter, names) for number in estimates}
    spare = [bare(symbol) for symbol in symbols if resolve(symbol, names) not in meanings.values()]
    strange = [symbol for symbol, meaning in meanings.items() if meaning is None]
    return dict(zip(strange, spare, strict=True)) if len(spare) == len(strange) else None


def _by_likelihood(
    row: PaperRow, unnamed: list[Number], free: list[str], known: dict[str, float], sample: Sample
) -> _Naming:
    """Match bare estimates with the `free` parameters in the order that fits the data best."""
    orders = np.array(list(permutations(range(len(free)))))
    values = np.array([as_printed(number).value for number in unnamed])
    points = {name: np.asarray(value) for name, value in known.items()}
    points |= {name: values[orders[:, index]] for index, name in enumerate(free)}
    if threshold := threshold_of(row.model):
        points.setdefault(threshold, sample.upper.min())
        if np.ptp(sample.upper):
            sample = without_first(sample)
    best = orders[np.argmax(log_likelihoods(find_family(row.model), sample, points))]
    symbols = {unnamed[index].parameter: name for index, name in zip(best, free, strict=True)}
    order = ", ".join(symbols[number.parameter] for number in unnamed)
    note = (
        f"{row.name}: its estimates have no symbols, and are taken as {order}, the order "
        "that fits the data best."
    )
    return _Naming(symbols, [note])


def without_first(sample: Sample) -> Sample:
    """Leave out the smallest observation, and any that are tied with it."""
    return sample.select(sample.upper > sample.upper.min())

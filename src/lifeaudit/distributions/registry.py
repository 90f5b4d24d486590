"""From a model's name or formula to its family."""

import difflib
import re
import unicodedata
import warnings
from collections import UserDict
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from lifeaudit.distributions import catalogue
from lifeaudit.distributions.compose import TRANSFORMS, Generator, compose, scaled, t_x
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.formula_family import from_entry, from_text
from lifeaudit.distributions.pearson_iv import PEARSON_IV
from lifeaudit.errors import FormulaWarning, InputError
from lifeaudit.formulas.definition import define, interpreted, with_reading

SCIPY, SCALED = "scipy.", "scaled"
MAX_GENERATORS = 8


class _Families(UserDict[str, Any]):
    """Each is built from its entry when it is first asked for. An entry may be a `Family` too."""

    generators = False

    def __getitem__(self, name: str) -> Family:
        if isinstance(entry := self.data[name], catalogue.Entry):  # read once, for other threads
            self.data[name] = from_entry(name, entry, self.generators)
        return self.data[name]


class _Generators(_Families):
    generators = True


BASELINES = _Families(catalogue.BASELINES | {PEARSON_IV.name: PEARSON_IV})
GENERATORS = _Generators(catalogue.GENERATORS)


def _letters(name: str) -> str:
    """Drop a name's case, accents, spaces and dashes, and spell it as we do."""
    letters = re.sub(r"[\s_\u0301\u2010-\u2015\u2212-]", "", unicodedata.normalize("NFD", name))
    return letters.lower().replace("generalised", "generalized")


_BY_LETTERS = {
    _letters(other): name
    for name in BASELINES
    for other in (name, *catalogue.OTHER_NAMES.get(name, ()))
}


def find_family(model: Any) -> Family:
    """For a name such as `odd-burr:rayleigh`, a formula, or a scipy.stats distribution."""
    family = find_without_cautions(model)
    for caution in family.cautions if isinstance(model, str) else ():
        warnings.warn(caution, FormulaWarning, stacklevel=1)  # from one place, so it is said once
    return family


def find_without_cautions(model: Any) -> Family:
    """As `find_family`, without warning of a formula that may not mean what was meant."""
    if isinstance(model, Family):
        return model
    if not isinstance(model, str):
        from lifeaudit.distributions.scipy_family import from_scipy  # scipy.stats is slow to import

        return from_scipy(model)
    return _of_name_or_formula(model)


@lru_cache(256)
def _of_name_or_formula(model: str) -> Family:
    *generators, baseline = model_parts(model)
    if len(generators) > MAX_GENERATORS:
        raise InputError(f"a model has at most {MAX_GENERATORS} generators")
    return _composed(
        *(x.strip() if "=" in x else x.strip().lower() for x in (*generators, baseline))
    )


def model_parts(model: str) -> list[str]:
    r"""The generators and the baseline. The colons of \:, := and \label{eq:1} part nothing."""
    model = re.sub("(?i)scipy:", SCIPY, model)
    parts, depth, start = [], 0, 0
    for mark in re.finditer(r"\\:|:=|[][(){}:]", model):
        if mark.group() in "([{":
            depth += 1
        elif mark.group() in ")]}":
            depth -= 1
        elif mark.group() == ":" and depth <= 0:
            parts.append(model[start : mark.start()])
            start = mark.end()
    return [*parts, model[start:]]


@lru_cache(256)
def _composed(head: str, *rest: str) -> Family:
    if not rest:
        return _baseline(head)
    if head == SCALED:
        return scaled(_composed(*rest))
    return compose(find_generator(head), _composed(*rest))


def _baseline(name: str) -> Family:
    if "=" in name:
        return _typed(name)
    if name.startswith(SCIPY):
        from lifeaudit.distributions.scipy_family import by_name

        return by_name(name.removeprefix(SCIPY))
    if bare_generator(name):
        raise InputError(f"{name} is a generator and needs a baseline, as in {name}:weibull")
    if set(name) & set("()^*/\\"):
        raise InputError("a formula says what it defines, as in F = 1 - exp(-λ*x)")
    return _look_up(name if name in BASELINES else catalogue_name(name) or name, BASELINES, "model")


def catalogue_name(name: str) -> str | None:
    """Give our name for a model that is named otherwise: Fisk, Log-logistic or Topp–Leone."""
    return _BY_LETTERS.get(_letters(name))


def _typed(text: str) -> Family:
    """A formula that is no distribution as it stands may be one as a paper's notation.

    F(y) = (1 - exp(-y))^t is none in t, and is one in y.
    """
    definition = define(text)
    try:
        return from_text(text)
    except InputError as error:
        if definition.reading:
            raise InputError(with_reading(str(error), definition.reading)) from None
        if not definition.cautions:
            raise
        refusal = InputError(" ".join([f"{error}.", *definition.cautions]))
    try:
        other = interpreted(text)
        family = from_text(other.reading)
    except InputError:
        raise refusal from None
    assert family.definition
    read = replace(family.definition, reading=other.reading, cautions=other.cautions)
    return replace(family, name=text, definition=read)


def bare_generator(name: str) -> str | None:
    """The catalogue's key, if `name` is a generator and no baseline."""
    key = name.replace("_", "-")
    return key if key in GENERATORS and key not in BASELINES else None


def find_generator(name: str) -> Generator:
    for transform in TRANSFORMS:
        if name.startswith(f"{transform}-"):
            return t_x(transform, _composed(name.removeprefix(f"{transform}-")))
    family = _look_up(name, GENERATORS, "generator")
    return Generator(family.name, family)


def _look_up(name: str, known: Mapping[str, Family], noun: str) -> Family:
    if (key := name.replace("_", "-").replace("é", "e")) in known:
        return known[key]
    close = difflib.get_close_matches(name[:80], list(known), n=1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(f"unknown {noun} {name[:80]!r}: {hint}`lifeaudit models` lists them all")

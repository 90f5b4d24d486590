"""Model names, and the families that they stand for."""

import difflib
from functools import cache
from importlib import import_module
from typing import Any

from lifeaudit.distributions.compose import compose
from lifeaudit.distributions.family import Family
from lifeaudit.distributions.generators import odds
from lifeaudit.errors import InputError


def _load(package: str, *modules: str) -> dict[str, Family]:
    """Each module holds its family under its own name, in capitals."""
    prefix = f"lifeaudit.distributions.{package}"
    families = (getattr(import_module(f"{prefix}.{name}"), name.upper()) for name in modules)
    return {family.name: family for family in families}


BASELINES = _load(
    "baselines",
    "exponential",
    "weibull",
    "weibull3",
    "gamma",
    "lognormal",
    "loglogistic",
    "rayleigh",
    "pareto",
    "burr12",
    "ied",
    "gied",
    "generalized_exponential",
    "chen",
    "nadarajah_haghighi",
    "exponential_poisson",
)
GENERATORS = _load(
    "generators",
    "odd_burr",
    "exponentiated",
    "marshall_olkin",
    "beta",
    "kumaraswamy",
)
SCIPY = "scipy."


def find_family(model: Any) -> Family:
    """The family for a name such as `odd-burr:rayleigh`, or for a scipy.stats distribution."""
    if isinstance(model, Family):
        return model
    if isinstance(model, str):
        return _parse(model.strip().lower().replace("scipy:", SCIPY))
    from lifeaudit.distributions.scipy_family import from_scipy  # scipy.stats is slow to import

    return from_scipy(model)


@cache
def _parse(name: str) -> Family:
    head, composed, rest = name.partition(":")
    if composed:
        return compose(_generator(head), _parse(rest))
    if name.startswith(SCIPY):
        from lifeaudit.distributions.scipy_family import by_name

        return by_name(name.removeprefix(SCIPY))
    if name.replace("_", "-") in GENERATORS:
        raise InputError(f"{name} is a generator and needs a baseline, as in {name}:weibull")
    return _look_up(name, BASELINES, "model")


def _generator(name: str) -> Family:
    if name.startswith(odds.PREFIX):
        return odds.on_odds(_parse(name.removeprefix(odds.PREFIX)))
    return _look_up(name, GENERATORS, "generator")


def _look_up(name: str, known: dict[str, Family], noun: str) -> Family:
    if family := known.get(name.replace("_", "-")):
        return family
    close = difflib.get_close_matches(name, known, n=1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(f"unknown {noun} {name!r}: {hint}`lifeaudit models` lists them all")

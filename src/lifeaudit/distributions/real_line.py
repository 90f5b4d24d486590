"""Which models are meant for negative values, and how a typed formula is read for such data.

A formula's time and parameters are positive unless it says otherwise. Papers seldom say so for a
model such as the normal, so negative data say it for them. Positive data change nothing.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from lifeaudit.distributions.family import Family, Role
from lifeaudit.distributions.registry import find_without_cautions, model_parts
from lifeaudit.errors import InputError
from lifeaudit.formulas.definition import Definition, define
from lifeaudit.formulas.parser import Inequality, parse


def any_on_real_line(models: Iterable[Any]) -> bool:
    """Tell whether negative values are to be expected under any of these models.

    A model that cannot be built is passed over, and is refused where it is used.
    """
    families = (_built(for_negative_values(model)) for model in models)
    return any(family and family.on_real_line for family in families)


def for_negative_values(model: Any) -> Any:
    """Write out the ranges that a typed formula needs for negative data, if it leaves them open.

    "F = Phi((x - μ)/σ)" gives "F = Phi((x - μ)/σ); -inf < x < inf; -inf < μ < inf". Any other
    model is returned as it is.
    """
    if not isinstance(model, str):
        return model
    *generators, baseline = model_parts(model)
    if "=" not in baseline:
        return model
    return with_free_location(":".join([*generators, _on_whole_line(baseline)]))


@lru_cache(256)
def with_free_location(model: str) -> str:
    """Let the location of a formula on the real line have either sign, unless it has a range."""
    *generators, baseline = model_parts(model)
    family = _built(baseline) if _may_be_on_whole_line(baseline) else None
    if not (family and family.definition and family.scaling and family.on_real_line):
        return model
    if family.scaling.location is None:
        return model
    location = family.names[family.scaling.location]
    if location in _bounded_names(family.definition):
        return model
    return ":".join([*generators, _with_any_sign(family.definition, location)])


@lru_cache(256)
def _on_whole_line(formula: str) -> str:
    """Give a formula the whole line, if it states no support and is a distribution only there."""
    try:
        definition = define(formula)
    except InputError:
        return formula
    if definition.kind == "Q" or definition.variable in _bounded_names(definition):
        return formula
    as_typed = _built(formula)
    if as_typed and (not as_typed.doubtful or as_typed.index(Role.SHIFT) is not None):
        return formula
    widened = _with_any_sign(definition, definition.variable)
    family = _built(widened)
    return widened if family and not (family.doubtful or family.defective) else formula


def _may_be_on_whole_line(model: str) -> bool:
    """Rule out a name or a formula with a lower end, which is much quicker than to build it."""
    try:
        definition = define(model) if "=" in model else None
    except InputError:
        return False
    return bool(definition and (definition.support[0] is None or definition.kind == "Q"))


def _bounded_names(definition: Definition) -> set[str]:
    """Name the time and the parameters that some inequality of a formula is about."""
    inequalities = (each for each in parse(definition.text) if isinstance(each, Inequality))
    return {side.text for rule in inequalities for side in rule.sides if side.kind == "name"}


def _with_any_sign(definition: Definition, name: str) -> str:
    return f"{definition.text.strip()}; -inf < {name} < inf"


def _built(model: Any) -> Family | None:
    """Build a model, or give None for one that is refused."""
    try:
        return find_without_cautions(model)
    except InputError:
        return None

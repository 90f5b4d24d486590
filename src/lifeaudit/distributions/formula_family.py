"""A family from a formula."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from lifeaudit.arrays import quiet
from lifeaudit.distributions.catalogue import Entry
from lifeaudit.distributions.cure import among_failing, final_level
from lifeaudit.distributions.family import Family, Parameter, Role, Summary
from lifeaudit.distributions.scaling import QUARTILES, Scaling
from lifeaudit.formulas import functions as fn
from lifeaudit.formulas.building import build
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.definition import Definition, Range, define
from lifeaudit.formulas.expression import ZERO, descendants
from lifeaudit.formulas.guard import Guard
from lifeaudit.formulas.model import Model, typical_values
from lifeaudit.formulas.parser import Tree
from lifeaudit.formulas.precise import Cdf, cdf_of, quantile_of
from lifeaudit.formulas.tokens import FormulaError
from lifeaudit.formulas.validity import Validity

TRIALS = 12  # sets of parameters at which a typed formula is checked


@contextmanager
def within_limits() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise FormulaError("the formula is nested too deeply to be worked with") from None
    except ArithmeticError:
        raise FormulaError("the formula divides by 0, or its numbers overflow") from None


def from_text(text: str) -> Family:
    """The family of a formula that a user typed, if that is a distribution."""
    with within_limits():
        return _checked_family(text, define(text))


def _checked_family(text: str, definition: Definition) -> Family:
    definition, model = _built(definition)
    compiled = Compiled(model)
    validity = Validity(definition, compiled)
    trials = _trials(list(definition.ranges.values()))
    faults = list(map(validity.fault, trials))
    with_cure = [
        trial
        for trial, fault in zip(trials, faults, strict=True)
        if fault and _has_cure(validity, trial)
    ]
    for j in (j for j, fault in enumerate(faults) if not fault):
        faults[j] = validity.degeneracy(trials[j], QUARTILES)
        if not faults[j]:  # one sound set is enough
            break
    defective = all(faults)
    if defective:
        refusal = not_a_distribution(list(definition.ranges), trials[0], faults[0])
        if not with_cure:
            raise FormulaError(refusal)
        if not _cure_varies(compiled, with_cure):
            raise FormulaError(
                f"{refusal}. If a share is meant never to fail, make that share a parameter"
            )
        if shares := _shares_without_range(validity, with_cure):
            return _checked_family(text, replace(definition, ranges=definition.ranges | shares))
    return replace(
        _family(text, definition, compiled, typed=True, cure=bool(with_cure)),
        fault=validity.fault,
        doubtful=len(with_cure) < len(trials) if defective else any(faults),
        defective=defective,
        may_be_defective=bool(with_cure),
    )


def _has_cure(validity: Validity, values: list[float]) -> bool:
    """Whether all that is wrong at these parameters is that the cdf stops short of 1."""
    if validity.definition.kind in "fQ" or validity.fault(values, allow_cure=True):
        return False
    final = final_level(validity.compiled.function("z"), *map(np.asarray, values))
    return bool(np.isfinite(final)) and not validity.degeneracy(
        values, among_failing(QUARTILES, final)
    )


def _cure_varies(compiled: Compiled, trials: list[list[float]]) -> bool:
    """A cdf that stops at the same height whatever its parameters is mistyped."""
    nearby = np.vstack([trials, np.multiply(trials[0], 0.99)])
    final = final_level(compiled.function("z"), *nearby.T)
    return bool(np.ptp(final[np.isfinite(final)]) > 1e-6)


def _shares_without_range(validity: Validity, trials: list[list[float]]) -> dict[str, Range]:
    """The range 0 to 1 for each parameter that has none and cannot pass 1, as a mixture's p."""
    shares = {}
    for j, (name, allowed) in enumerate(validity.definition.ranges.items()):
        if allowed != Range() or any(trial[j] > 1 for trial in trials):
            continue
        beyond = ([*trial[:j], 1.01, *trial[j + 1 :]] for trial in trials)
        if all(validity.fault(values, allow_cure=True) for values in beyond):
            shares[name] = Range(0.0, 1.0)
    return shares


def _trials(ranges: list[Range]) -> list[list[float]]:
    """Ordinary sets of parameters, in two digits where the range allows, for a readable message."""
    exact = typical_values(ranges, TRIALS)
    short = (np.array([float(f"{x:.2g}") for x in column]) for column in exact)
    columns = zip(ranges, short, exact, strict=True)
    return np.column_stack([np.where(r.allows(x) & (x != 1), x, y) for r, x, y in columns]).tolist()


def not_a_distribution(names: Sequence[str], values: Sequence[float], fault: str) -> str:
    at = ", ".join(f"{name} = {value:.6g}" for name, value in zip(names, values, strict=True))
    return f"the formula is not a distribution: at {at}, {fault}"


def from_entry(name: str, entry: Entry, generator: bool = False) -> Family:
    text = entry.formula + "; 0 < G < 1" * generator
    order = dict(word.partition("=")[::2] for word in entry.order.split())
    definition = define(text, "G" if generator else None)
    definition = replace(definition, ranges={key: definition.ranges[key] for key in order})
    model = build(definition)
    has_scale = "scale" in order and (entry.start or model.ends == (ZERO, None))
    family = _family(name, definition, Compiled(model), False, bool(has_scale or generator))
    parameters = tuple(
        p._replace(
            role=Role.SCALE if has_scale and (p.name, p.role) == ("scale", Role.SHAPE) else p.role,
            default=float(order[p.name]) if order[p.name] else None,
        )
        for p in family.parameters
    )
    options = {"start": entry.start or family.start, **(entry.options or {})}
    if entry.doubtful and family.formula:
        options |= {"fault": Validity(definition, family.formula).fault, "doubtful": True}
    return replace(family, description=entry.formula, parameters=parameters, **options)


def _built(definition: Definition) -> tuple[Definition, Model]:
    """A power of x - μ says that x > μ, and a threshold goes last."""
    model = build(definition)
    for start, slope in model.conditions if model.ends == (ZERO, None) else ():
        if slope.sign == 1 and (bound := -start / slope).op == "symbol":
            definition = replace(definition, support=(Tree("name", (), 0, bound.data), None))
            model = build(definition)
    for name, role in _bounding_roles(model).items():
        if role is Role.THRESHOLD:
            ranges = sorted(definition.ranges.items(), key=lambda pair: pair[0] == name)
            definition = replace(definition, ranges=dict(ranges))
            model = build(definition)
    return definition, model


def _bounding_roles(model: Model) -> dict[str, Role]:
    """A lower end that only shifts the distribution is searched for. Any other is a threshold."""
    low, high = model.ends
    roles = {high.data: Role.END} if high and high.op == "symbol" else {}
    if low and low.op == "symbol":
        shifts = low.data not in model.cumhaz.symbols or low.low < 0 or _only_shifts(model)
        roles[low.data] = Role.SHIFT if shifts else Role.THRESHOLD
    return roles


def _only_shifts(model: Model) -> bool:
    """For a density or hazard, whose integral names every parameter."""
    return bool(model.integral) and model.ends[0].data not in model.integral.log_rate.symbols  # type: ignore[union-attr]


@quiet
def _family(
    name: str,
    definition: Definition,
    compiled: Compiled,
    typed: bool,
    has_scale: bool = False,
    cure: bool = False,
) -> Family:
    roles = _bounding_roles(compiled.model)
    scaling = None if has_scale else Scaling(compiled, cure=cure)
    parameters = []
    for j, (key, allowed) in enumerate(definition.ranges.items()):
        role = Role.SHAPE if allowed.low >= 0 else Role.REAL
        if scaling and scaling.location == j and allowed == Range(-np.inf, np.inf):
            role = Role.LOCATION
        singular = _singular_value(compiled, list(definition.ranges.values()), j)
        parameters.append(Parameter(key, roles.get(key, role), None, allowed, singular))
    family = assemble(
        name,
        definition.text,
        tuple(parameters),
        compiled,
        cdf_of(definition),
        typed,
        quantile_of(definition),
    )
    return replace(family, scaling=scaling, definition=definition)


def assemble(
    name: str,
    description: str,
    parameters: tuple[Parameter, ...],
    compiled: Compiled,
    cdf: Cdf | None,
    typed: bool,
    quantile: Cdf | None = None,
) -> Family:
    """Values are checked for lost digits if the formula was typed, or is one that subtracts."""
    functions = {"log_cumhaz": "z", "log_hazard": "log_hazard", "log_density": "log_density"}
    model = compiled.model
    low, high = (end.data if end and end.op == "number" else None for end in model.ends)
    signed = model.ends[0] is None or model.ends[0].low < 0
    family = Family(
        name=name,
        description=description,
        parameters=parameters,
        start=_usual_start(parameters),
        quantile=compiled.function("quantile"),
        support=compiled.support,
        bounds=(
            low if low is not None else -np.inf if signed else 0.0,
            np.inf if high is None else high,
        ),
        formula=compiled,
        exact_cdf=cdf,
        typed=typed,
        **{field: compiled.function(key) for field, key in functions.items()},  # type: ignore[arg-type]
    )
    guard, subtracts = Guard(compiled, cdf, quantile), (fn.NONNEGATIVE, fn.LOG1P, fn.LOGIT)
    checked = {"log_hazard": guard.function("log_hazard")}  # far out, any may be a ratio of zeros
    if typed or any(x.op in subtracts for x in descendants(model.cumhaz)):
        checked = {field: guard.function(key) for field, key in functions.items()}
        checked["quantile"] = guard.quantile
    return replace(family, checked=replace(family, **checked))  # type: ignore[arg-type]


def _singular_value(compiled: Compiled, ranges: list[Range], j: int) -> float | None:
    """0 or 1, if the formula is 0/0 there, as (α^G - 1)/(α - 1) is at α = 1."""
    allowed = ranges[j]
    if allowed.low == 0 and allowed.closed[0]:
        return 0.0
    if compiled.model.integral:
        return None
    values = typical_values(ranges, 3, 0.5)
    function = compiled.function("quantile_of_v" if compiled.model.known_quantile else "z_of_v")
    for value in (x for x in (0.0, 1.0) if allowed.allows(x)):
        there, near = (
            function(-0.5, *values[:j], x, *values[j + 1 :]) for x in (value, value + 1e-6)
        )
        if not np.isfinite(there).any() and np.isfinite(near).any():
            return value
    return None


def _usual_start(parameters: tuple[Parameter, ...]) -> Callable[[Summary], tuple[Any, ...]]:
    """Unremarkable values, which are then moved to the size of the data."""

    def start(data: Summary) -> tuple[Any, ...]:
        width = np.where(data.last > data.first, data.last - data.first, data.scale)
        by_role = {
            Role.SCALE: data.scale,
            Role.LOCATION: data.median,
            Role.THRESHOLD: data.first,
            Role.END: data.last + width / 8,
        }
        return tuple(
            np.maximum(data.first - width / 8, (data.first + p.allowed.low) / 2)
            if p.role is Role.SHIFT
            else by_role.get(p.role, _ordinary(p))
            for p in parameters
        )

    return start


def with_free_threshold(family: Family) -> Family:
    """Give the same family with its threshold searched for below the first failure."""
    parameters = tuple(
        parameter._replace(role=Role.SHIFT, range=parameter.allowed)
        if parameter.role is Role.THRESHOLD
        else parameter
        for parameter in family.parameters
    )
    return replace(family, parameters=parameters, start=_usual_start(parameters))


def _ordinary(parameter: Parameter) -> float:
    low, high, _ = parameter.allowed
    if np.isfinite([low, high]).all():
        value = (low + high) / 2
    else:
        value = low + 1 if np.isfinite(low) else high - 1 if np.isfinite(high) else 0.1
    return value + min(0.3, (high - low) / 8) * (value == parameter.singular)

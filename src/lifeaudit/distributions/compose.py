"""New families from old: a generator on a baseline, the T-X construction, and a scale factor."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Parameter, Role, Summary
from lifeaudit.distributions.formula_family import assemble, within_limits
from lifeaudit.distributions.scaling import Scaling
from lifeaudit.errors import InputError
from lifeaudit.formulas import composition, special
from lifeaudit.formulas.compiled import Compiled
from lifeaudit.formulas.definition import MAX_PARAMETERS


class Transform(NamedTuple):
    """A function W of the baseline's cdf G. A model that is given to W makes a generator."""

    text: str
    link: str  # whether W is made from the log "odds" or the log cumulative "hazard"
    support: tuple[float, float]

    def of(self, link: Any, module: Any = np) -> Any:
        if self.support[0] < 0:
            return link
        return module.exp(link) if self.support[1] > 1 else 1 / (1 + module.exp(-link))


TRANSFORMS = {
    "odds": Transform("G/(1 - G)", "odds", (0, np.inf)),
    "hazard": Transform("-log(1 - G)", "hazard", (0, np.inf)),
    "log-odds": Transform("log(G/(1 - G))", "odds", (-np.inf, np.inf)),
    "log-hazard": Transform("log(-log(1 - G))", "hazard", (-np.inf, np.inf)),
    "cdf": Transform("G", "odds", (0, 1)),
}
# The odds of a well-fitted baseline are standard log-logistic.
_ODDS = Summary(*np.array([[1.0], [np.pi / np.sqrt(3)], [0.01], [100.0]]))


class Generator(NamedTuple):
    name: str
    outer: Family  # the distribution of W
    transform: Transform = TRANSFORMS["cdf"]
    prefix: str = ""  # of its parameters' names


def t_x(transform: str, outer: Family) -> Generator:
    if outer.defective:
        raise InputError(f"{outer.name} does not reach 1, so it cannot be a generator")
    chosen, start = TRANSFORMS[transform], outer.start(_ODDS)
    bounded = any(outer.index(x) is not None for x in (Role.THRESHOLD, Role.SHIFT, Role.END))
    low, high = (np.ravel(x)[0] for x in outer.support(*start))
    if bounded or low != chosen.support[0] or (high != chosen.support[1] and transform != "odds"):
        wanted = "{:g} to {:g}".format(*chosen.support)
        raise InputError(
            f"{outer.name} cannot be the distribution of {chosen.text}: its support is not {wanted}"
        )
    return Generator(f"{transform}-{outer.name}", outer, chosen, transform.replace("-", "_") + "_")


def compose(generator: Generator, baseline: Family) -> Family:
    outer = generator.outer
    power = baseline.hazard_power if generator.name == "odd-burr" else None
    own = tuple(_renamed(p, generator.prefix, baseline.names) for p in outer.parameters)
    name, parameters = f"{generator.name}:{baseline.name}", own + baseline.parameters
    if len(parameters) > MAX_PARAMETERS:
        raise InputError(f"a model has at most {MAX_PARAMETERS} parameters, not {len(parameters)}")
    description = f"{generator.transform.text} follows {outer.name}" if generator.prefix else ""
    description = f"{description or outer.description}, where G is the cdf of {baseline.name}"
    with within_limits():
        if outer.formula and baseline.formula and not outer.formula.implicit:
            family = _symbolic(generator, baseline, name, description, parameters)
        else:
            family = _numerical(generator, baseline, name, description, parameters)

    def start(data: Summary) -> tuple[Any, ...]:
        first = outer.start(_ODDS)
        if power and len(baseline.parameters) == 1:  # a has to supply the data's spread
            first = 1.1 / (abs(power) * data.spread), 1.0
        if generator.transform.support[0] < 0:  # centred on 0, where a time is centred on 1
            first = tuple(
                x * (p.role is not Role.LOCATION)
                for x, p in zip(first, outer.parameters, strict=True)
            )
        return *first, *baseline.start(data)

    return replace(
        _with_faults_of(baseline, family, slice(len(own), None)),
        start=start,
        stable=bool(power and family.formula),
        parts=(generator, baseline),
    )


def _with_faults_of(baseline: Family, family: Family, place: slice) -> Family:
    """The family, with what is known against its baseline, whose parameters are at `place`."""

    def fault(values: Any, allow_cure: bool = False) -> str:
        return baseline.fault(values[place], allow_cure) if baseline.fault else ""

    return replace(
        family,
        fault=baseline.fault and fault,
        doubtful=baseline.doubtful,
        defective=baseline.defective,
        may_be_defective=baseline.may_be_defective,
    )


def _renamed(parameter: Parameter, prefix: str, taken: tuple[str, ...]) -> Parameter:
    """A generator's parameters have no unit."""
    name = prefix + parameter.name
    while name in taken:
        name = f"outer_{name}"
    role = Role.SHAPE if parameter.positive else Role.REAL
    return parameter._replace(name=name, role=role, default=None)


def _symbolic(
    generator: Generator, baseline: Family, name: str, text: str, parameters: tuple[Parameter, ...]
) -> Family:
    outer, transform, split = generator.outer, generator.transform, len(generator.outer.names)
    assert outer.formula
    assert baseline.formula
    names = dict(zip(outer.names, (p.name for p in parameters), strict=False))
    model = composition.compose(outer.formula.model, transform.link, baseline.formula.model, names)

    def cdf(x: Any, values: Any) -> Any:
        g = baseline.exact_cdf(x, values[split:])  # type: ignore[misc]
        mp = g.context
        link = mp.log(g / (1 - g) if transform.link == "odds" else -mp.log1p(-g))
        return outer.exact_cdf(transform.of(link, mp), values[:split])  # type: ignore[misc]

    exact = cdf if outer.exact_cdf and baseline.exact_cdf else None
    compiled = Compiled(model)
    family = assemble(name, text, parameters, compiled, exact, baseline.typed or outer.typed)
    return replace(
        family, scaling=baseline.scaling and Scaling(compiled, split, baseline.may_be_defective)
    )


def _numerical(
    generator: Generator, baseline: Family, name: str, text: str, parameters: tuple[Parameter, ...]
) -> Family:
    """Where either part is a SciPy distribution, or a `Family` that was written by hand."""
    split, inner = len(generator.outer.names), _on_cumhaz(generator)

    def through(function: Any) -> Any:
        return lambda t, *p: function(baseline.log_cumhaz(t, *p[split:]), *p[:split])

    def chain_rule(function: Any) -> Any:
        def log_rate(t: Array, *p: Array) -> Array:
            z = baseline.log_cumhaz(t, *p[split:])
            if baseline.log_hazard:
                return function(z, *p[:split]) + baseline.log_hazard(t, *p[split:])
            return function(z, *p[:split]) + np.exp(z) + baseline.logpdf(t, *p[split:])

        return log_rate

    return Family(
        name=name,
        description=text,
        parameters=parameters,
        start=baseline.start,
        log_cumhaz=through(inner.log_cumhaz),
        log_hazard=chain_rule(inner.loghazard),
        log_density=chain_rule(inner.logpdf),
        quantile=lambda z, *p: baseline.time_at(inner.time_at(z, *p[:split]), *p[split:]),
        support=lambda *p: baseline.support(*p[split:]),
        bounds=baseline.bounds,
        foreign=generator.outer.foreign or baseline.foreign,
    )


def _on_cumhaz(generator: Generator) -> Family:
    """The distribution of the baseline's cumulative hazard H, with log H for its argument."""
    outer, transform = generator.outer, generator.transform
    if outer.formula and not outer.formula.implicit:
        names = dict(zip(outer.names, outer.names, strict=True))
        model = composition.compose(
            outer.formula.model, transform.link, composition.UNIT_EXPONENTIAL, names
        )
        z, hazard, density, inverse = (
            Compiled(model).function(f"{name}_of_v")
            for name in ("z", "log_hazard", "log_density", "quantile")
        )
        return Family("", "", outer.parameters, outer.start, z, hazard, density, inverse)
    on_odds = transform.link == "odds"

    def w(z: Array) -> Array:
        return transform.of(special.log_odds(z) if on_odds else z)

    def log_hazard(z: Array, *values: Array) -> Array:
        link = special.log_odds(z) if on_odds else z
        stretch = 0 if transform.support[0] < 0 else link
        stretch = stretch - 2 * np.logaddexp(0, link) * (transform.support[1] == 1)
        return outer.loghazard(w(z), *values) + stretch - (special.log_cdf(z) if on_odds else z)

    def quantile(z: Array, *values: Array) -> Array:
        t, (low, high) = outer.time_at(z, *values), transform.support
        link = t if low < 0 else np.log(t / (1 - t) if high == 1 else t)
        return special.from_log_odds(link) if on_odds else link

    return Family(
        "",
        "",
        outer.parameters,
        outer.start,
        lambda z, *p: outer.log_cumhaz(w(z), *p),
        log_hazard,
        None,
        quantile,
    )


def scaled(family: Family) -> Family:
    """The family of a lifetime times a factor, which is a new last parameter."""
    fixed_ends = (Role.SHIFT, Role.THRESHOLD, Role.END)
    if not family.formula or any(p.role in fixed_ends for p in family.parameters):
        raise InputError(f"{family.name} cannot be scaled: that needs a formula with no threshold")
    scale = _renamed(Parameter("scale"), "", family.names)._replace(role=Role.SCALE)
    parameters = (
        *(p._replace(role=Role.SHAPE) if p.role is Role.SCALE else p for p in family.parameters),
        scale,
    )

    def cdf(x: Any, values: Any) -> Any:
        return family.exact_cdf(x / values[-1], values[:-1])  # type: ignore[misc]

    result = assemble(
        f"scaled:{family.name}",
        f"{scale.name} times a lifetime from {family.name}",
        parameters,
        Compiled(composition.scaled(family.formula.model, scale.name)),
        family.exact_cdf and cdf,
        family.typed,
    )
    return replace(_with_faults_of(family, result, slice(-1)), parts=(None, family))

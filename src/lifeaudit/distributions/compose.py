"""A new family from a generator and a baseline."""

from typing import Any

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Formula, Parameter, Summary
from lifeaudit.distributions.generators.odd_burr import ODD_BURR
from lifeaudit.distributions.kernels import odd_burr


def compose(generator: Family, baseline: Family) -> Family:
    split = len(generator.parameters)

    def outer(formula: Formula) -> Formula:
        return lambda t, *p: formula(baseline.log_cumhaz(t, *p[split:]), *p[:split])

    def chain_rule(formula: Formula) -> Formula:
        return lambda t, *p: outer(formula)(t, *p) + baseline.loghazard(t, *p[split:])

    def quantile(z: Array, *p: Array) -> Array:
        return baseline.time_at(generator.time_at(z, *p[:split]), *p[split:])

    def start(data: Summary) -> tuple[Any, ...]:
        own = odd_burr.start(baseline, data) if generator is ODD_BURR else generator.start(data)
        return own + baseline.start(data)

    own = tuple(_unused_name(parameter, baseline.names) for parameter in generator.parameters)
    return Family(
        name=f"{generator.name}:{baseline.name}",
        description=f"{generator.description}, where G is the cdf of {baseline.name}",
        parameters=own + baseline.parameters,
        start=start,
        log_cumhaz=outer(generator.log_cumhaz),
        log_hazard=chain_rule(generator.loghazard),
        log_density=chain_rule(generator.logpdf),
        quantile=quantile,
        support=lambda *p: baseline.support(*p[split:]),
        kernel=odd_burr.kernel(baseline) if generator is ODD_BURR else None,
        foreign=generator.foreign or baseline.foreign,
    )


def _unused_name(parameter: Parameter, taken: tuple[str, ...]) -> Parameter:
    while parameter.name in taken:
        parameter = parameter._replace(name=f"outer_{parameter.name}")
    return parameter

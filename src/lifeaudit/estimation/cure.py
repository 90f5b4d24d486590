"""A formula that does not reach 1 is fitted only to data in which some unit has not failed."""

from collections.abc import Mapping

from lifeaudit.distributions.family import Family
from lifeaudit.distributions.formula_family import not_a_distribution
from lifeaudit.errors import InputError
from lifeaudit.formulas.model import typical_values

NEEDS_CENSORING = (
    "A share that never fails can be estimated only if some units are right-censored, and here "
    "none is"
)


def shortfall(family: Family, fixed: Mapping[str, float]) -> str:
    """A point that shows that the cdf stops short of 1 whatever is estimated; or "".

    A mixture whose cured share is held at 0 has none.
    """
    if not (family.defective and family.fault):
        return ""
    ordinary = typical_values([parameter.allowed for parameter in family.parameters], 1)
    values = [
        fixed.get(name, float(f"{usual[0]:.3g}"))
        for name, usual in zip(family.names, ordinary, strict=True)
    ]
    fault = family.fault(values)
    return fault and not_a_distribution(family.names, values, fault)


def require_no_cure(family: Family, fixed: Mapping[str, float]) -> None:
    """Refuse a cure model, for data without right censoring."""
    if refusal := shortfall(family, fixed):
        raise InputError(f"{refusal}. {NEEDS_CENSORING}")

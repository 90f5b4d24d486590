"""What the expected information says of a design, without any sample being fitted."""

from collections.abc import Mapping

import numpy as np

from lifeaudit.arrays import Array, quiet
from lifeaudit.distributions.accuracy import watched_accuracy
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.estimation.information import censored_information, expected_information
from lifeaudit.simulation.design import Design

# Of the information scaled to a unit diagonal. Beyond it, the inverse has no digits to trust.
WORST_CONDITION = 1e8


@quiet
def expected_errors(design: Design, values: Mapping[str, float]) -> dict[str, float]:
    """Give the roots of the inverse information's diagonal, for its life test at these values.

    The design's `known` parameters are held. There are no errors if the model is not regular, as
    when a parameter moves the support, or if the information is all but singular.
    """
    family = find_family(design.model)
    if not all(each.allows(values[each.name]) for each in family.parameters):
        return {}
    life = Distribution(family, *(values[name] for name in family.names))
    try:
        with watched_accuracy() as accuracy:
            information = _information(design, life)
    except InputError:
        return {}
    free = [index for index, name in enumerate(family.names) if name not in design.known]
    scales = np.sqrt(information.diagonal()[free])
    scaled = information[np.ix_(free, free)] / np.outer(scales, scales)
    if accuracy.missed or not np.isfinite(scaled).all():
        return {}
    if np.linalg.cond(scaled) > WORST_CONDITION:
        return {}
    errors = np.sqrt(np.linalg.inv(scaled).diagonal()) / scales
    return {family.names[index]: float(error) for index, error in zip(free, errors, strict=True)}


def _information(design: Design, life: Distribution) -> Array:
    if not design.censoring:
        return expected_information(life, design.n)
    scheme = design.censoring.scheme(life, design.n)
    return censored_information(life, scheme.at_risk, scheme.end())

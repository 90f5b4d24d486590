"""The T-X construction: any family T as the law of the baseline's odds."""

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.distributions.family import Family, Parameter, Role, Summary
from lifeaudit.distributions.logmath import from_log_odds, log_odds
from lifeaudit.errors import InputError

PREFIX = "odds-"

# The odds of a well-fitted baseline are standard log-logistic.
_ODDS = Summary(*np.array([[1.0], [np.pi / np.sqrt(3)], [0.01], [100.0]]))


def on_odds(law: Family) -> Family:
    if not law.starts_at_zero or law.index(Role.THRESHOLD) is not None:
        raise InputError(f"{law.name} cannot be a law of odds: its support does not start at 0")

    def log_hazard(z: Array, *values: Array) -> Array:
        return law.loghazard(np.exp(log_odds(z)), *values) + np.exp(z)

    return Family(
        name=PREFIX + law.name,
        description=f"G/(1 - G) follows {law.name}",
        parameters=tuple(Parameter(f"odds_{name}") for name in law.names),
        start=lambda data: law.start(_ODDS),
        log_cumhaz=lambda z, *values: law.log_cumhaz(np.exp(log_odds(z)), *values),
        log_hazard=log_hazard,
        quantile=lambda z, *values: from_log_odds(np.log(law.time_at(z, *values))),
    )

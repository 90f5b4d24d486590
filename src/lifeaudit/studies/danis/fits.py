"""The warranty example of §6.4."""

from typing import Any

import numpy as np

from lifeaudit.audit.record import stored as record
from lifeaudit.pipeline.stored import Stored
from lifeaudit.renewal.estimators import estimate_renewal

ESTIMATORS = ("parametric", "kaplan_meier", "asymptotic")
MONTHS = np.arange(481) / 20


def compute(stored: Stored) -> dict[str, Any]:
    settings = stored.settings
    found = estimate_renewal(
        stored.sample("product_warranty"),
        MONTHS,
        resamples=settings["bootstrap_resamples"],
        seed=settings["seed"],
    )
    return {
        "warranty": {"Weibull": record(found.fit)},
        "renewal": {name: [x.tolist() for x in getattr(found, name)] for name in ESTIMATORS},
        "notes": found.notes,
    }

"""Every estimator of the slides, on two data sets."""

from typing import Any

import numpy as np

from lifeaudit.audit.record import stored as record
from lifeaudit.fitting import fit
from lifeaudit.pipeline.stored import Stored
from lifeaudit.studies.altay.simulations import METHODS


def compute(stored: Stored) -> dict[str, Any]:
    results: dict[str, Any] = {}
    for name in stored.data:
        times = stored.values(name)
        fits = {method: fit(times, "weibull3", method=method) for method in METHODS}
        fits["cma-es"] = fit(times, "weibull3", optimizer="cma-es", seed=stored.settings["seed"])
        fits["two-parameter"] = fit(times, "weibull")
        results[name] = {label: record(x) for label, x in fits.items()}
        gaps = times.std() * np.geomspace(1e-13, 100, 120)
        profile = fits["mle"].profile("location", times.min() - gaps)
        results[f"{name} profile"] = {"gap": gaps.tolist(), "loglik": profile.tolist()}
    return results

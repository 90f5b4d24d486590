"""The paper's conclusions. Their wording is in study.yaml."""

import numpy as np

from lifeaudit.audit.conclusions import Numbers, Outcome
from lifeaudit.estimation.em import exponential_poisson_em
from lifeaudit.fitting import fit
from lifeaudit.studies.kaya.fits import EXAMPLES, MODEL, START_BETA

TWO_PEAKS = np.r_[1:20, 76] / 100  # even failures, and one late one
SAME_PEAK = 0.001  # in log-likelihood


def hazard_falls(numbers: Numbers) -> Outcome:
    rises = numbers.column("table_properties", "rises")
    return Outcome(
        not any(rises.values()),
        f"for {len(rises)} values of λ it rises at {sum(rises.values()):.0f} points of a fine grid",
    )


def em_reaches_maximum(numbers: Numbers) -> Outcome:
    def worst(method: str, column: str) -> float:
        return max(
            x
            for row, x in numbers.column("table_em_against_newton", column).items()
            if row.endswith(method)
        )

    shortfall = max(worst("run_on", "shortfall"), 1e-12)  # less is rounding
    return Outcome(
        shortfall < SAME_PEAK,
        f"run on, it ends within {shortfall:.1g} of a peak's log-likelihood, "
        f"and the paper's rule stops with β up to {worst('rule', 'beta_miss'):.2g} short",
    )


def em_limit_is_estimate(numbers: Numbers) -> Outcome:
    """One sample with a higher peak refutes it. This one is fixed, so no seed decides."""
    limit = max(
        exponential_poisson_em(TWO_PEAKS, START_BETA, start).loglik[-1]
        for _, start in EXAMPLES.values()
    )
    best = fit(TWO_PEAKS, MODEL)
    return Outcome(
        bool(best.loglik - limit < SAME_PEAK),
        f"on the times 0.01, 0.02, …, 0.19 and 0.76, EM converges from both of the paper's starts "
        f"to log L = {limit:.3f}, and the maximum is {best.loglik:.3f} at "
        f"λ = {best.parameters['shape']:.1f}; the paper says this of EM in general, after Little "
        "and Rubin, and its own samples are not recorded",
    )

"""A fit's status in plain words."""

from collections.abc import Mapping, Sequence

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.estimation.methods import MLE
from lifeaudit.optimize.diagnosis import FAILED, UNBOUNDED

NOT_FITTED = "not_fitted"  # in a comparison, the status of a positive model on negative data
FEW_FAILURES = 10
NO_CURE = 1e-6  # a share below this is what is left on the way to 0


def limit_text(limit: float) -> str:
    return {np.inf: "∞", -np.inf: "-∞"}.get(limit, f"{limit:.6g}")


def listed(words: Sequence[str], last: str = "and") -> str:
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def describe(
    status: str,
    method: str,
    limits: Mapping[str, float],
    unidentified: Sequence[str],
    held: Sequence[str],
    ranges: Mapping[str, Array],
    remote: bool = False,
) -> list[str]:
    running = listed(
        [f"{name} → {limit_text(x)}" for name, x in limits.items()] or ["the distribution narrows"]
    )
    if status == UNBOUNDED:
        return [
            f"The likelihood grows without limit as {running}, so no estimate exists. Use a model "
            "with fewer parameters, or more distinct failure times."
        ]
    if status == FAILED:
        if method == "moments":
            return ["No solution of the moment equations was found. Use maximum likelihood."]
        return ["The search found no maximum. Try a simpler model, or hold a parameter fixed."]
    notes = []
    for name, (low, high) in ranges.items():
        notes.append(
            f"The data do not determine {name}: any value from {low:.3g} to {high:.3g} fits "
            "exactly as well."
        )
    if unidentified:
        notes.append(
            f"The data do not determine {listed(unidentified)}: other values fit exactly as well. "
            f"The fit holds {listed(held)} at its starting value, as one choice among them. The "
            "criteria still count every parameter."
        )
    if remote:
        notes.append(
            f"The best fit lies so far towards an edge, {running}, that the data do not determine "
            "even the order of magnitude. It counts as that edge, and has no standard errors."
        )
    elif limits:
        best = "supremum of the likelihood" if method == MLE else "best fit"
        notes.append(
            f"The {best} lies at an edge: {running}. The parameters shown only approach it, and "
            "have no standard errors."
        )
    if method != MLE:
        notes.append(
            f"Estimated by {method}: there are no standard errors, and the log-likelihood and "
            "criteria are at these estimates, not at the maximum."
        )
    return notes


def cured(share: Sequence[float], at_edge: bool, ends_in_failure: bool) -> list[str]:
    """What is said of a cured share, which is given with its standard error."""
    value, error, *_ = share
    if at_edge and value < NO_CURE:
        return [
            "The cured share is 0 in that limit: these data show no sign that some units never "
            "fail. For a mean, fit the model without a cured share."
        ]
    amount = "a share that the data do not determine" if np.isnan(value) else f"{value:.3g}"
    if np.isfinite(error):
        amount += f" (standard error {error:.2g})"
    notes = [
        f"The fitted cdf does not reach 1: the cured share, which never fails, is {amount}. The "
        "mean is infinite, and so is any quantile beyond the share that fails."
    ]
    if ends_in_failure:
        notes.append(
            "No unit was seen to outlast the last failure, so the cured share rests on the model "
            "alone."
        )
    return notes


def too_few_failures(events: int) -> list[str]:
    if events >= FEW_FAILURES:
        return []
    return [
        f"Only {events} failure{'s' * (events != 1)}: the estimates are uncertain, and their "
        "intervals rough."
    ]


def lower_bound(loglik: float) -> str:
    return (
        "The likelihood was still rising where the search had to stop, for want of digits or of "
        f"range, so {loglik:.6g} is a lower bound on the log-likelihood."
    )


def passed_over(loglik: float) -> str:
    return (
        f"The log-likelihood is higher, at least {loglik:.6g}, at an edge where the density "
        "starts or stops abruptly at an observation. That edge fits one point rather than the "
        "sample, and was passed over."
    )

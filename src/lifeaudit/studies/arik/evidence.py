"""Evidence that needs sight of the printed numbers."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.stats import binom

from lifeaudit.audit.causes import Cause, SourceCause
from lifeaudit.audit.cells import Key, Slip
from lifeaudit.audit.record import ModelRow
from lifeaudit.audit.rounding import RoundingBox
from lifeaudit.exhibits.fitted import model_row
from lifeaudit.fitting import fit
from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.published import Evidence, OwnFits, Published, Row
from lifeaudit.pipeline.stored import Stored
from lifeaudit.samples.sample import Sample
from lifeaudit.studies.arik import pooling, slips, wind
from lifeaudit.studies.arik.fits import REGRESSIONS, log_time_offset, regression_rows

MINIMUM_KEPT = SourceCause("minimum_kept")
DATA = {"table_4_10": "bladder_cancer", "table_4_11": "wheaton_floods"}
KEPT_MINIMUM = {"table_4_10": ("BPD", "BEPD"), "table_4_11": ("EPD", "BPD", "KwPD")}
Slips = dict[Key, list[Slip]]


def evidence(stored: Stored, published: Published) -> Evidence:
    """Gather the thesis's own errors, and say how its regressions and its wind table are read."""
    own = _reversed_biases(published) | _negative_threshold_biases(published)
    for exhibit, labels in KEPT_MINIMUM.items():
        for label in labels:
            row, printed = model_row(stored.record(exhibit, label)), published[exhibit][label]
            for column, tried in _kept_minimum(stored, exhibit, row, printed).items():
                own[exhibit, label, column] = tried
    for key, slip in (
        *_contradictions(stored, published),
        *_bladder_gap(stored, published),
        *_failures_alone(stored, published),
    ):
        own.setdefault(key, []).append(slip)
    regressions = _own_fits(regression_rows(stored), stored.sample("voltage", "kv"))
    fits = {"table_4_15": regressions}
    if wind.is_stand_in(stored):
        rows = {label: model_row(record) for label, record in stored.records("table_4_5").items()}
        fits["table_4_5"] = _own_fits(rows, None)
    exact = load_study("arik").exhibits[pooling.TABLE].table(stored)
    refuted = pooling.refutations(published[pooling.TABLE], exact, stored.fits["simplex"])
    return Evidence(own, fits, refuted)


def _own_fits(rows: dict[str, ModelRow], sample: Sample | None) -> OwnFits:
    """Describe a table by the models and the symbols of our own rows."""
    models = {label: row.record.model for label, row in rows.items()}
    symbols = {label: row.symbols for label, row in rows.items()}
    return OwnFits(models, sample, symbols, log_time_offset(sample) if sample else 0.0)


def _reversed_biases(published: Published) -> Slips:
    """In Table 4.2 each bias is the true value less the printed mean."""
    turned, count = {}, 0
    for row, printed in published["table_4_2"].items():
        for name, truth in (x.split("=") for x in row.split()[:3]):
            bias, miss = printed[f"bias_{name}"], printed[f"mean_{name}"].value - float(truth)
            count += 1
            if bias.agrees(-miss) and not bias.agrees(miss):
                turned["table_4_2", row, f"bias_{name}"] = miss
    detail = f"it is the true value less the printed mean, as are {len(turned)} of {count} biases"
    chance = float(binom.sf(len(turned) - 1, count, 0.5))
    return {key: [Slip(Cause.BIAS_SIGN, None, None, detail, chance, proves=True)] for key in turned}


def _negative_threshold_biases(published: Published) -> Slips:
    """θ is estimated by the sample minimum, which always lies above it."""
    biases = {row: x["bias_theta"].value for row, x in published["table_4_8"].items()}
    negative, signed = (
        [row for row, x in biases.items() if x < 0],
        np.count_nonzero([*biases.values()]),
    )
    detail = (
        f"the bias of a minimum is positive, and {len(negative)} of {signed} are printed negative"
    )
    chance = float(binom.sf(len(negative) - 1, signed, 0.5))
    proof = Slip(Cause.BIAS_SIGN, None, None, detail, chance, proves=True)
    return {("table_4_8", row, "bias_theta"): [proof] for row in negative}


def _contradictions(stored: Stored, published: Published) -> Iterator[tuple[Key, Slip]]:
    """Printed values that others of the thesis determine."""
    row, printed = (
        model_row(stored.record("table_4_13", "OBu-LL")),
        published["table_4_13"]["OBu-LL"],
    )
    aicc = printed["aic"].value + row.criterion("aicc") - row.criterion("aic")
    if not printed["aicc"].agrees(aicc - printed["aic"].unit, aicc + printed["aic"].unit):
        detail = f"the printed AIC, which the BIC bears out, implies {aicc:.3f}"
        yield ("table_4_13", "OBu-LL", "aicc"), Slip(Cause.CONTRADICTION, None, detail=detail)
    rows, test = regression_rows(stored), "OBu-L vs logistic"
    full, nested = (published["table_4_15"][x]["aic"] for x in ("OBu-L", "logistic"))
    ratio = nested.value - full.value + 2 * (rows["OBu-L"].k - rows["logistic"].k)
    room = full.unit + nested.unit
    if not published["table_4_16"][test]["lr_statistic"].agrees(ratio - room, ratio + room):
        detail = f"the AICs of Table 4.15 imply {ratio:.3f}"
        yield ("table_4_16", test, "lr_statistic"), Slip(Cause.CONTRADICTION, None, detail=detail)


def _bladder_gap(stored: Stored, published: Published) -> Iterator[tuple[Key, Slip]]:
    """A hint: the gap between θ and the first observation that BPD's likelihood implies.

    Being solved from that number, it cannot explain it. It does predict BEPD's.
    """
    times, table = stored.values("bladder_cancer"), published["table_4_10"]

    def neg_loglik(label: str, gap: float) -> float:
        held = {"theta": times.min() - gap, "b": table[label]["b"].value}
        return -fit(times, stored.record("table_4_10", label).model, fixed=held).loglik

    # The first observation's density is a power of the gap, so log L is all but linear in its log.
    gaps = np.array([1e-5, 2e-5])
    at = [neg_loglik("BPD", x) for x in gaps]
    gap = gaps[0] * 2 ** ((table["BPD"]["neg_loglik"].value - at[0]) / (at[1] - at[0]))
    if 0 < gap < times.min():
        detail = (
            f"with all {len(times)} observations, BPD's printed −log L implies θ = {times.min():g} "
            f"− {gap:.3g}, and that θ gives BEPD a −log L of {neg_loglik('BEPD', gap):.3f}"
        )
        for label, column in product(KEPT_MINIMUM["table_4_10"], ("neg_loglik", "aic", "bic")):
            yield ("table_4_10", label, column), Slip.hint(detail)


def _failures_alone(stored: Stored, published: Published) -> Iterator[tuple[Key, Slip]]:
    """A hint: OBu-L's printed coefficients are near the best for the failures without the rest."""
    data, printed = stored.data["voltage"], published["table_4_15"]["OBu-L"]
    failed = data["event"] == 1
    times, kv = data["time"][failed], data["kv"][failed]
    offset = float(np.log(times).sum())  # the thesis's likelihood is of log time
    best = fit(Sample(times, covariates={"kv": kv}), REGRESSIONS["OBu-L"]).loglik + offset
    ratios = times / np.exp(printed["beta_0"].value + printed["beta_1"].value * kv)
    held = fit(ratios, REGRESSIONS["OBu-L"], fixed={"a": 1, "scale": 1}).loglik
    detail = (
        f"without the censored units the maximum is {best:.2f}, and the printed β₀ and β₁ reach "
        f"{held + np.log(ratios).sum():.2f}, though only with another σ and b"
    )
    for column in ("beta_0", "beta_1"):
        yield ("table_4_15", "OBu-L", column), Slip.hint(detail)


def _kept_minimum(
    stored: Stored, exhibit: str, row: ModelRow, printed: Row
) -> dict[str, list[Slip]]:
    """These likelihoods go on rising with b, so the repeated fit stops at the printed b."""
    times = stored.values(DATA[exhibit])
    held = {"b": printed["b"].value} if "b" in printed else {}
    recipes = slips.fit_keeping_minimum(row, times, exhibit, held)
    # With b held, a standard error would not be the thesis's.
    found = {
        name: [slip] for name, slip in recipes.items() if not (held and name.startswith("se_"))
    }

    def matches(name: str) -> bool:
        return printed[name].agrees(recipes[name].value or np.nan)

    free = [name for name in row.symbols if name not in held]
    sample, threshold = slips.keeping_minimum(times, exhibit)
    box = RoundingBox(
        row, {name: printed[name] for name in row.symbols}, sample, {"theta": threshold}
    )
    low, high = box.loglik_span()
    if all(map(matches, free)):
        detail = "with b at its printed value, that sample gives the other printed estimates"
    elif abs(high + (recipes["neg_loglik"].value or np.nan)) < printed["neg_loglik"].tolerance:
        detail = "with b at its printed value, the printed estimates reach that sample's maximum"
    elif matches("neg_loglik") and printed["neg_loglik"].agrees(-round(high, 1), -round(low, 1)):
        detail = (
            f"on that sample the printed estimates give a log-likelihood of {low:.3f} to {high:.3f}"
        )
    else:
        return found
    for name in row.symbols:
        found.setdefault(name, []).append(Slip(MINIMUM_KEPT, None, detail=detail))
    for name in () if held else row.symbols:
        _, (least, most) = box.standard_errors[name]
        if f"se_{name}" in printed and printed[f"se_{name}"].agrees(least, most):
            detail = f"on that sample the printed estimates give {least:.4f} to {most:.4f}"
            found[f"se_{name}"].append(Slip(MINIMUM_KEPT, None, detail=detail))
    least, most = box.ks_span()
    if printed["ks"].agrees(least, most):
        detail = f"the printed estimates give a K-S of {least:.4f} to {most:.4f}"
        found["ks"].append(Slip(MINIMUM_KEPT, None, detail=detail))
    return found

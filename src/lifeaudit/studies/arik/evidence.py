"""Evidence that needs sight of the printed numbers."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.stats import binom

from lifeaudit.audit.causes import Cause, SourceCause
from lifeaudit.audit.cells import Key, Slip
from lifeaudit.audit.model_rows import Evidence, Published, Row, fit_evidence, ks_of_estimates
from lifeaudit.audit.record import ModelRow
from lifeaudit.audit.rounding import RoundingBox
from lifeaudit.exhibits.fitted import model_row
from lifeaudit.fitting import fit
from lifeaudit.pipeline.stored import Stored
from lifeaudit.studies.arik import slips, wind
from lifeaudit.studies.arik.fits import regression_rows

DATA = {
    "table_4_4": "glass_fibre", "table_4_5": "wind", "table_4_10": "bladder_cancer",
    "table_4_11": "wheaton_floods", "table_4_13": "breast_cancer", "table_4_15": "voltage",
}  # fmt: skip
KEPT_MINIMUM = {"table_4_10": ("BPD", "BEPD"), "table_4_11": ("EPD", "BPD", "KwPD")}


def evidence(stored: Stored, published: Published) -> Evidence:
    found = _reversed_biases(published) | _negative_threshold_biases(published)
    for exhibit, dataset in DATA.items():
        sample = stored.sample(dataset)
        rows = {label: model_row(x) for label, x in stored.records(exhibit).items()}
        if dataset == "voltage":
            sample, rows = stored.sample(dataset, "kv"), regression_rows(stored)
        if dataset == "wind" and wind.is_stand_in(stored):
            found |= _wind_against_itself(published, rows)
            continue
        if exhibit in KEPT_MINIMUM:
            sample = sample.select(sample.lower > sample.lower.min())
        for label, row in rows.items():
            found |= fit_evidence(published, exhibit, label, row, sample)
            if label in KEPT_MINIMUM.get(exhibit, ()):
                for column, more in _kept_minimum(
                    stored, exhibit, row, published[exhibit][label]
                ).items():
                    found[exhibit, label, column] = more + found.get((exhibit, label, column), [])
    for key, slip in (*_contradictions(stored, published), *_bladder_gap(stored, published)):
        found.setdefault(key, []).append(slip)
    return found


def _reversed_biases(published: Published) -> Evidence:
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


def _negative_threshold_biases(published: Published) -> Evidence:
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
        found.setdefault(name, []).append(Slip(SourceCause("minimum_kept"), None, detail=detail))
    found["ks"] += ks_of_estimates(printed, box, "minimum_kept")
    return found


def _wind_against_itself(published: Published, rows: dict[str, ModelRow]) -> Evidence:
    """Without the data, each of -log L, AIC and BIC can still be checked against the other two."""
    table = published["table_4_5"]
    counts = {label: row.record.n_parameters for label, row in rows.items()}
    n = round(
        np.median(
            [
                np.exp((table[x]["bic"].value - table[x]["aic"].value) / k + 2)
                for x, k in counts.items()
            ]
        )
    )
    found: Evidence = {}
    for label, row in rows.items():
        printed = table[label]
        implied = {
            name: -(printed[name].value - row.criterion(name, 0.0, n=n))
            / (1 if name == "neg_loglik" else 2)
            for name in ("neg_loglik", "aic", "bic")
        }
        loglik = float(np.median(list(implied.values())))
        agreeing = [
            name for name in implied if abs(implied[name] - loglik) <= 2 * printed[name].tolerance
        ]
        for name in implied.keys() - agreeing:
            right = row.criterion(name, loglik, n=n)
            typed = printed[name].misprint(right) if len(agreeing) == 2 else None
            detail = f"with n = {n}, the rest of the column implies {right:.3f}" + (
                f"; {typed.how}" if typed else ""
            )
            found["table_4_5", label, name] = [
                Slip(
                    Cause.MISPRINT if typed else Cause.CONTRADICTION,
                    None,
                    None,
                    detail,
                    typed.chance if typed else None,
                    implied=right,
                )
            ]
    return found

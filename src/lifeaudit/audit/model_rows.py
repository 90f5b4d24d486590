"""The slips that are tried on any printed fit, in the pipeline and by `lifeaudit check` alike."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from lifeaudit.audit.cells import Key, Slip
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.record import LIKELIHOOD_COLUMNS, ModelRow
from lifeaudit.audit.rounding import MAX_ESTIMATES, RoundingBox
from lifeaudit.audit.verdicts import ABOVE_MAXIMUM
from lifeaudit.estimation.criteria import CRITERIA, MULTIPLES
from lifeaudit.samples.sample import Sample

Row = Mapping[str, Printed]
Published = Mapping[str, Mapping[str, Row]]  # by exhibit, row and column
Evidence = dict[Key, list[Slip]]


def fit_evidence(
    published: Published, exhibit: str, name: str, row: ModelRow, sample: Sample
) -> Evidence:
    """The usual slips, tried on those cells of a published row that belong to its fit."""
    own = {"ks", *row.with_errors, *LIKELIHOOD_COLUMNS}
    printed = {column: x for column, x in published[exhibit][name].items() if column in own}
    return {(exhibit, name, column): x for column, x in usual_slips(row, printed, sample).items()}


def usual_slips(row: ModelRow, printed: Row, sample: Sample) -> dict[str, list[Slip]]:
    """Candidates for each column of one printed row. `judge` decides whether one fits."""
    evidence: dict[str, list[Slip]] = defaultdict(list)
    if not row.record.has_estimate:
        return evidence
    for column in printed:
        evidence[column] += _recipes(row, column)
    witness = next((name for name in LIKELIHOOD_COLUMNS if name in printed), None)
    if witness is None or all(
        cell.agrees(float(row.cell(name).value)) for name, cell in printed.items()
    ):
        return evidence

    # The log-likelihood that the paper worked with, and how closely its print gives it.
    slope = row.criterion(witness, 1.0) - row.criterion(witness, 0.0)
    theirs = (printed[witness].value - row.criterion(witness, 0.0)) / slope
    slack = printed[witness].tolerance / abs(slope)

    followers = [name for name in LIKELIHOOD_COLUMNS if name in printed and name != witness]

    def carried(cause: str, detail: str) -> None:
        rounding = printed[witness].unit / abs(slope) / 2
        for name in followers:
            if printed[name].agrees(
                *sorted(row.criterion(name, theirs + x) for x in (-rounding, rounding))
            ):
                evidence[name].append(Slip(cause, None, detail=detail))

    if printed[witness].misprint_of(row.criterion(witness)) and abs(theirs - row.loglik) > slack:
        detail = f"it follows from the printed {witness}, {printed[witness].text}"
        for name in followers:
            evidence[name].append(
                Slip("carried_misprint", row.criterion(name, theirs), detail=detail)
            )
    elif found := _at_printed_estimates(row, printed, sample, theirs, slack):
        cause, box, detail = found
        carried(cause, detail)
        evidence[witness].append(Slip(cause, None, detail=detail))
        for name in printed.keys() & row.symbols.keys():
            unknown = row.symbols[name].parameter in row.record.unidentified
            evidence[name].append(Slip("not_identified" if unknown else cause, None, detail=detail))
        if "ks" in printed and np.isfinite(row.record.ks):
            evidence["ks"] += ks_of_estimates(printed, box, cause)
    if theirs > row.loglik + slack:
        detail = f"it implies a log-likelihood of {theirs:.4f}, but the maximum is {row.loglik:.4f}"
        evidence[witness].append(Slip(ABOVE_MAXIMUM, None, detail=detail))
        carried(ABOVE_MAXIMUM, detail)
    return evidence


def _recipes(row: ModelRow, column: str) -> list[Slip]:
    record = row.record
    if column == "ks":
        return [Slip("one_sided_ks", value) for value in record.one_sided_ks]
    if column in CRITERIA:
        k, n = record.n_parameters, record.n
        counts = [x for x in (k + 1, k - 1, k + 2, k - 2) if x >= 0]
        sizes = [x for x in (record.events, n + 1, n - 1) if x > 1 and x != n]
        return [
            *(
                Slip("parameter_count", row.criterion(column, k=x), detail=f"k = {x} for {k}")
                for x in counts
            ),
            *(
                Slip("sample_size", row.criterion(column, n=x), detail=f"n = {x} for {n}")
                for x in sizes
            ),
        ]
    if column in MULTIPLES:
        return [Slip("sign", -row.criterion(column))]
    if (
        column in row.symbols
        and row.symbols[column].parameter == "scale"
        and "scale" not in record.limits
    ):
        value = float(row.cell(column).value)
        slips = [Slip("rate_for_scale", 1 / value)]
        if record.model == "weibull":
            with np.errstate(over="ignore"):
                rate = np.float64(record.parameters["scale"]) ** -record.parameters["shape"]
            slips.append(Slip("rate_for_scale", float(rate), detail="λ in exp(-λ t^shape)"))
        if record.model == "lognormal":
            slips.append(Slip("log_for_scale", float(np.log(record.parameters["scale"]))))
        return slips
    return []


def _at_printed_estimates(
    row: ModelRow, printed: Row, sample: Sample, theirs: float, slack: float
) -> tuple[str, RoundingBox, str] | None:
    """The cause, if the printed estimates give the printed likelihood."""
    record = row.record
    estimates = {name: cell for name, cell in printed.items() if name in row.symbols}
    given = {row.symbols[name].parameter for name in estimates}
    known = {name: x for name, x in record.parameters.items() if name not in given}
    if record.model == "cox" or not record.n_parameters <= len(given) <= MAX_ESTIMATES:
        return None
    box = RoundingBox(row, estimates, sample, known)
    low, high = box.loglik_span()
    if not low - slack <= theirs <= high + slack:
        return None
    detail = (
        f"the printed estimates give a log-likelihood of {low:.4f} to {high:.4f}, the print "
        f"implies {theirs:.4f}, and the maximum is {row.loglik:.4f}"
    )
    return "not_a_maximum" if theirs < row.loglik - slack else "flat_likelihood", box, detail


def ks_of_estimates(printed: Row, box: RoundingBox, cause: str) -> list[Slip]:
    """Evidence for a printed K-S, if it is that of the printed estimates."""
    low, high = box.ks_span()
    detail = f"the printed estimates give a K-S of {low:.4f} to {high:.4f}"
    return [Slip(cause, None, detail=detail)] if printed["ks"].agrees(low, high) else []

"""Trying a table on the listed data, to learn which data and models it plainly has.

A guess that the table does not bear out is likelier our mistake than the author's. It is dropped,
and said to be, so that no finding rests on it.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.check import check_fits
from lifeaudit.audit.criteria import PRINTED_LIKELIHOODS
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.fits.refit import refit_rows
from lifeaudit.audit.fits.rows import PARAMETER_COUNT, PrintedFits
from lifeaudit.audit.grading import Size
from lifeaudit.audit.record import DISTANCES
from lifeaudit.audit.results import CheckedCell
from lifeaudit.audit.summary.claims import is_computed
from lifeaudit.audit.summary.judging import check_summary
from lifeaudit.audit.verdicts import Verdict
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.fitting import COX
from lifeaudit.samples.sample import Sample
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR, Number, Transcript

TELLING_DIGITS = 4  # a likelihood with so many is not reproduced by chance
FEWEST_STATISTICS = 3  # of a summary that are right, for it to be of these data
_TRIED = "tried"  # the name of the data in a trial
# A likelihood that is off for one of these causes has still come from these data and this model.
_OF_THESE_DATA = {
    Cause.SIGN, Cause.FACTOR_OF_TWO, Cause.NOT_A_MAXIMUM, Cause.FLAT_LIKELIHOOD,
    Cause.ROUNDED_DATA, Cause.ROUNDED_ESTIMATES, Cause.ROUNDED_LIKELIHOOD,
}  # fmt: skip
_OF_ALL_VALUES = ("mean", "sum", "sd", "variance", "skewness", "kurtosis")
# These names mean one family in any paper, so its maximum is the same however it is written.
# Others, such as Pareto, Gumbel, Burr and modified Weibull, are each used for several.
_UNMISTAKABLE = (
    "exponential", "weibull", "gamma", "lognormal", "loglogistic", "rayleigh", "lindley", "normal",
    "logistic", "inverse-gaussian", "birnbaum-saunders", "beta", "kumaraswamy", "topp-leone",
)  # fmt: skip


class Outcome(Enum):
    """What a table says of the guess that it is about some data."""

    CONFIRMED = auto()
    UNTESTED = auto()
    CONTRADICTED = auto()


@dataclass(frozen=True)
class Trial:
    """The outcome, with the labels that are not plainly the catalogue's models, and why not."""

    outcome: Outcome
    unplain: dict[str, str] = field(default_factory=dict)
    other_parameters: list[str] = field(default_factory=list)  # labels whose estimates are not ours


def try_summary(numbers: Sequence[Number], sample: Sample) -> Trial:
    """Confirm the data of a summary if most of its numbers are right for them."""
    computed = {
        number.quantity: replace(number, data=_TRIED)
        for number in numbers
        if all(map(is_computed, number.meanings))
    }
    if not computed:
        return Trial(Outcome.UNTESTED)
    try:
        cells = check_summary(Transcript([]), list(computed.values()), {_TRIED: sample}).cells
    except InputError:
        return Trial(Outcome.CONTRADICTED)
    right = sum(map(_bears_out, cells))
    is_confirmed = right >= min(FEWEST_STATISTICS, len(cells)) and right > len(cells) / 2
    # The extremes and the quartiles stay right when a value has been misread.
    of_all_values = [cell for cell in cells if cell.number.meanings[0] in _OF_ALL_VALUES]
    if of_all_values and not any(map(_bears_out, of_all_values)):
        is_confirmed = False
    return Trial(Outcome.CONFIRMED if is_confirmed else Outcome.CONTRADICTED)


def try_fits(numbers: Sequence[Number], sample: Sample | None, is_plain_method: bool) -> Trial:
    """Check the rows of one data set on a sample, or on none, as the catalogue's models.

    Without `is_plain_method`, a row may differ from our fit for a reason that only the caption has.
    """
    transcript = Transcript([replace(number, data="") for number in numbers])
    labels = [row.label for row in PrintedFits.of(transcript, {}).rows]
    alone = {row.name: row for row in _checked(transcript, dict.fromkeys(labels, ""), None)}
    try:
        rows = _checked(transcript, {}, sample)
    except InputError:
        return Trial(Outcome.CONTRADICTED)
    # Only what the guess adds to the faults of a row by itself says anything about the guess.
    accused = [row for row in rows if _faults(row) - _faults(alone.get(row.name, row))]
    agreeing = [row for row in rows if row.fit and _agrees(row)]
    if any(map(_agrees_closely, agreeing)) or (agreeing and len(agreeing) >= len(accused)):
        outcome = Outcome.CONFIRMED
    elif sample and (accused or any(row.row.model and _cannot_be_fitted(row) for row in rows)):
        outcome = Outcome.CONTRADICTED
    else:
        outcome = Outcome.UNTESTED
    reasons = {
        row.row.label: _why_unplain(row, alone.get(row.name, row), is_plain_method)
        for row in accused
        if row.row.model
    }
    unplain = {label: reason for label, reason in reasons.items() if reason}
    reparametrised = [row.row.label for row in accused if _has_other_parameters(row)]
    return Trial(outcome, unplain, [label for label in reparametrised if label not in unplain])


def _checked(
    transcript: Transcript, models: Mapping[str, str], sample: Sample | None
) -> list[CheckedRow]:
    table, samples = PrintedFits.of(transcript, models), {_TRIED: sample} if sample else {}
    refits = refit_rows([panel for panel in table.panels(samples) if panel.sample])
    return check_fits(table, samples, refits).rows


def _cannot_be_fitted(row: CheckedRow) -> bool:
    """Tell whether data are outside what a model allows, as those above 1 are for a beta."""
    return row.convention is None and row.row.model != COX


def _faults(row: CheckedRow) -> set[str]:
    return {cell.printed for cell in row.cells.values() if cell.judgement.is_discrepancy}


def _bears_out(cell: CheckedCell) -> bool:
    """Tell whether a number is right, or off in a way that shows its data and model to be ours."""
    judgement = cell.judgement
    is_explained = (
        judgement.verdict == Verdict.EXPLAINED and set(judgement.causes) <= _OF_THESE_DATA
    )
    return judgement.verdict == Verdict.REPRODUCED or is_explained


def _cells(row: CheckedRow, quantities: Sequence[str]) -> list[CheckedCell]:
    """Pick those of a row's numbers that are of these quantities, and were judged."""
    cells = (cell for cell in row.cells.values() if cell.number.quantity in quantities)
    return [cell for cell in cells if cell.judgement.verdict != Verdict.UNVERIFIABLE]


def _agrees(row: CheckedRow) -> bool:
    """Tell whether a row's likelihood is ours or, without one, its estimates or a distance."""
    if likelihoods := _cells(row, PRINTED_LIKELIHOODS):
        return any(map(_bears_out, likelihoods))
    estimates = _cells(row, [ESTIMATE])
    estimates_agree = bool(estimates) and all(map(_bears_out, estimates))
    return estimates_agree or any(map(_bears_out, _cells(row, DISTANCES)))


def _agrees_closely(row: CheckedRow) -> bool:
    return any(
        cell.judgement.verdict == Verdict.REPRODUCED
        and len(re.sub(r"\D", "", cell.printed).lstrip("0")) >= TELLING_DIGITS
        for cell in _cells(row, PRINTED_LIKELIHOODS)
    )


def _why_unplain(row: CheckedRow, alone: CheckedRow, is_plain_method: bool) -> str:
    """Say why a row's discrepancies may come from taking its label for our model."""
    model = row.row.model
    if not row.fit or model == COX:
        return f"its criteria are not those of the parameters of our {model}"
    if not is_plain_method:
        return f"it differs from our {model}, and the caption names another method"
    is_unmistakable = model in _UNMISTAKABLE and _has_parameters(
        alone, len(find_family(model).names)
    )
    if _agrees(row) or is_unmistakable:
        return ""
    return f"it differs from our {model}, and may be another model of that name"


def _has_other_parameters(row: CheckedRow) -> bool:
    """Tell whether a row's estimates match no parameter, or differ as those of others would."""
    are_printed = any(number.quantity == ESTIMATE for number in row.row.numbers)
    if row.fit and are_printed and not _cells(row, [ESTIMATE]):
        return True
    return any(
        cell.judgement.size == Size.MATERIAL
        and not (_bears_out(cell) or cell.judgement.due_to(Cause.MISPRINT))
        for cell in _cells(row, [ESTIMATE])
    )


def _has_parameters(alone: CheckedRow, count: int) -> bool:
    """Tell whether a row shows by itself that its model has so many parameters."""
    numbers = alone.row.numbers
    for quantity in (STANDARD_ERROR, ESTIMATE):  # a parameter that is held has no error
        if printed := sum(number.quantity == quantity for number in numbers):
            return printed == count
    stated = [number.printed for number in numbers if number.quantity == PARAMETER_COUNT]
    details = " ".join(cell.judgement.detail for cell in alone.cells.values())
    return stated == [str(count)] or bool(re.search(rf"\bk = {count}\b", details))

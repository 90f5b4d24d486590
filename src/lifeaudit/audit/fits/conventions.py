"""The choices that a table of fits may make without being wrong, and how each is named."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from lifeaudit.audit.criteria import BOZDOGAN, NEED_N, PRINTED_LIKELIHOODS
from lifeaudit.audit.fits.binding import Bound, threshold_of, without_first
from lifeaudit.audit.fits.refit import RowFits, estimated_threshold
from lifeaudit.audit.fits.rows import SAMPLE_SIZE, PaperRow
from lifeaudit.audit.model_rows import box_of
from lifeaudit.audit.record import DISTANCES, GOODNESS_COLUMNS, ModelRow, Record
from lifeaudit.audit.rounding import RoundingBox
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances

_TESTS = {*GOODNESS_COLUMNS, "ks_p"}
# The columns that have two meanings in the field. The usual one is first.
MEANINGS = {
    "caic": ("aicc", BOZDOGAN),
    "cvm": ("cvm", "cvm_star"),
    "ad": ("ad", "ad_star"),
    "cvm_star": ("cvm_star", "cvm"),
    "ad_star": ("ad_star", "ad"),
    "ks_p": ("ks_p_exact", "ks_p_asymptotic"),
}
MEANING_NAMES = {
    "aicc": "CAIC is the corrected AIC, AICc",
    BOZDOGAN: "CAIC is Bozdogan's consistent AIC",
    "cvm": "the plain Cramér-von Mises W²",
    "ad": "the plain Anderson-Darling A²",
    "cvm_star": "Chen and Balakrishnan's W*",
    "ad_star": "Chen and Balakrishnan's A*",
    "ks_p_exact": "the exact p-value for known parameters",
    "ks_p_asymptotic": "the asymptotic p-value for known parameters",
}


class Convention(NamedTuple):
    """One way to read a row: which observations it uses, and what its criteria count."""

    fit: ModelRow
    box: RoundingBox | None
    remarks: Mapping[str, str]  # for the columns that it touches


class _FirstObservation(NamedTuple):
    """Whether a row has the smallest observation in its fit, in its tests, and in its n."""

    fitted: bool
    tested: bool
    counted: bool


def possible_meanings(column: str, printed: Collection[str]) -> list[str]:
    """List what a column can mean among these. Beside W*, a column W can only be the plain one."""
    meanings = MEANINGS[column]
    free = [meaning for meaning in meanings if meaning == column or meaning not in printed]
    return free or list(meanings[1:])


def conventions_of(
    row: PaperRow, bound: Bound, fits: RowFits, sample: Sample
) -> Iterator[Convention]:
    """Give each way in which a row can be read, the usual one first."""
    if fits.whole:
        first = _FirstObservation(fitted=True, tested=True, counted=True)
        yield from _by_count(row, _measured(row, bound, fits.whole, sample, sample), first)
    if not fits.without_first:  # a rival of a threshold model may leave it out too
        return
    rest, columns = without_first(sample), bound.printed.keys()
    by_tested = {
        tested: _measured(row, bound, fits.without_first, rest, sample if tested else rest)
        for tested in (False, True)
    }
    choices = [(False, False), (True, True)]
    if columns & _TESTS and columns & {*NEED_N, "caic", SAMPLE_SIZE}:  # each may go its own way
        choices += [(True, False), (False, True)]
    for tested, counted in choices:
        fit, box, _ = by_tested[tested]
        fit = replace(fit, counts=(fit.k, sample.n if counted else rest.n))
        first = _FirstObservation(False, tested, counted)
        yield from _by_count(row, Convention(fit, box, {}), first)


def _measured(
    row: PaperRow, bound: Bound, record: Record, fitted: Sample, tested: Sample
) -> Convention:
    """Put a fit under the row's symbols, with its distances from the `tested` sample."""
    held = [*row.fixed, *filter(None, [threshold_of(row.model)])]
    counts = (record.n_parameters, tested.n)
    fit = ModelRow(record, bound.symbols, row.loglik_offset, held, counts, n_tested=tested.n)
    if bound.printed.keys() & _TESTS and record.has_estimate and not fitted.covariates:
        family = find_family(record.model)
        life = Distribution(family, *(record.parameters[name] for name in family.names))
        fit = replace(fit, distances=distances(tested, life))
    return Convention(fit, box_of(fit, bound.printed, fitted, tested), {})


def _by_count(row: PaperRow, plain: Convention, first: _FirstObservation) -> Iterator[Convention]:
    """Give a convention its remarks. An estimated threshold is not counted, or else it is."""
    fit, threshold = plain.fit, estimated_threshold(row)
    if not threshold:
        touched = () if first.fitted else PRINTED_LIKELIHOODS
        yield plain._replace(remarks=dict.fromkeys(touched, "the smallest observation is left out"))
        return
    for k, how in ((fit.k, "not counted"), (fit.k + 1, "counted")):
        remarks = _threshold_remarks(threshold, first, how)
        yield Convention(replace(fit, counts=(k, fit.n)), plain.box, remarks)


def _threshold_remarks(threshold: str, first: _FirstObservation, counted: str) -> dict[str, str]:
    """Say, for each column that it touches, how a threshold and its observation were treated."""
    kept = f"the observation that sets {threshold} is kept"
    left_out = f"the observation that sets {threshold} is left out"
    remarks = dict.fromkeys(PRINTED_LIKELIHOODS, kept if first.fitted else left_out)
    remarks |= dict.fromkeys((*DISTANCES, "ks_p"), kept if first.tested else left_out)
    for column in ("aic", "caic", *NEED_N):
        if first.counted and not first.fitted and column != "aic":
            remarks[column] += ", but counts in n"
        remarks[column] += f", and {threshold} is {counted} as a parameter"
    return remarks

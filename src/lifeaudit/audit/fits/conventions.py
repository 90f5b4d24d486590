"""The choices that a table of fits may make without being wrong, and how each is named."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.criteria import BOZDOGAN, NEED_N, PRINTED_LIKELIHOODS
from lifeaudit.audit.fits.binding import Bound, threshold_of, without_first
from lifeaudit.audit.fits.refit import RowFits, estimated_threshold
from lifeaudit.audit.fits.rows import SAMPLE_SIZE, TESTS, PaperRow
from lifeaudit.audit.fits.variants import VARIANTS, Variant
from lifeaudit.audit.model_rows import box_of
from lifeaudit.audit.record import ERROR_OF, ModelRow, Record
from lifeaudit.audit.rounding import RoundingBox
from lifeaudit.fitting import COX
from lifeaudit.samples.sample import Sample
from lifeaudit.survival.goodness import distances

# The columns that have several meanings in the field. The usual one is first.
MEANINGS = {
    "caic": ("aicc", BOZDOGAN),
    "cvm": ("cvm", "cvm_star"),
    "ad": ("ad", "ad_star"),
    "cvm_star": ("cvm_star", "cvm"),
    "ad_star": ("ad_star", "ad"),
    "ks_p": ("ks_p_exact", "ks_p_asymptotic"),
    "cvm_p": ("cvm_p_exact", "cvm_p_asymptotic", "cvm_star_p"),
    "ad_p": ("ad_p_exact", "ad_p_asymptotic", "ad_star_p"),
    "cvm_star_p": ("cvm_star_p", "cvm_p_exact", "cvm_p_asymptotic"),
    "ad_star_p": ("ad_star_p", "ad_p_exact", "ad_p_asymptotic"),
}
MEANING_NAMES = {
    "aicc": "CAIC is the corrected AIC, AICc",
    BOZDOGAN: "CAIC is Bozdogan's consistent AIC",
    "cvm": "the plain Cramér-von Mises W²",
    "ad": "the plain Anderson-Darling A²",
    "cvm_star": "Chen and Balakrishnan's W*",
    "ad_star": "Chen and Balakrishnan's A*",
    **{
        f"{test}_p_{form}": f"the {form} p-value for known parameters"
        for test, form in product(("ks", "cvm", "ad"), ("exact", "asymptotic"))
    },
    "cvm_star_p": "the p-value of W* for estimated parameters",
    "ad_star_p": "the p-value of A* for estimated parameters",
}


class Convention(NamedTuple):
    """One way to read a row: which observations it uses, and what its criteria count."""

    fit: ModelRow
    box: RoundingBox | None
    remarks: Mapping[str, str]  # for the columns that it touches
    threshold: str | None = None  # the parameter that is set by the first failure, if any
    threshold_is_free: bool = False
    # The usual fit, if this is one of the rarer ways. Those are believed only if they give more.
    variant_of: Record | None = None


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
    if fits.whole and fits.threshold_is_free:
        plain = _measured(row, bound, fits.whole, sample, sample, holds_threshold=False)
        remark = f"{threshold_of(row.model)} is a free parameter below the first failure"
        yield plain._replace(remarks=dict.fromkeys(bound.printed, remark), threshold_is_free=True)
    elif fits.whole:
        first = _FirstObservation(fitted=True, tested=True, counted=True)
        yield from _by_count(row, _measured(row, bound, fits.whole, sample, sample), first)
        yield from _variants(row, bound, fits, sample)
    if not fits.without_first:  # a rival of a threshold model may leave it out too
        return
    rest, columns = without_first(sample), bound.printed.keys()
    by_tested = {
        tested: _measured(row, bound, fits.without_first, rest, sample if tested else rest)
        for tested in (False, True)
    }
    choices = [(False, False), (True, True)]
    if columns & set(TESTS) and columns & {*NEED_N, "caic", SAMPLE_SIZE}:  # each may go its own way
        choices += [(True, False), (False, True)]
    for tested, counted in choices:
        fit, box = by_tested[tested][:2]
        fit = replace(fit, counts=(fit.k, sample.n if counted else rest.n))
        first = _FirstObservation(False, tested, counted)
        yield from _by_count(row, Convention(fit, box, {}), first)


def _variants(row: PaperRow, bound: Bound, fits: RowFits, sample: Sample) -> Iterator[Convention]:
    """Give each combination of a fit's variants, its symbols' other meanings and a log of time."""
    assert fits.whole
    readings = [bound]
    if bound.other_meanings:
        readings.append(bound._replace(symbols=bound.symbols | bound.other_meanings))
    papers = [row]
    if sample.covariates and row.model != COX and not row.loglik_offset:
        exact = sample.exact
        offset = float(sample.count[exact] @ np.log(sample.lower[exact]))
        papers.append(replace(row, loglik_offset=offset))
    records = {"": fits.whole, **fits.variants}
    _, *combinations = product(records, readings, papers)  # the first is the usual one
    for key, reading, paper in combinations:
        convention = _measured(paper, reading, records[key], sample, sample)
        remarks = _remarks_on_variant(VARIANTS[key], convention.fit) if key else {}
        if paper is not row:
            remarks |= dict.fromkeys(PRINTED_LIKELIHOODS, "the likelihood is that of log time")
        if reading is not bound:
            remarks = dict.fromkeys(bound.other_meanings, "it is exp(intercept)") | remarks
        box = convention.box if not key or VARIANTS[key].keeps_parameters else None
        yield convention._replace(box=box, remarks=remarks, variant_of=fits.whole)


def _remarks_on_variant(variant: Variant, fit: ModelRow) -> dict[str, str]:
    """Name a variant in each column of errors, and of estimates if it changes those."""
    errors = [ERROR_OF + symbol for symbol in fit.symbols]
    return dict.fromkeys(fit.with_errors if variant.of_estimates else errors, variant.remark)


def _measured(
    row: PaperRow,
    bound: Bound,
    record: Record,
    fitted: Sample,
    tested: Sample,
    holds_threshold: bool = True,
) -> Convention:
    """Put a fit under the row's symbols, with its distances from the `tested` sample."""
    threshold = threshold_of(row.model)
    held = [*row.fixed, threshold] if threshold and holds_threshold else list(row.fixed)
    counts = (record.n_parameters, tested.n)
    fit = ModelRow(record, bound.symbols, row.loglik_offset, held, counts)
    fit = replace(fit, n_tested=tested.n, method=row.method)
    if bound.printed.keys() & set(TESTS) and record.has_estimate and not fitted.covariates:
        fit = replace(fit, distances=distances(tested, record.unchecked_distribution))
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
        yield Convention(replace(fit, counts=(k, fit.n)), plain.box, remarks, threshold)


def _threshold_remarks(threshold: str, first: _FirstObservation, counted: str) -> dict[str, str]:
    """Say, for each column that it touches, how a threshold and its observation were treated."""
    kept = f"the observation that sets {threshold} is kept"
    left_out = f"the observation that sets {threshold} is left out"
    remarks = dict.fromkeys(PRINTED_LIKELIHOODS, kept if first.fitted else left_out)
    remarks |= dict.fromkeys(TESTS, kept if first.tested else left_out)
    for column in ("aic", "caic", *NEED_N):
        if first.counted and not first.fitted and column != "aic":
            remarks[column] += ", but counts in n"
        remarks[column] += f", and {threshold} is {counted} as a parameter"
    return remarks

"""Which rows of an event column are failures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.reading import events, headers, numbers
from lifeaudit.reading.column import FEW, Column, listed
from lifeaudit.reading.events import BLANK, FAILED, NO, NOT_FAILED, RUNNING, YES, code_of

_SAYS_NOTHING = "does not say whether the unit failed"
_IS_BLANK = f"{_SAYS_NOTHING}. Fill it in, or remove the row"


class Events(NamedTuple):
    failed: Array  # for each row
    meaning: str  # such as "1 = failed"
    warnings: list[str]


def parse_events(
    column: Column, keep: Array, named_by_user: bool, failure: Sequence[str]
) -> Events:
    """Find which rows are failures, and say how the column was read.

    Only the rows in `keep` need to say. `failure` holds the user's values of --failure, if any.
    """
    labels, label_of_row = column.levels
    used_labels = labels if keep.all() else labels[np.unique(label_of_row[keep])]
    codes = {label: code_of(label) for label in used_labels.tolist()}
    present = set(codes.values())
    if errors := {code for label, code in codes.items() if numbers.is_error(label)}:
        raise _fault_at_first(column, errors, _SAYS_NOTHING, keep)

    if failure:
        _refuse_other_censoring(column)
        failing, warnings = _codes_given(column, present, failure)
        warnings += _warn_of_other_censoring(column, codes)
        warnings += _account_for_blanks(column, present, failing, keep)
    else:
        _refuse_blanks(column, present, keep)
        _refuse_other_censoring(column)
        failing, warnings = _codes_inferred(column, present, named_by_user)

    failed = column.for_each_row(lambda label: codes.get(label) in failing)
    shown = sorted(label or "empty" for label, code in codes.items() if code in failing)
    if len(shown) > FEW:
        shown = [*shown[:FEW], "..."]
    return Events(failed, f"{' or '.join(shown) or 'nothing'} = failed", warnings)


def _fault_at_first(
    column: Column, codes: set[str], complaint: str, among: Array | bool = True
) -> InputError:
    """Make the error for the first row, of those in the mask `among`, that has one of the codes."""
    are_wrong = column.for_each_row(lambda label: code_of(label) in codes)
    return column.fault((are_wrong & among).argmax(), complaint)


def _words_of(header: str) -> set[str]:
    """Give a header's words, with those in brackets, which its key leaves out."""
    return set(re.findall(r"[^\W_]+", headers.fold(header)))


def _refuse_other_censoring(column: Column) -> None:
    """Stop at a header such as `left censored`, as an event can only mark right censoring."""
    if _words_of(column.name) & {"left", "interval"} and "cens" in headers.fold(column.name):
        raise InputError(
            f"column {column.name!r} seems to mark left- or interval-censored units. Give their "
            "bounds in two columns, lower and upper"
        )


def _warn_of_other_censoring(column: Column, codes: dict[str, str]) -> list[str]:
    """Warn of a label such as `left`. `codes` gives the code of each label."""
    for label, code in codes.items():
        if re.fullmatch(r"(left|interval)([ -]cens.*)?", code):
            return [
                f"In column {column}, {label!r} is not read as left or interval censoring. For "
                "that, write the time as in <0.75, or give two bounds with --lower and --upper."
            ]
    return []


def _refuse_blanks(column: Column, present: set[str], keep: Array) -> None:
    """Stop at the first empty cell, where the user has not said what marks a failure."""
    if blanks := present & BLANK:
        # If both kinds of unit have a code, a blank is an omission. Otherwise it may be one kind.
        has_both_kinds = present & (YES | FAILED) and present & NOT_FAILED
        complaint = _IS_BLANK if has_both_kinds else f"{_IS_BLANK}; or {events.hint(column)}"
        raise _fault_at_first(column, blanks, complaint, keep)


def _account_for_blanks(
    column: Column, present: set[str], failing: set[str], keep: Array
) -> list[str]:
    """Allow empty cells as the units still running, unless those have a code of their own."""
    blanks = present & BLANK
    other_codes = present - failing - blanks
    if blanks <= failing or not other_codes:
        return []
    if other_codes & (NO | RUNNING):
        raise _fault_at_first(column, blanks, _IS_BLANK, keep)
    return [f"The empty cells of column {column} are read as units still running."]


def _codes_given(
    column: Column, present: set[str], failure: Sequence[str]
) -> tuple[set[str], list[str]]:
    """Give the codes that the user's values of --failure stand for, and warn of unused ones."""
    failing = set(map(code_of, failure))
    if "" in failing:
        failing |= present & BLANK
    if "filled" in failing and "filled" not in present:
        return present - BLANK, []
    absent = [value for value in failure if code_of(value) not in present]
    complaint = f"{column} never holds {listed(absent)}, given for --failure"
    if not failing & present:
        raise InputError(f"column {complaint}")
    return failing, [f"Column {complaint}."] if absent else []


def _codes_inferred(
    column: Column, present: set[str], named_by_user: bool
) -> tuple[set[str], list[str]]:
    """Work out the codes of a failure from the header and the codes, with any warning; or ask."""
    legend = _failure_in_legend(column.name)
    if legend is not None and legend in present and len(present) <= 2:
        return {legend}, []
    if column.key in headers.CNSR and all(map(str.isdecimal, present)):
        return {"0"}, []  # CDISC: any other number is a reason for censoring
    if present <= FAILED | RUNNING:
        return FAILED, []

    are_yes_or_no, are_one_or_two = present <= YES | NO, present <= {"1", "2"}
    if not (are_yes_or_no or are_one_or_two):
        raise _unknown_code(column, present)
    yes_is_failure = _does_yes_mean_failure(column, named_by_user) if legend is None else None
    if are_yes_or_no and yes_is_failure is not None:
        failing = YES if yes_is_failure else NO
    elif are_one_or_two and yes_is_failure:
        failing = {"2"}  # as in R's survival package
    else:
        raise InputError(
            f"column {column} could mark either the failures or the censored units. Give the value "
            "that means a failure with --failure"
        )

    if not (yes_is_failure and events.names_censoring(column)):
        return failing, []
    as_failure = " or ".join(sorted(present & failing)) or "nothing"
    as_censored = " or ".join(sorted(present - failing)) or "nothing"
    return failing, [
        f"In column {column}, {as_failure} is read as a failure and {as_censored} as censored, "
        "but a column so named often means the reverse. Give the value that means a failure with "
        "--failure."
    ]


def _failure_in_legend(header: str) -> str | None:
    """Give the number that a header defines as a failure: "status (0=failed)" gives "0"."""
    if _words_of(header) & {"no", "not", "non"}:
        return None
    for left, right in re.findall(r"(\w+)\s*[=:]\s*(\w+)", headers.fold(header)):
        for code, word in ((left, right), (right, left)):
            if word in FAILED and code.isdecimal():
                return code
    return None


def _does_yes_mean_failure(column: Column, named_by_user: bool) -> bool | None:
    """Tell from the header whether yes, or 1, is a failure; or give None if it leaves that open."""
    has_unread_legend = "=" in column.name
    if has_unread_legend or (column.key in headers.EITHER_WAY and not named_by_user):
        return None
    if column.key in headers.CENSORED:
        return False
    return None if events.mentions_censoring([column.name]) else True


def _unknown_code(column: Column, present: set[str]) -> InputError:
    """Make the error for the first code that is not of the scheme that most codes belong to."""
    scheme = max((YES | NO, FAILED | RUNNING), key=lambda codes: len(present & codes))
    complaint = (
        f"is not a known event code. Give --failure for each of {listed(column.all_labels)} that "
        "means a failure"
    )
    return _fault_at_first(column, present - scheme, complaint)

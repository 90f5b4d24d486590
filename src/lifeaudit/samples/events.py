"""The many ways of writing whether a unit failed."""

import re

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.samples.headers import fold

_YES = {"1", "true", "t", "yes", "y", "evet", "e", "dogru", "wahr", "vrai"}
_NO = {"0", "false", "f", "no", "n", "hayir", "h", "yanlis", "falsch", "faux"}
_FAILED = {
    "f",
    "fail",
    "failed",
    "failure",
    "dead",
    "death",
    "died",
    "event",
    "exact",
    "uncensored",
    "ariza",
}
_RUNNING = {
    "s",
    "c",
    "suspended",
    "suspension",
    "censored",
    "right censored",
    "running",
    "alive",
    "survived",
    "sansurlu",
}


def _code(cell: str) -> str:
    return re.sub(r"(?<=^\d)[.,]0*$", "", fold(cell))


def looks_like_events(cells: Array) -> bool:
    codes = {_code(cell) for cell in cells[:2000]} - {""}
    return bool(codes) and any(
        codes <= kind for kind in (_YES | _NO, _FAILED | _RUNNING, {"1", "2"})
    )


def parse_events(
    cells: Array, lines: Array, name: str, means_failed: bool | None, failure: str | None
) -> tuple[Array, str]:
    """Which rows are failures, and how that was read.

    `means_failed` is what a yes in this column says, or None if its name leaves that open.
    """
    distinct = np.unique(cells).tolist()
    codes = {cell: _code(cell) for cell in distinct}
    present = set(codes.values())

    def refuse(unknown: set[str], reason: str) -> InputError:
        j = next(j for j, cell in enumerate(cells) if codes[cell] in unknown)
        return InputError(f"row {lines[j]}: {cells[j][:40]!r} in column {name!r} {reason}")

    if blank := present & {"", "na", "n/a", "nan"}:
        raise refuse(blank, "does not say whether the unit failed. Fill it in, or remove the row")
    if failure is not None:
        failing = {_code(failure)}
        if not failing <= present:
            raise InputError(
                f"column {name!r} never holds {failure!r}, the value given for --failure"
            )
    elif present <= _FAILED | _RUNNING:
        failing = _FAILED
    elif present <= _YES | _NO and means_failed is not None:
        failing = _YES if means_failed else _NO
    elif present <= {"1", "2"} and means_failed:
        failing = {"2"}  # as in R's survival package
    elif present <= _YES | _NO or present <= {"1", "2"}:
        raise InputError(
            f"column {name!r} could mark either the failures or the censored units. Give the value "
            "that means a failure with --failure"
        )
    else:
        expected = max((_YES | _NO, _FAILED | _RUNNING), key=lambda kind: len(present & kind))
        raise refuse(
            present - expected,
            "is not a known event code. Give the value that means a failure with --failure",
        )
    failed = np.zeros(len(cells), dtype=bool)
    shown = [cell for cell in distinct if codes[cell] in failing]
    for cell in shown:
        failed |= cells == cell
    return failed, f"{' or '.join(shown) or 'nothing'} = failed"

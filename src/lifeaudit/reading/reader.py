"""From a user's file or data frame to a Sample, with an account of how it was read."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import DataWarning, InputError
from lifeaudit.reading import footer, spans
from lifeaudit.reading.assignment import assign
from lifeaudit.reading.column import columns_of
from lifeaudit.reading.doubts import doubts
from lifeaudit.reading.grid import Format, Grid
from lifeaudit.reading.keywords import errors_with_keywords, with_keywords
from lifeaudit.reading.lifetimes import Lifetimes
from lifeaudit.reading.options import Columns
from lifeaudit.reading.roles import Roles
from lifeaudit.reading.table import is_path, load_table
from lifeaudit.reading.tallies import COUNT_ROLES
from lifeaudit.samples.sample import NOT_USED, Sample

MAX_UNUSED = 100  # columns that the account names


@dataclass(frozen=True)
class Reading:
    """A sample, with an account of how it was read."""

    sample: Sample
    source: str
    format: str
    columns: dict[str, str]  # each role, and the column that plays it
    ignored: list[str]
    rows: int
    left_out: Array  # the numbers of the rows that are not used
    skipped: int
    time_name: str
    warnings: list[str]  # whatever may have been misread, each with the option that settles it

    def describe(self) -> list[str]:
        """Give the lines that a command prints about the file: its account, and any warnings."""
        return [
            f"Read {self.source} ({self.format})",
            *self.read_as,
            *(f"! {warning}" for warning in self.warnings),
        ]

    @property
    def read_as(self) -> list[str]:
        """Sentences on the columns that are used, on the rows, and on any columns that are not."""
        roles = "; ".join(f"{role} = {column}" for role, column in self.columns.items())
        return [f"Columns: {roles}", self._describe_rows(), *self._describe_unused()]

    def _describe_unused(self) -> list[str]:
        """Name the unused columns, and say what is assumed that one of them could gainsay."""
        if not self.ignored:
            return []
        text = f"{NOT_USED} {', '.join(self.ignored[:MAX_UNUSED])}"
        if len(self.ignored) > MAX_UNUSED:
            text += f" and {len(self.ignored) - MAX_UNUSED:,} more"
        are_single = self.columns.keys().isdisjoint((*COUNT_ROLES, "unit"))
        are_new = "entry" not in self.columns and not self.sample.real_line
        if are_single and are_new:
            text += ". Each row is taken as one unit, observed from age 0"
        elif are_single:
            text += ". Each row is taken as one unit"
        elif are_new:
            text += ". Each unit is taken as observed from age 0"
        return [f"{text}."]

    def _describe_rows(self) -> str:
        sample = self.sample
        text = f"{self.rows:,} rows, {sample.n:,} units: {sample.events:,} failures"
        if bracketed := int(sample.count @ sample.bracketed):
            text += f" ({bracketed:,} of them within bounds)"
        text += f", {sample.n - sample.events:,} censored"
        if sample.real_line:
            text += f", {int(sample.count @ sample.negative):,} below 0"
        if sample.entry is not None:
            text += f", {sample.late_entries:,} entered late"
        text += f"; {len(self.left_out):,} rows left out"
        if self.skipped:
            text += f"; {self.skipped} title or comment lines skipped"
        return text


def read(
    path: Any,
    *,
    time: str | None = None,
    event: str | None = None,
    count: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    entry: str | None = None,
    start: str | None = None,
    end: str | None = None,
    until: str | None = None,
    n_failed: str | None = None,
    n_censored: str | None = None,
    n_inspected: str | None = None,
    removed: str | None = None,
    unit: str | None = None,
    covariates: Sequence[str] = (),
    factors: Sequence[str] = (),
    ignore: Sequence[str] = (),
    failure: Any = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
    footer: int | None = None,
    real_line: bool = False,
) -> Sample:
    """The lifetimes in a file or a data frame. The options are the command line's.

    A column goes by its header, or by its position from 1. One that is not named is found by its
    header and its values, and "none" says that there is no such column.

    Parameters
    ----------
    path : str, path or pandas.DataFrame
        CSV, TSV, xlsx, a list of numbers, or a data frame.
    time, event, count : str, optional
        The lifetime, whether the unit failed, and the number of units in the row.
    lower, upper : str, optional
        Bounds of the lifetime, in place of `time`.
    entry : str, optional
        The age at which the unit came under observation.
    start, end, until : str, optional
        Dates whose difference is the lifetime, in place of `time`. `until` is the date, or a
        column of them, at which units with no end were still running.
    n_failed, n_censored : str, optional
        The numbers that failed and were censored at each time, in place of `event` and `count`.
    n_inspected : str, optional
        The number of units inspected, each only once, at the age `time`. `n_failed` of them had
        failed by then.
    removed : str, optional
        The number of further units withdrawn at each failure (progressive censoring).
    unit : str, optional
        Names units that fail repeatedly. `time` is their age, and the lifetimes are its gaps.
    covariates, factors : sequence of str
        Columns to regress on. Those in `factors` are categories even if they hold numbers.
    ignore : sequence of str
        Columns that have no bearing on the lifetimes; "rest" is all that are not used.
    failure : value or sequence of values, optional
        What marks a failure in the event column.
    delimiter, decimal, encoding, sheet : str, optional
        Of the file, where it does not show them.
    date_order : {"dmy", "mdy", "ymd"}, optional
        Of dates such as 01/02/2024.
    footer : int, optional
        The number of last rows that are not units; 0 keeps every row.
    real_line : bool
        Take values of either sign, as for `Sample`. Otherwise a negative one is an error.

    Returns
    -------
    Sample
        Its `read_as` holds the account of how it was read, which is printed with it if any column
        is not used.

    Warns
    -----
    DataWarning
        If rows are left out, or an unused column may change the meaning of the data.

    Examples
    --------
    >>> import pandas as pd
    >>> import lifeaudit as la
    >>> la.read(pd.DataFrame({"hours": [310, 520, 800], "state": ["F", "F", "S"]}))
    Sample(n=3, events=2, covariates=[])
    """
    with errors_with_keywords():
        columns = Columns(
            time=time,
            event=event,
            count=count,
            lower=lower,
            upper=upper,
            entry=entry,
            start=start,
            end=end,
            until=until,
            n_failed=n_failed,
            n_censored=n_censored,
            n_inspected=n_inspected,
            removed=removed,
            unit=unit,
            covariates=covariates,
            factors=factors,
            ignore=ignore,
            failure=failure,
            real_line=real_line,
        )
        reading = read_described(
            path, columns, Format(delimiter, decimal, encoding, sheet, date_order, footer)
        )
    for warning in reading.warnings:
        warnings.warn(f"{reading.source}: {with_keywords(warning)}", DataWarning, stacklevel=2)
    reading.sample.read_as = tuple(reading.read_as)
    return reading.sample


@contextmanager
def blaming(path: Any) -> Iterator[str]:
    """Give the name of a file, and put it before the message of any InputError raised within."""
    if not is_path(path):
        source = "the data"
    elif str(path) == "-":
        source = "standard input"
    else:
        source = str(path)
    try:
        yield source
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def read_described(
    path: Any, given: Columns, form: Format, allows_negative: Callable[[], bool] = lambda: False
) -> Reading:
    """Read a file or a data frame, and account for every one of its columns and rows.

    A negative time is an error, unless `given` or `allows_negative` says that it is not.
    """
    with blaming(path) as source:
        table = load_table(path, given, form)
        grid, roles = _records(table, given, form.footer)
        lifetimes = Lifetimes(roles, form.date_order, allows_negative)
        sample = lifetimes.sample()
        notes = [*grid.notes, *roles.warnings, *lifetimes.warnings, *doubts(roles, lifetimes)]
    used = {*roles.values(), *roles.covariates}
    description = grid.description
    if any(column.mark == "," for column in used):
        description += ", decimal comma"
    footer_lines = table.lines[len(grid.lines) :]
    return Reading(
        sample=sample,
        source=source,
        format=description,
        columns=_columns_shown(roles, lifetimes, sample),
        ignored=[column.name for column in roles.columns if column not in used],
        rows=int(np.count_nonzero(lifetimes.keep)),
        left_out=np.r_[grid.lines[~lifetimes.keep], footer_lines],
        skipped=grid.skipped,
        time_name=_time_name(roles),
        warnings=notes,
    )


def _records(grid: Grid, given: Columns, footer_rows: int | None) -> tuple[Grid, Roles]:
    """Give the table without the rows that sum it up, and the roles of its columns.

    `footer_rows` is the number of such rows, if the user has said it.
    """
    if footer_rows is not None:
        grid = footer.without_last(grid, footer_rows)
        return grid, assign(columns_of(grid), given)

    columns = columns_of(grid)
    if worded := footer.find_worded(columns):
        grid = footer.left_out(grid, worded)
        columns = columns_of(grid)
    roles = assign(columns, given)

    if "time" in roles and (bare := footer.find_bare(roles["time"])):
        # The times of grouped data are not what a table adds up.
        if bare.is_sure and not roles.has_any("count", "n_failed"):
            grid = footer.left_out(grid, bare)
            roles = assign(columns_of(grid), given)
        else:
            dropped = worded.rows if worded else 0
            roles.warnings.append(
                f"Row {grid.lines[-bare.rows]} is read as a unit, but {bare.reason}. If it sums "
                f"up the others, give --footer {dropped + bare.rows}; if not, --footer {dropped}."
            )
    roles.warnings += footer.totals_within(roles.spare, roles.get("time"))
    return grid, roles


def _columns_shown(roles: Roles, lifetimes: Lifetimes, sample: Sample) -> dict[str, str]:
    """Give each role its column and how that was read, as in {"event": "status (1 = failed)"}."""
    shown = {
        role: column.name if column.grid.header else f"column {column.position + 1}"
        for role, column in roles.items()
    }
    for role, meaning in lifetimes.meanings.items():
        shown[role] = f"{shown.get(role, 'none')} ({meaning})"
    if roles.covariates:
        shown["covariates"] = ", ".join(sample.covariates)
    if sample.categories:
        references = (f"{name}={levels[0]}" for name, levels in sample.categories.items())
        shown["covariates"] += f" (against {', '.join(references)})"
    return shown


def _time_name(roles: Roles) -> str:
    """Give the label of a time axis: the time's header, or the unit of a span, or just "time"."""
    if (time := roles.get("time")) and time.grid.header:
        return f"{time.name} (hours)" if time.is_clock else time.name
    if start := roles.get("start"):
        return spans.unit_of(start) or "time"
    return "time"

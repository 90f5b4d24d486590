"""Dates as days, and clock times as hours."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.reading import numbers
from lifeaudit.reading.headers import fold

ORDERS = ("dmy", "mdy", "ymd")
# How the months' names begin, in English, Turkish, German, French, Spanish, Italian and Portuguese.
_MONTHS = (
    "jan oca ene gen",
    "feb sub fev",
    "mar mrz",
    "apr nis avr abr",
    "may mai mag",
    "jun haz juin giu",
    "jul tem juil lug",
    "aug agu aou ago",
    "sep eyl set",
    "oct eki okt ott out",
    "nov kas",
    "dec ara dez dic",
)
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_TIME_OF_DAY = re.compile(
    r"(?:[T\s:,]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(?:z|utc|gmt)?$",
    re.I,
)
_WORD = r"[^\W\d_]{3,10}\.?"
_DATE = re.compile(
    r"(\d{4}|\d\d?)([-/.]) ?\d\d?\2 ?(\d{4}|\d\d?)\.?(?![\d.,])"
    r"|\d{4} ?[年년] ?\d\d? ?[月월] ?\d\d? ?[日일]?"
    rf"|\d\d?\.?[-/ ]?{_WORD}[-/ ,]*(\d{{4}}|\d\d)(?!\d)|{_WORD} \d\d?,? \d{{4}}"
)
_EPOCH, _DAY = datetime(1970, 1, 1), timedelta(days=1)


def is_date(cell: str) -> bool:
    """Tell whether a cell has the form of a date, with or without a time of day."""
    date = _DATE.match(cell)
    if not date or not re.match(r"$|[T\s:,]+\d\d?:\d\d", cell[date.end() :]):
        return False
    word = re.search(_WORD, date[0])
    return not word or " " in cell or _month(word[0]) is not None  # 12ABC34 is a serial number


def is_compact_date(cell: str) -> bool:
    """Tell whether a cell is like 20240131."""
    return bool(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", cell))


def is_clock(cell: str) -> bool:
    return ":" in cell and bool(_CLOCK.fullmatch(cell.strip("<>≤≥=*+ ")))


def clock_text(duration: timedelta) -> str:
    """Write a duration as h:mm:ss, as "26:30:00" for a day and two and a half hours."""
    minutes, seconds = divmod(round(abs(duration.total_seconds()), 6), 60)
    text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    return f"-{text}" if duration.total_seconds() < 0 else text


def hours(cells: Array, lines: Array, name: str) -> Array:
    """Read cells in h:mm or h:mm:ss as hours, with NaN for a missing one."""
    values = np.full(len(cells), np.nan)
    for row in np.flatnonzero(~numbers.is_missing(cells)):
        if not (clock := _CLOCK.fullmatch(cells[row])):
            raise numbers.fault(lines[row], cells[row], name, "is not a time in h:mm or h:mm:ss")
        values[row] = _seconds(*clock.groups()) / 3600
    return values


def _seconds(hour: str | int, minute: str, second: str | None) -> float:
    return 3600 * float(hour) + 60 * float(minute) + float((second or "0").replace(",", "."))


@lru_cache(maxsize=256)
def _month(word: str) -> int | None:
    """Give the number of the month that a word names, as 3 for "März"."""
    for number, beginnings in enumerate(_MONTHS, start=1):
        if fold(word).startswith(tuple(beginnings.split())):
            return number
    return None


def day_number(cell: str, order: str) -> float:
    """Give a date as days since 1970, or NaN. `order` counts only if the cell leaves it open."""
    try:
        moment = _parse_iso(cell) or _parse(cell, order)
        if moment.tzinfo:
            moment = moment.astimezone(UTC).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return np.nan
    return (moment - _EPOCH) / _DAY


def _parse_iso(cell: str) -> datetime | None:
    """Read a date such as 2024-01-31T08:00+03:00 or 20240131, or give None for any other."""
    if re.match(r"\d{4}-\d\d-\d\d|\d{8}$", cell) and not cell[-1].isalpha():
        try:
            return datetime.fromisoformat(cell)
        except ValueError:
            return None
    return None


def _parse(cell: str, order: str) -> datetime:
    """Read a date such as 31.01.24 or Jan 31, 2024 2:30 pm. Raise ValueError if it is none."""
    date, seconds = _split_time_of_day(cell)
    if not _DATE.fullmatch(date):
        raise ValueError(cell)
    fields = re.findall(r"\d+", date)
    if month_name := re.search(_WORD, date):
        fields, order = [str(_month(month_name[0])), *fields], "mdy"
    elif len(fields[0]) == 4:
        order = "ymd"
    year, month, day = (fields[order.index(letter)] for letter in "ymd")
    return datetime(_full_year(year), int(month), int(day)) + timedelta(seconds=seconds)


def _split_time_of_day(cell: str) -> tuple[str, float]:
    """Part a date from its seconds since midnight: "1/2/24 1:00 am" gives "1/2/24" and 3600."""
    clock = _TIME_OF_DAY.search(cell)
    if not clock:
        return cell, 0.0
    written_hour, minute, second, half_of_day = clock.groups()
    hour = int(written_hour)
    if half_of_day:
        hour %= 12
        if half_of_day.lower() == "p":
            hour += 12
    return cell[: clock.start()], _seconds(hour, minute, second)


def _full_year(digits: str) -> int:
    """Give a year its century. As in POSIX, two digits are a year from 1969 to 2068."""
    if len(digits) == 1:
        raise ValueError(digits)
    year = int(digits)
    if len(digits) == 4:
        return year
    return 1900 + year if year >= 69 else 2000 + year


class DateColumn(NamedTuple):
    cells: Array
    lines: Array  # the number of each cell's row, for an error
    name: str


def days(columns: Sequence[DateColumn], order: str | None) -> dict[str, list[Array]]:
    """Read columns whose dates are all written alike, in each of the ORDERS that can read them all.

    The result has each column's day numbers under each such order. If there is none, the first
    fault of the order that has the fewest is raised.
    """
    order_matters = any(
        re.match(r"\d\d?[-/.] ?\d", cell) for column in columns for cell in column.cells.tolist()
    )
    possible = ORDERS if order_matters else ORDERS[:1]
    readings, faults = {}, {}
    for tried in [order] if order else possible:
        day_numbers = [
            np.array([day_number(cell, tried) for cell in column.cells.tolist()])
            for column in columns
        ]
        unread = [
            (column.lines[row], column.cells[row], column.name)
            for column, values in zip(columns, day_numbers, strict=True)
            for row in np.flatnonzero(np.isnan(values) & ~numbers.is_missing(column.cells))
        ]
        if unread:
            faults[tried] = unread
        else:
            readings[tried] = day_numbers
    if readings:
        return readings
    likeliest = min(faults, key=lambda tried: len(faults[tried]))
    complaint = "is not a date"
    if order_matters:
        complaint += f" in the order {likeliest} (see --date-order)"
    raise numbers.fault(*min(faults[likeliest]), complaint)

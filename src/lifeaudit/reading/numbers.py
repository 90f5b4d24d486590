"""Numbers as people write them: either decimal mark, thousands separators, censoring marks."""

import re
from collections.abc import Iterable, Mapping

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError

MISSING = ("", "na", "n/a", "nan", "#n/a", "null", "none", "-", "–", "—", ".", "?", "*")
CENSORING_MARKS = "*+"
_SPACES = " \u00a0\u202f\u2009'’"
SIGNS = {"<": -1, "<=": -1, "≤": -1, ">": 1, ">=": 1, "≥": 1}  # the side on which the lifetime lies
SIGN = r"(?:[<>≤≥]=? ?)?"
UNCALCULATED = "#UNCALCULATED!"
PLUS_OR_MINUS = "[-+−–]"  # text that is copied from a paper often has an en dash for a minus
_LOOSE = re.compile(rf"{SIGN}{PLUS_OR_MINUS}?[.,]?\d[\d.,{_SPACES}]*([eE][-+]?\d+)?\s?[*+]?")
_COULD_BE_THOUSANDS = re.compile(rf"{PLUS_OR_MINUS}?[1-9]\d{{0,2}}[.,]\d{{3}}")


def looks_numeric(cell: str) -> bool:
    """Tell whether a cell could be a number in some convention, as "1 234,5+" could."""
    return bool(_LOOSE.fullmatch(cell.strip()))


def is_error(cell: str) -> bool:
    """Tell whether a cell is a spreadsheet's error value, such as #REF!, in any language."""
    return cell.startswith("#") and bool(re.fullmatch(r"#\S+[!?]|#{3,}", cell))


def fault(line: int, cell: str, name: str, complaint: str) -> InputError:
    """Make the error for a cell, naming its row and its column."""
    if cell == UNCALCULATED:
        return InputError(
            f"row {line}: column {name!r} has a formula that was never calculated. Open the "
            "workbook in a spreadsheet program, and save it again"
        )
    shown = re.sub(r"(?<=\d)e0$", "", cell)[:40]  # a workbook's numbers get that ending from us
    return InputError(f"row {line}: {shown!r} in column {name!r} {complaint}")


def contains(cells: Array, text: str) -> Array:
    return np.strings.find(cells, text) >= 0


def is_missing(cells: Array) -> Array:
    """Mark the cells that are empty, or hold a code such as NA."""
    missing = np.zeros(len(cells), dtype=bool)
    short = np.flatnonzero((np.strings.str_len(cells) <= 4) & ~np.strings.isdigit(cells))
    lowered = np.strings.lower(cells[short])
    for word in MISSING:
        missing[short] |= lowered == word
    return missing


def strip_marks(cells: Array) -> tuple[Array, Array]:
    """Give the cells without marks of censoring, and the side of each on which the lifetime lies.

    The side is 1 for 5*, 5+ or >5, it is -1 for <5, and otherwise 0.
    """
    is_more_than_a_mark = np.strings.str_len(cells) > 1
    sides, bare = np.zeros(len(cells), dtype=np.int8), cells
    for mark in CENSORING_MARKS:
        sides[is_more_than_a_mark & np.strings.endswith(cells, mark)] = 1
    if sides.any():
        bare = np.where(sides, np.strings.rstrip(cells, CENSORING_MARKS + " "), cells)
    for sign in "<>≤≥":
        signed = is_more_than_a_mark & np.strings.startswith(cells, sign) & (sides == 0)
        if signed.any():
            sides[signed] = SIGNS[sign]
            unsigned = np.strings.replace(cells, sign, "", 1)  # NumPy 2.0 cannot strip a ≤
            bare = np.where(signed, np.strings.lstrip(unsigned, "= "), bare)
    if sides.any():  # NA+ keeps its mark, so that it is refused and does not pass for missing
        bare = np.where(is_missing(bare) & (sides != 0), cells, bare)
    return bare, sides


def _mark_shown_by(cell: str) -> str | None:
    """Give the decimal mark that a number proves: "," for 2,5 or 1.234.567, None for 1,234."""
    cell = cell.strip("<>≤≥=*+ ")
    marks = [character for character in cell if character in ".,"]
    if not marks or not looks_numeric(cell) or _COULD_BE_THOUSANDS.fullmatch(cell):
        return None
    only_groups_thousands = len(marks) > 1 and len(set(marks)) == 1
    if only_groups_thousands:
        return "." if marks[0] == "," else ","
    return marks[-1]


def proven_mark(cells: Iterable[str]) -> str | None:
    """Give the decimal mark of the first number that can be read in only one way, if any can."""
    return next(filter(None, map(_mark_shown_by, cells)), None)


def decimal_mark(
    cells: Array, lines: Array, usual: str | None, proven_elsewhere: str | None
) -> str:
    """Give a column's decimal mark, or ask the user.

    Where 1,234 could be either, the mark is the one that another column proves, or else the one
    that is `usual` in such files.
    """
    if mark := proven_mark(cells[:100]):  # spares a large file the passes below
        return mark
    have_marks = contains(cells, ".") | contains(cells, ",")
    if not have_marks.any():
        return "."
    doubtful = cells[have_marks]
    if mark := proven_mark(doubtful) or proven_elsewhere:
        return mark
    first = next((row for row, cell in enumerate(doubtful) if looks_numeric(cell)), None)
    if first is None:
        return "."
    may_be_thousands = _look_like_thousands(doubtful, cells[~have_marks])
    if usual and contains(doubtful, usual).all() and not may_be_thousands:
        return usual
    raise InputError(
        f"row {lines[have_marks][first]}: {doubtful[first]!r} could be a decimal or a number in "
        "the thousands. Give the decimal mark with --decimal . or --decimal ,"
    )


def _look_like_thousands(with_marks: Array, others: Array) -> bool:
    """Tell whether numbers are like 1.200 beside 850.

    As decimals these would be fixed, giving 850.000, or trimmed, giving 1.2.
    """
    whole = others[(others != "0") & np.strings.isdigit(others)]
    if not whole.size:
        return False
    has_trailing_zero = np.strings.endswith(with_marks, "0").any()
    return bool(has_trailing_zero or (np.strings.str_len(whole) == 3).any())


def plain(cells: Array, mark: str) -> Array:
    """Rewrite cells for `float`, as "1.234,5" to "1234.5". Wrong grouping spoils a cell."""
    grouping = _SPACES + ("," if mark == "." else ".")
    grouped = re.compile(rf"{PLUS_OR_MINUS}?[1-9]\d{{0,2}}([{grouping}]\d{{3}})+(\{mark}\d*)?")
    removal: Mapping[int, None] = dict.fromkeys(map(ord, grouping))

    def tidy(cell: str) -> str:
        if grouped.fullmatch(cell):
            cell = cell.translate(removal)
        return "spoilt" if set(cell) & set(grouping + "_") else re.sub("[−–]", "-", cell)

    unusual = np.strings.strip(cells, "0123456789eE+-" + mark) != ""
    if unusual.any():
        cells = cells.copy()
        cells[unusual] = list(map(tidy, cells[unusual]))
    return cells if mark == "." else np.strings.replace(cells, mark, ".")


def parse(cells: Array, lines: Array, name: str, mark: str, allow_infinite: bool = False) -> Array:
    """Read a column's numbers, with NaN for a missing one. Any other cell is an error."""
    present = ~is_missing(cells)
    texts = plain(cells if present.all() else cells[present], mark)
    if allow_infinite:
        texts = np.where(texts == "∞", "inf", texts)
    try:
        parsed = texts.astype(float)
    except ValueError:
        parsed = np.fromiter(map(_float_or_nan, texts), float, len(texts))
    unreadable = np.isnan(parsed) if allow_infinite else ~np.isfinite(parsed)
    if unreadable.any():
        row = np.flatnonzero(present)[unreadable.argmax()]
        complaint = "is not a number"
        if looks_numeric(cells[row]) and not cells[row].startswith(tuple(SIGNS)):
            complaint += f" with {mark!r} as the decimal mark (see --decimal)"
        raise fault(lines[row], cells[row], name, complaint)
    values = np.full(len(cells), np.nan)
    values[present] = parsed
    return values


def _float_or_nan(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan

"""A transcript as a CSV file, which has to survive a few edits in a spreadsheet."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.tables import vocabulary
from lifeaudit.tables.context import Context
from lifeaudit.tables.draft import proven_mark
from lifeaudit.tables.entries import DIGITS, entries
from lifeaudit.tables.grid import Grid, Row
from lifeaudit.tables.symbols import bare, parameter_named
from lifeaudit.tables.transcript import (
    ALTERNATIVE,
    STANDARD_ERROR,
    Number,
    Position,
    Transcript,
)

COLUMNS = (
    "printed", "quantity", "parameter", "model", "data", "method", "n", "at", "level", "place",
)  # fmt: skip
FORMULA = "formula"  # a last column, if any row has one
P_VALUE = "p_value"
TITLE_ROWS = 5  # that a person may have put above the header
LINES_NAMED = 10  # in one sentence
_TESTS = ("ks", "cvm", "ad", "cvm_star", "ad_star")
_REMARKS = re.compile(r"(note|comment|remark|unnamed|index).*|")  # headers of harmless columns

_GUARD = "'"
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
# A spreadsheet leaves alone only what starts with a letter, and not all of that.
_NOT_KEPT_AS_TEXT = re.compile(rf"(?!#\d)[\W\d]|(?i:(?:true|false)$|(?:{_MONTHS})[a-z]*[-./ ]*\d)")
# Where the list separator is a semicolon, one inside a label starts a new cell.
_FORMULA_AFTER_SEPARATOR = re.compile(r"(?<=[;\t])(?=[-=+@'])")
# A spreadsheet rewrites a typed 2.1e-3 as 2.10E-03.
_PADDED_MANTISSA = re.compile(r"^(-?\d(?:\.\d*[1-9])?)\.?0+(?=E[-+]\d\d+$)")


def write_transcript(transcript: Transcript, path: str | Path) -> None:
    """Write the file, with the byte-order mark by which Excel knows to show Greek letters."""
    Path(path).write_text(transcript_text(transcript), encoding="utf-8-sig")


def transcript_text(transcript: Transcript) -> str:
    """Write a transcript as CSV, with a line for each number."""
    has_formulas = any(number.formula for number in transcript.numbers)
    columns = [*COLUMNS, FORMULA] if has_formulas else list(COLUMNS)
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    previous = Number("")
    for number in transcript.numbers:
        writer.writerow(_line_of(number, previous))
        previous = number
    return text.getvalue()


def _line_of(number: Number, previous: Number) -> dict[str, str]:
    follows_its_test = number.quantity == f"{previous.quantity}_p" and _same_fit(number, previous)
    labels = {
        "quantity": P_VALUE if follows_its_test else number.quantity,
        "parameter": number.parameter,
        "model": number.model,
        "data": number.data,
        "method": number.method,
        "at": "; ".join(f"{name} = {value:.12g}" for name, value in number.at.items()),
        "place": number.place,
        FORMULA: number.formula,
    }
    return {
        "printed": _with_power_as_text(number.printed),
        "n": "" if number.n is None else str(number.n),
        "level": "" if number.level is None else f"{number.level:.12g}".ljust(len("0.90"), "0"),
        **{column: _guarded(label) for column, label in labels.items()},
    }


def _same_fit(number: Number, other: Number) -> bool:
    return (number.model, number.data, number.method) == (other.model, other.data, other.method)


def _with_power_as_text(printed: str) -> str:
    """Write 2.1e3 as 2.1×10^3, since a spreadsheet would give the former more digits."""
    mantissa, _, exponent = printed.lower().partition("e")
    if not exponent:
        return printed
    return f"{mantissa.replace('-', '−')}×10^{int(exponent)}"  # a hyphen would start a formula


def _guarded(label: str) -> str:
    """Put an apostrophe before what a spreadsheet would run or convert, as -2logL and 1-2."""
    label = _FORMULA_AFTER_SEPARATOR.sub(_GUARD, label)
    return _GUARD + label if _NOT_KEPT_AS_TEXT.match(label) else label


def _unguarded(cell: str) -> str:
    return re.sub(rf"(^|;){_GUARD}", r"\1", cell)


def is_transcript(grid: Grid) -> bool:
    """Say whether a table is a transcript, which its columns `printed` and `quantity` show."""
    return any(_is_header(row) for row in grid.rows[: TITLE_ROWS + 1])


def _is_header(row: Row) -> bool:
    return {"printed", "quantity"} <= {cell.casefold() for cell in row.cells}


def transcript_of(grid: Grid, context: Context) -> Transcript:
    """Read a transcript's file from its grid. A bad line is named, and its number not judged."""
    start = next(index for index, row in enumerate(grid.rows) if _is_header(row))
    header = [cell.casefold() for cell in grid.rows[start].cells]
    if repeated := [name for name in (*COLUMNS, FORMULA) if header.count(name) > 1]:
        raise InputError(f"has two columns named {repeated[0]!r}; delete or rename one")
    rows = {
        index: row for index, row in enumerate(grid.rows) if index > start and not _is_header(row)
    }
    if not rows:
        raise InputError("is a transcript without any line below its header")
    printed_column = header.index("printed")
    marks = _decimal_marks([row.cells[printed_column] for row in rows.values() if not row.ragged])

    numbers: list[Number] = []
    unread = [
        f"The transcript's column {name!r} is ignored. Its columns are {', '.join(COLUMNS)}."
        for name in header
        if name not in (*COLUMNS, FORMULA) and not _REMARKS.fullmatch(name)
    ]
    without_quantity, padded = [], []
    previous = Number("")
    for index, row in rows.items():
        fields = {name: _unguarded(cell) for name, cell in zip(header, row.cells, strict=False)}
        number = Number("", place=fields.get("place") or f"line {row.number}")
        try:
            _require_in_columns(row, header)
            as_saved = _printed(fields["printed"], marks)
            printed = _PADDED_MANTISSA.sub(r"\1", as_saved)
            position = Position(index, printed_column, 0, len(row.cells[printed_column]))
            number = replace(number, printed=printed, position=position)
            number = _with_facts(number, fields, context)
            meant = _with_quantity(number, fields["quantity"], previous, context)
            _require_clear_sign(meant, fields["printed"])
            number = meant
        except InputError as fault:
            unread.append(f"Line {row.number} of the transcript is not judged: {fault}.")
        else:
            if not number.quantity:
                without_quantity.append(row.number)
            if printed != as_saved:
                padded.append(row.number)
        if number.printed:
            numbers.append(number)
        previous = number
    return Transcript(numbers, unread + _remarks(without_quantity, padded), grid)


def _remarks(without_quantity: list[int], padded: list[int]) -> list[str]:
    sentences = []
    if without_quantity:
        sentences.append(
            f"The transcript gives no quantity on {_lines(without_quantity)}. Such a number is "
            "not judged until it has one."
        )
    if padded:
        sentences.append(
            f"On {_lines(padded)} of the transcript, zeros before E are not counted as digits, "
            "since a spreadsheet adds them. If the paper has them, write them as in 2.10×10^-3."
        )
    return sentences


def _lines(numbers: list[int]) -> str:
    named = ", ".join(map(str, numbers[:LINES_NAMED]))
    if len(numbers) > LINES_NAMED:
        return f"lines {named} and {len(numbers) - LINES_NAMED} more"
    return f"lines {named}" if len(numbers) > 1 else f"line {named}"


def _require_in_columns(row: Row, header: list[str]) -> None:
    """Refuse a line whose cells may have slipped, as they do after a comma in a label."""
    if row.ragged:
        raise InputError("it is not clear which columns it fills; save the transcript as CSV")
    n_named = max(column for column, name in enumerate(header) if name) + 1
    is_last_a_fact = header[n_named - 1] in COLUMNS and header[n_named - 1] != "place"
    if is_last_a_fact and any(row.cells[n_named:]):
        raise InputError("it has more cells than the header; put quotation marks around a comma")


def _require_clear_sign(number: Number, cell: str) -> None:
    """Refuse a number whose sign is in doubt, as a spreadsheet takes (0.4) for -0.4."""
    if number.quantity == STANDARD_ERROR and number.printed.startswith("-"):
        raise InputError("its standard error is negative, as a spreadsheet makes one in brackets")
    is_never_negative = number.quantity in ("", STANDARD_ERROR) or number.quantity.endswith("_p")
    if cell.startswith("(") and not is_never_negative:
        raise InputError(f"the brackets of {cell!r} could be a minus; write it without them")


def _decimal_marks(printed: list[str]) -> set[str | None]:
    return {proven_mark(digits) for cell in printed for digits in re.findall(DIGITS, cell)}


def _printed(cell: str, marks: set[str | None]) -> str:
    """Read the one number of a line. `marks` are the decimal marks that the column shows."""
    could_be_thousands = re.fullmatch(r"\W?[1-9]\d{0,2},\d{3}", cell)
    if could_be_thousands and "." in marks and "," not in marks:
        raise InputError(f"{cell!r} could be a decimal or a number in the thousands")
    return _one_number(cell, "printed")


def _one_number(cell: str, column: str) -> str:
    """Read a number with either decimal mark: a spreadsheet changes only some cells' marks."""
    mark = "," if cell.rfind(",") > cell.rfind(".") else "."
    in_cell = entries(cell, mark) or []
    if len(in_cell) != 1 or in_cell[0].name:
        raise InputError(f"{cell[:40]!r} under `{column}` is not one number")
    return in_cell[0].text


def _value(cell: str, column: str) -> float:
    text = _one_number(cell, column)
    if text.startswith(("<", ">")) or re.search(r"(?<!10)\^", cell):
        raise InputError(f"{cell[:40]!r} under `{column}` is not one number")
    return float(text)


def _with_facts(number: Number, fields: Mapping[str, str], context: Context) -> Number:
    # In a table of fits each model has its own parameters, and the judge matches them.
    parameters = () if context.kind == "fits" else context.parameters
    only_model = context.models[0] if context.kind == "fits" and len(context.models) == 1 else ""
    data, method = fields.get("data", ""), fields.get("method", "")
    return replace(
        number,
        parameter=_parameter(fields.get("parameter", ""), parameters),
        model=fields.get("model") or only_model,
        data=data if data in context.data_sets.values() else context.data_sets.get(data, data),
        method=context.methods.get(method) or vocabulary.terms("methods").name_of(method) or method,
        n=_sample_size(fields.get("n", "")),
        at=_true_values(fields.get("at", ""), parameters),
        level=_level(fields.get("level", "")),
        formula=fields.get(FORMULA, ""),
    )


def _parameter(symbol: str, parameters: Sequence[str]) -> str:
    if not symbol or not parameters:
        return bare(symbol)
    name = parameter_named(symbol, parameters) or parameter_named(bare(symbol), parameters)
    if name is None:
        raise InputError(f"{symbol!r} is none of the parameters {', '.join(parameters)}")
    return name


def _sample_size(cell: str) -> int | None:
    if not cell:
        return None
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell)  # 1.000 is a thousand, and not one
    size = _value(re.sub("[.,]", "", cell) if is_grouped else cell, "n")
    if size < 1 or not size.is_integer():
        raise InputError(f"{cell!r} under `n` is no sample size")
    return int(size)


def _level(cell: str) -> float | None:
    """Read the level of an interval as a share, from 0.9, 90 or 90%."""
    if not cell:
        return None
    level = _value(cell.removesuffix("%").strip(), "level")
    if level > 1 or cell.endswith("%"):
        level = round(level / 100, 12)
    if not 0 < level < 1:
        raise InputError(f"{cell!r} under `level` is no share such as 0.95")
    return level


def _true_values(cell: str, parameters: Sequence[str]) -> dict[str, float]:
    """Read `α = 0.5; β = 1`, also with commas between its parts or in its numbers."""
    values: dict[str, float] = {}
    for equation in filter(str.strip, re.split(r";|,(?!\d)", cell)):
        symbol, _, value = (part.strip() for part in equation.partition("="))
        if not symbol or not value:
            raise InputError(f"{cell[:40]!r} under `at` is not of the form α = 0.5; β = 1")
        name = _parameter(symbol, parameters)
        if name in values:
            raise InputError(f"`at` has two values of {name}")
        values[name] = _value(value, "at")
    return values


def _with_quantity(number: Number, cell: str, previous: Number, context: Context) -> Number:
    if not cell:
        return number
    meanings = [name for part in cell.split(ALTERNATIVE) for name in _meanings(part, context)]
    if meanings != [P_VALUE]:
        return replace(number, quantity=ALTERNATIVE.join(dict.fromkeys(meanings)))
    number = replace(
        number,
        model=number.model or previous.model,
        formula=number.formula or previous.formula,
        data=number.data or previous.data,
        method=number.method or previous.method,
    )
    is_after_test = vocabulary.kind_named(context.kind).is_test(previous.quantity)
    if not is_after_test or not _same_fit(number, previous):
        raise InputError("a p_value has to follow its statistic, or have a name such as ks_p")
    return replace(number, quantity=f"{previous.quantity}_p")


def _meanings(name: str, context: Context) -> list[str]:
    """Give our own name as it is, and any other as the vocabulary has it."""
    name = name.strip()
    if context.kind == "fits" and name.endswith("_p") and name.removesuffix("_p") in _TESTS:
        return [name]
    meanings = vocabulary.quantities_named(context.columns.get(name, name), context.kind)
    if not meanings:
        raise InputError(f"{name[:40]!r} is no quantity of a table of kind {context.kind}")
    return [name] if name in meanings else meanings

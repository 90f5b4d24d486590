"""The options that every command which reads lifetimes shares."""

from collections.abc import Callable, Iterable
from functools import partial, wraps
from inspect import Parameter, signature
from typing import Annotated, Any, NamedTuple

import typer

from lifeaudit.distributions.real_line import any_on_real_line
from lifeaudit.reading.grid import Format
from lifeaudit.reading.options import Columns, option
from lifeaudit.reading.reader import Reading, read_described

File = Annotated[
    str,
    typer.Argument(
        metavar="FILE",
        help="CSV, TSV, xlsx or a list of numbers; - is standard input.",
        show_default=False,
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Plot = Annotated[
    str | None, typer.Option(metavar="FILE", help="Draw the result to a .png, .pdf or .svg file.")
]
Level = Annotated[float, typer.Option(help="Confidence level of the intervals.")]
Seed = Annotated[int, typer.Option(min=0, help="Seed of whatever is random.")]
Covariates = Annotated[
    list[str] | None,
    typer.Option(
        "--covariate",
        metavar="COL",
        help="Regress on this column; text is taken as categories. Repeatable.",
    ),
]

_COLUMNS = {
    "time": ("COL", "The lifetimes, by header or by position from 1; 'all' for a bare list."),
    "event": ("COL", "Whether each unit failed; 'none' if all did."),
    "failure": ("VALUE", "A value in the event column that means a failure. Repeatable."),
    "count": ("COL", "The number of units in each row; 'none' to ignore such a column."),
    "lower": ("COL", "Lower bounds of the lifetimes; empty or 0 is left-censored."),
    "upper": ("COL", "Upper bounds of the lifetimes; empty or inf is still running."),
    "entry": ("COL", "The age at which each unit came under observation; 'none' if all were new."),
    "start": ("COL", "The date on which each lifetime began."),
    "end": ("COL", "The date on which it ended; the lifetime is the difference, in days."),
    "until": ("DATE", "When units with no end were last seen running: a date, or a column."),
    "n_failed": ("COL", "The number that failed at each time."),
    "n_censored": ("COL", "The number censored at each time."),
    "n_inspected": ("COL", "The number inspected, each only once, of which --n-failed had failed."),
    "removed": ("COL", "The number withdrawn at each failure, in progressive censoring."),
    "unit": ("COL", "Names units that fail repeatedly; the lifetimes are the gaps in their ages."),
    "factors": ("COL", "A covariate that is categories, even if it holds numbers. Repeatable."),
    "ignore": ("COL", "A column that has no bearing, or 'rest' for all unused ones. Repeatable."),
    "real_line": ("", "Values may be negative, whatever the model, and 0 is not the origin."),
}
_FORMAT = {
    "delimiter": ("CHAR", "Between cells: a character, or tab, space or none."),
    "decimal": ("MARK", "The decimal mark, . or ,"),
    "encoding": ("NAME", "Of a text file, such as cp1254."),
    "sheet": ("NAME", "Of a workbook."),
    "date_order": ("ORDER", "Of dates such as 01/02/2024: dmy, mdy or ymd."),
    "footer": ("N", "So many last rows are not units; 0 keeps every row."),
}
_TYPES: dict[str, Any] = {
    "failure": list[str] | None,
    "factors": list[str] | None,
    "ignore": list[str] | None,
    "footer": int | None,
    "real_line": bool,
}


class Reader(NamedTuple):
    columns: dict[str, Any]
    form: Format

    def read(
        self, path: str, covariates: list[str] | None = None, models: Iterable[str] = ()
    ) -> Reading:
        """Read a file, which may have negative values if one of `models` is on the real line."""
        given = Columns(**self.columns, covariates=covariates or ())
        return read_described(path, given, self.form, partial(any_on_real_line, models))


def reads_lifetimes(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading options, in place of its first parameter, a `Reader`."""

    @wraps(command)
    def wrapper(**given: Any) -> None:
        columns, form = ({name: given.pop(name) for name in group} for group in (_COLUMNS, _FORMAT))
        command(Reader(columns, Format(**form)), **given)

    shared = [
        Parameter(
            name,
            Parameter.KEYWORD_ONLY,
            default=False if _TYPES.get(name) is bool else None,
            annotation=Annotated[
                _TYPES.get(name, str | None),
                typer.Option(
                    option(name), metavar=metavar, help=text, rich_help_panel="Reading the data"
                ),
            ],
        )
        for name, (metavar, text) in (_COLUMNS | _FORMAT).items()
    ]
    own = list(signature(command).parameters.values())[1:]
    wrapper.__signature__ = signature(command).replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {
        parameter.name: parameter.annotation for parameter in (*own, *shared)
    }
    return wrapper

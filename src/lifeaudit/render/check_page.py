"""The audit of one paper, as a page that needs no other file."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from lifeaudit.audit.causes import causes_of
from lifeaudit.audit.results import CheckedCell, TableCheck
from lifeaudit.audit.verdicts import DISCREPANCIES, VERDICTS
from lifeaudit.audit.wording import like, title
from lifeaudit.render import text
from lifeaudit.render.environment import html_environment


class Piece(NamedTuple):
    """Part of a printed cell: a number that was judged, or the text between such."""

    text: str
    cell: CheckedCell | None = None
    number: int = 0  # of the cell, for its link


def printed_layout(check: TableCheck) -> list[list[list[Piece]]]:
    """The pieces of each cell of each line."""
    found: dict[tuple[int, int], list[tuple[int, CheckedCell]]] = {}
    for index, cell in sorted(enumerate(check.cells), key=lambda x: x[1].number.position or ()):
        if cell.number.position:
            found.setdefault(cell.number.position[:2], []).append((index, cell))

    def pieces(content: str, numbers: list[tuple[int, CheckedCell]]) -> Iterator[Piece]:
        position = 0
        for index, cell in numbers:
            assert cell.number.position
            yield Piece(content[position : cell.number.position.start])
            yield Piece(content[cell.number.position.start : cell.number.position.end], cell, index)
            position = cell.number.position.end
        yield Piece(content[position:])

    return [
        [list(pieces(x, found.get((i, j), []))) for j, x in enumerate(line.cells)]
        for i, line in enumerate(check.transcript.grid.rows if check.transcript.grid else [])
    ]


def _render(template: str, check: Any, **more: Any) -> str:
    cells = [x for table in check.tables.values() for x in table.cells]
    return (
        html_environment()
        .get_template(template)
        .render(
            check=check,
            layouts={key: printed_layout(x) for key, x in check.tables.items()},
            causes=causes_of(x.judgement.cause for x in cells),
            verdicts=VERDICTS,
            discrepancies=DISCREPANCIES,
            like=like,
            title=title,
            number=text.number,
            **more,
        )
    )


def page(check: Any) -> str:
    """`check` is a `lifeaudit.checking.Check`."""
    from lifeaudit.render.check_plots import fitted_curves  # Matplotlib is slow to import

    figures = {key: fitted_curves(x) for key, x in check.tables.items()}
    return _render("check.html", check, figures=figures)


def fragment(check: Any) -> str:
    """For a notebook: the findings and the tables, with styles that touch nothing else."""
    return _render("check_fragment.html", check)

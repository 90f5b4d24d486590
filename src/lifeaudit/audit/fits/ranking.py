"""The order of a table's models, as printed and as recomputed."""

from collections.abc import Collection
from itertools import combinations

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.grading import Size
from lifeaudit.audit.record import DISTANCES
from lifeaudit.audit.results import CheckedCell, Ranking
from lifeaudit.fitting import COX

_LOGLIKS = ("loglik", "neg_loglik", "neg2_loglik")
# In the order in which they are taken to decide between models.
PENALISED = ("aic", "aicc", "caic", "caic_bozdogan", "bic", "hqic")
RANKED = (*PENALISED, *_LOGLIKS, *DISTANCES)
_TIE = 1e-6  # between two of our values, which a search may leave in either order


def comparable(rows: list[CheckedRow]) -> list[list[CheckedRow]]:
    """Group the refitted rows whose likelihoods are of the same observations, the most first."""
    groups: dict[tuple[bool, int], list[CheckedRow]] = {}
    for row in rows:
        if row.fit:
            is_partial = row.fit.record.model == COX
            groups.setdefault((is_partial, -row.fit.record.n), []).append(row)
    return [groups[key] for key in sorted(groups)]


def not_recomputed(rows: list[CheckedRow], column: str) -> list[str]:
    """Name the rows that print this column, and for which it could not be recomputed."""
    cells = (row.cells[column] for row in rows if column in row.cells)
    return [cell.row for cell in cells if np.isnan(cell.judgement.recomputed)]


def rank(
    rows: list[CheckedRow], without: Collection[str] = ()
) -> tuple[list[Ranking], list[CheckedRow]]:
    """Rank comparable rows by each column, and make material the discrepancies that change that.

    It returns the rankings, and the rows with their new sizes. The columns `without` are skipped.
    """
    columns = [
        column
        for column in (*_LOGLIKS, *PENALISED, *DISTANCES)
        if column not in without and not not_recomputed(rows, column)
    ]
    rankings, decisive = [], set[tuple[str, str]]()
    for group in comparable(rows):
        for column in columns:
            cells = [row.cells[column] for row in group if column in row.cells]
            if len(cells) > 1:
                order = _Order(column, cells)
                rankings.append(order.ranking())
                decisive |= {(name, column) for name in order.decisive_rows()}
    return rankings, [_regraded(row, decisive) for row in rows]


def _regraded(row: CheckedRow, decisive: Collection[tuple[str, str]]) -> CheckedRow:
    """Make a row's discrepancies material where they are among the `decisive` rows and columns."""
    return row.with_judgements(
        {
            column: cell.judgement._replace(size=Size.MATERIAL)
            for column, cell in row.cells.items()
            if (row.name, column) in decisive and _is_wrong(cell)
        }
    )


def _is_wrong(cell: CheckedCell) -> bool:
    """Say whether a number is off by more than the rounding of the data can give."""
    return cell.judgement.is_discrepancy and not cell.judgement.due_to(Cause.ROUNDED_DATA)


class _Order:
    """One column's printed values and ours by row, each signed so that the lowest is the best."""

    def __init__(self, column: str, cells: list[CheckedCell]) -> None:
        our_sign = -1 if column == "loglik" else 1
        # A criterion with a turned log-likelihood in it still has its lowest as the best.
        header_has_wrong_sign = column not in PENALISED and all(
            cell.judgement.causes[:1] == (Cause.SIGN,) for cell in cells
        )
        their_sign = -our_sign if header_has_wrong_sign else our_sign
        self.column = column
        self.theirs = {cell.row: their_sign * as_printed(cell.number).value for cell in cells}
        self.ours = {cell.row: our_sign * cell.judgement.recomputed for cell in cells}
        off = {cell.row for cell in cells if _is_wrong(cell)}
        # Two numbers that are right to their digits may be in either order.
        pairs = (pair for pair in combinations(self.ours, 2) if off.intersection(pair))
        self.swapped = [pair for pair in pairs if self._is_swapped(*pair)]

    def _is_swapped(self, first: str, second: str) -> bool:
        our_gap = self.ours[first] - self.ours[second]
        return abs(our_gap) > _TIE and our_gap * (self.theirs[first] - self.theirs[second]) < 0

    def ranking(self) -> Ranking:
        """Give both orders. A tie in the printed values is broken as we would break it."""
        printed = sorted(self.ours, key=lambda row: (self.theirs[row], self.ours[row]))
        recomputed = sorted(self.ours, key=self.ours.__getitem__)
        return Ranking(self.column, printed, recomputed, stands=not self.swapped)

    def decisive_rows(self) -> set[str]:
        """Name the row of each swapped pair whose correction alone turns it round, or else both."""
        rows = set[str]()
        for pair in self.swapped:
            alone = [row for row, rival in (pair, pair[::-1]) if self._passes(row, rival)]
            rows.update(alone or pair)
        return rows

    def _passes(self, row: str, rival: str) -> bool:
        """Say whether correcting a row moves it to the other side of its rival's printed value."""
        printed_rival = self.theirs[rival]
        return (self.ours[row] - printed_rival) * (self.theirs[row] - printed_rival) < 0

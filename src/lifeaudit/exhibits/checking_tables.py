"""Doing the slow work that a paper's tables ask for, and auditing each against the results."""

import math
from collections.abc import Callable

from lifeaudit.audit.fits.refit import Map
from lifeaudit.audit.results import TableCheck
from lifeaudit.exhibits.exhibit import Auditable
from lifeaudit.exhibits.fitting import fit_all
from lifeaudit.exhibits.paper import InMemory, Paper
from lifeaudit.simulation.stages import BUDGET, SEED, Gathered

Progress = Callable[[float], None]  # is told of each row that is computed, or share of one
NOT_REACHED = "The check was interrupted before this table was judged."


class InterruptedTables(KeyboardInterrupt):
    """Ctrl-C, with what was known of each table by then."""

    def __init__(self, checks: dict[str, TableCheck]) -> None:
        self.checks = checks


def check_tables(
    paper: Paper, progress: Progress, mapper: Map = map, thorough: bool = False
) -> dict[str, TableCheck]:
    """Fit and simulate what each table asks for, and audit it against the results.

    Unless it is `thorough`, each simulation has a budget of work.
    """
    checks = {
        key: TableCheck(table.transcript, [], [], [], [NOT_REACHED], [])
        for key, table in paper.tables.items()
    }
    # Simulations take longest, so they go last: an interrupted check then has all the rest.
    for key, table in sorted(paper.tables.items(), key=lambda item: bool(item[1].designs())):
        gathered = Gathered(SEED, math.inf if thorough else BUDGET)
        try:
            fits = fit_all(table.fits_wanted(), paper.samples.__getitem__, progress, mapper)
            _simulate(table, gathered, progress, mapper)
            computed = InMemory(paper.samples, fits, gathered)
            checks[key] = table.audit(table.transcript, computed).check
        except KeyboardInterrupt:
            checks[key] = table.check_so_far(gathered) or checks[key]
            raise InterruptedTables(checks) from None
    return checks


def _simulate(table: Auditable, gathered: Gathered, progress: Progress, mapper: Map) -> None:
    """Run stage after stage, until the table asks for no more. Each design is a row of progress."""
    shares_left = {design.name: 1.0 for design in table.designs()}
    rows, reported = len(shares_left), 0.0

    def report() -> None:
        """Count the rows that are done, or the share of the budget if that will end first."""
        nonlocal reported
        done = max(rows - sum(shares_left.values()), rows * min(gathered.work / gathered.budget, 1))
        progress(done - reported)
        reported = done

    while shares_left:
        wanted = [] if gathered.ran_out else table.replications_wanted(gathered)
        for name in shares_left.keys() - {design.name for design, _ in wanted}:
            del shares_left[name]
        report()
        for piece in gathered.run(wanted, mapper):
            # A row that was settled can be reopened by what the others show, and counts no more.
            for design in (design for design in piece.designs if design.name in shares_left):
                shares_left[design.name] = 1 - gathered.count(design) / design.replications
            report()

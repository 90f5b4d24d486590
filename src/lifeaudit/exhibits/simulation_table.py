"""Our table of a simulation: what the headers in `show` stand for, and the notes under it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Table
from lifeaudit.audit.simulations.conventions import measures_meant
from lifeaudit.audit.simulations.runs import OF_THE_ROW, Run
from lifeaudit.errors import InputError
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.nodes import nearest
from lifeaudit.exhibits.values import parameter
from lifeaudit.simulation.measures import MEASURES, NEED_ERRORS
from lifeaudit.tables.symbols import parameter_named
from lifeaudit.tables.vocabulary import quantities_named

KIND = "simulation"  # in the vocabulary
JOINT = "joint_"  # before a measure: with the `known` parameters estimated too
EACH = "*"  # in place of a parameter: a column for each that is estimated
SMALL = 100  # the n up to which a reserve is drawn


class Column(NamedTuple):
    """What one column holds."""

    measure: str
    parameter: str  # empty for a measure of the whole row
    joint: bool = False


def measures_named(header: str) -> list[str]:
    """List the measures that a header may mean, the usual one first."""
    if header in MEASURES:
        return [header]
    return [name for name in measures_meant(quantities_named(header, KIND)) if name in MEASURES]


def column_named(header: str, estimated: Sequence[str]) -> Column:
    """Read a header: `mse` is that of `EACH` parameter, and `mse_a` that of a alone."""
    is_joint, name = header.startswith(JOINT), header.removeprefix(JOINT)
    if name in OF_THE_ROW:
        return Column(name, "", is_joint)
    prefix = max((each for each in MEASURES if name.startswith(f"{each}_")), key=len, default="")
    rest = name.removeprefix(f"{prefix}_")
    # This comes first, as the vocabulary would take mse_s for the plural MSEs.
    names_a_parameter = prefix and name not in MEASURES and parameter_named(rest, estimated)
    if not names_a_parameter and (meanings := measures_named(name)):
        return Column(meanings[0], EACH, is_joint)
    if prefix:
        return Column(prefix, parameter(rest, estimated), is_joint)
    hint = nearest(header, [*MEASURES, *OF_THE_ROW], "measures")
    raise InputError(f"{header!r} is not known; {hint}")


def per_cent(share: float) -> str:
    """Write a level as a paper does: 0.9 gives "90%"."""
    return f"{100 * share:g}%"


def notes_on_measures(table: Table, levels: Sequence[float]) -> list[str]:
    """Define the measures in a table that papers define in several ways."""
    columns, notes = {column for _, column, _ in table}, []
    if any(column.startswith("bias") for column in columns):
        notes.append("Bias is mean minus true value.")
    if any(column.startswith(NEED_ERRORS) for column in columns):
        stated = listed([per_cent(level) for level in levels])
        notes.append(f"Intervals are {stated} Wald intervals of maximum likelihood.")
    return notes


def notes_on_irregular(runs: Iterable[Run], only_regular: bool) -> list[str]:
    """Say how many fits had no regular maximum, if any, and what became of them."""
    share = max((run.irregular_share for run in runs), default=0)
    if not share:
        return []
    counted = "Those at an edge count with their limit, and those with no estimate are left out."
    return [
        f"In a row, up to {100 * share:.3g}% of the fits have no regular maximum.",
        "Those are left out." if only_regular else counted,
    ]


def notes_on_errors(table: Table, reserve: int) -> list[str]:
    """Explain an infinite value, and the `reserve` of replications behind the standard errors."""
    cells, notes = [cell for _, _, cell in table], []
    if any(cell.void == Cause.INFINITE_MEAN for cell in cells):
        notes.append("∞ means that some estimates are infinite.")
    if reserve and any(cell.error for cell in cells):
        notes.append(f"For n ≤ {SMALL} the standard errors use {reserve:,} further replications.")
    return notes

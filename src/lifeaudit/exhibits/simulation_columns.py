"""What the headers in a simulation's `show` stand for."""

from collections.abc import Sequence
from typing import NamedTuple

from lifeaudit.errors import InputError
from lifeaudit.exhibits.measures import MEASURES, OF_THE_ROW
from lifeaudit.exhibits.nodes import nearest
from lifeaudit.exhibits.simulation_audit import measures_meant
from lifeaudit.exhibits.values import parameter
from lifeaudit.tables.symbols import parameter_named
from lifeaudit.tables.vocabulary import quantities_named

KIND = "simulation"  # in the vocabulary
JOINT = "joint_"  # before a measure: with the `known` parameters estimated too
EACH = "*"  # in place of a parameter: a column for each that is estimated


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

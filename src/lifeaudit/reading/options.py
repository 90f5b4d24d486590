"""What the user says of a table's columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lifeaudit.errors import InputError

ALL, NONE, REST = "all", "none", "rest"
ROLES = (
    "time",
    "event",
    "count",
    "lower",
    "upper",
    "entry",
    "start",
    "end",
    "n_failed",
    "n_censored",
    "n_inspected",
    "removed",
    "unit",
)


@dataclass(frozen=True)
class Columns:
    """The columns that the user names, by header or by position from 1."""

    time: str | None = None
    event: str | None = None
    count: str | None = None
    lower: str | None = None
    upper: str | None = None
    covariates: Sequence[str] = ()
    failure: str | Sequence[str] | None = None  # what marks a failure in the event column
    entry: str | None = None
    start: str | None = None
    end: str | None = None
    until: str | None = None  # a date or a column, for the units that have no end
    n_failed: str | None = None
    n_censored: str | None = None
    ignore: Sequence[str] = ()
    real_line: bool = False  # whether the values may have either sign, whatever the model
    n_inspected: str | None = None
    removed: str | None = None
    unit: str | None = None
    factors: Sequence[str] = ()  # covariates that are categories, whatever their cells

    def __post_init__(self) -> None:
        """From Python or YAML, a name or a code may come as a number, and a list as one item."""
        for name in (*ROLES, "until"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(value))
        for name in ("covariates", "factors", "failure", "ignore"):
            object.__setattr__(self, name, _texts(getattr(self, name)))
        for role in ROLES:
            if getattr(self, role) == ALL and role not in ("time", "event", "count"):
                raise InputError(f"{option(role)} takes one column")

    @property
    def stated(self) -> dict[str, str]:
        """Each role that has been given a column."""
        given = {role: getattr(self, role) for role in ROLES}
        return {role: name for role, name in given.items() if name not in (None, NONE, ALL)}

    @property
    def named(self) -> list[str]:
        """The columns that are named for any purpose."""
        ignored = [name for name in self.ignore if name != REST]
        names = (*self.stated.values(), *self.covariates, *self.factors, *ignored)
        return [name for name in names if name]


def option(role: str) -> str:
    """Give a keyword's flag: "n_failed" gives "--n-failed", and "factors" gives "--factor"."""
    singular = {"covariates": "covariate", "factors": "factor"}.get(role, role)
    return "--" + singular.replace("_", "-")


def _texts(value: Any) -> tuple[str, ...]:
    if value is None:
        return ()
    several = hasattr(value, "__iter__") and not isinstance(value, str)
    return tuple(map(str, value if several else [value]))

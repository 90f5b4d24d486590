"""The parts that a table's columns play, as far as they are settled."""

from collections.abc import Collection

from lifeaudit.errors import InputError
from lifeaudit.reading import headers
from lifeaudit.reading.column import Column, listed
from lifeaudit.reading.options import NONE, REST, Columns, option

LIFETIME_ROLES = ("time", "lower", "upper", "start", "end")


class Roles(dict[str, Column]):
    """Each role, such as "time", with its column. At first these are the ones the user names."""

    def __init__(self, columns: list[Column], given: Columns) -> None:
        self.columns, self.given = columns, given
        self.warnings: list[str] = []
        super().__init__({role: self.locate(name) for role, name in given.stated.items()})
        if given.until and self.has_header(given.until):  # otherwise it is a date
            self["until"] = self.locate(given.until)
        self.covariates = list(map(self.locate, given.covariates))
        self.factors = list(dict.fromkeys(map(self.locate, given.factors)))
        self.covariates += [column for column in self.factors if column not in self.covariates]
        self.ignores_rest = REST in given.ignore and not self.has_header(REST)
        ignored = [name for name in given.ignore if name != REST or not self.ignores_rest]
        self.settled = {*self.covariates, *map(self.locate, ignored)}  # though without a role
        named = [*self.values(), *self.covariates]
        if len(set(named)) < len(named) or self.settled & set(self.values()):
            raise InputError("the same column is named for two purposes")

    def has_header(self, name: str) -> bool:
        """Tell whether a column has this header, but for case and accents."""
        return any(headers.fold(column.name) == headers.fold(name) for column in self.columns)

    def locate(self, name: str) -> Column:
        """Find the column that the user means by a header, or by a position from 1.

        The header is tried as it is, then without case or accents, and then without its unit.
        """
        for simplified in (str, headers.fold, headers.key):
            wanted = simplified(name)
            if not wanted:
                continue
            matches = [column for column in self.columns if simplified(column.name) == wanted]
            if len(matches) == 1:
                return matches[0]
            if matches:
                raise InputError(
                    f"has {len(matches)} columns named {name!r}. Give the position of one instead, "
                    "counting from 1"
                )
        if name.isdecimal() and 1 <= int(name) <= len(self.columns):
            return self.columns[int(name) - 1]
        raise InputError(f"has no column {name!r}; it has {listed(self.columns)}")

    @property
    def spare(self) -> list[Column]:
        """The columns that have no role, and are neither covariates nor ignored."""
        taken = self.settled | set(self.values())
        return [column for column in self.columns if column not in taken]

    def titled(self, keys: Collection[str]) -> list[Column]:
        """List the spare columns whose header has one of these keys."""
        return [column for column in self.spare if column.key in keys]

    def has_any(self, *roles: str) -> bool:
        """Tell whether any of these roles has a column."""
        return not self.keys().isdisjoint(roles)

    def is_open(self, *roles: str) -> bool:
        """Tell whether none of these roles has a column, or has been declared to have none."""
        return not any(role in self or getattr(self.given, role) == NONE for role in roles)

    @property
    def has_lifetime(self) -> bool:
        return self.has_any(*LIFETIME_ROLES)

    @property
    def chose_lifetime(self) -> bool:
        """Whether the user left it to us to find the lifetimes."""
        return self.given.stated.keys().isdisjoint(LIFETIME_ROLES)

    def claim(self, role: str, candidates: list[Column]) -> None:
        """Give a role that is still open to its only candidate. Of several, the user chooses."""
        if not candidates or not self.is_open(role):
            return
        if len(candidates) > 1:
            raise InputError(
                f"the {role.replace('_', ' ')} could be any of the columns {listed(candidates)}. "
                f"Name one with {option(role)}"
            )
        self[role] = candidates[0]

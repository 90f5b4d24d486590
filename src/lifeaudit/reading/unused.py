"""What the unused columns may mean, judged above all by their values and so in any language."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.reading import events, evidence, headers, numbers, other_times, tallies, units
from lifeaudit.reading.column import Column
from lifeaudit.reading.evidence import FAINT, FAIR, NOTHING, STRONG, Meaning
from lifeaudit.reading.lifetimes import Lifetimes
from lifeaudit.reading.options import NONE
from lifeaudit.reading.roles import Roles

NARROW = 4  # among so few unused columns every sign is heard, unless they are clinical
MAX_NEIGHBOURS = 50  # columns that are searched for a second count, lest a wide table be slow
MAX_DIGIT_CODES = 6  # an event in digits has 0 and a code for each of a few modes of failure
# With many modes of failure, the code of the running units still has this share of the rows.
# Numbers tie by chance more often than labels do.
COMMONEST_NUMBER, COMMONEST_LABEL = 0.3, 0.15
_NON_DETECTS = headers.phrases("nd, n d, u, bdl, lod, loq, lloq, mdl, blq, bql")


def doubtful_columns(roles: Roles, lifetimes: Lifetimes) -> dict[Column, list[Meaning]]:
    """Give the unused columns whose meanings are worth a warning, with the likeliest first."""
    doubter, doubtful = _Doubter(roles, lifetimes), {}
    for column in roles.spare:
        meanings = [
            meaning
            for meaning in doubter.possible_meanings(column)
            if meaning.weight >= max(doubter.crowd(meaning), FAINT)
        ]
        if any(meaning.is_named for meaning in meanings):
            meanings = [meaning for meaning in meanings if meaning.weight == STRONG]
        if meanings:
            doubtful[column] = sorted(meanings, key=_rank)
    return dict(sorted(doubtful.items(), key=lambda item: _rank(item[1][0])))


def _rank(meaning: Meaning) -> tuple[bool, float]:
    return not meaning.is_named, -meaning.weight


class _Doubter:
    """A table as it was read, to be compared with the other ways of reading it."""

    def __init__(self, roles: Roles, lifetimes: Lifetimes) -> None:
        self.roles, self.lifetimes, self.spare = roles, lifetimes, roles.spare
        self.time = roles.get("time")
        self.time_is_titled = bool(self.time and self.time.words & headers.ANY_TIME)
        self.chosen_event = None if roles.given.event else roles.get("event")
        # A column of one value may be something else, and another the real event.
        is_constant = self.chosen_event is not None and len(self.chosen_event.labels) == 1
        self.lacks_event = roles.is_open("n_failed") and (roles.is_open("event") or is_constant)
        self.running = lifetimes.upper == np.inf
        used = {*roles.values(), *roles.covariates}
        # Ignored columns are among these, so that settling one doubt does not raise another.
        self.unused = [
            column
            for column in roles.columns
            if column not in used and not _identifies_the_units(column)
        ]
        self.is_clinical = any(
            column.key in headers.CLINICAL for column in (*self.unused, *roles.covariates)
        )
        self.are_episodes = any(  # of single units, and so no groups of them
            column.words - headers.UNIT == {"id"} and len(column.labels) < len(column.sample)
            for column in roles.columns
        )
        self.numeric = [column for column in self.unused if column.is_numeric]
        self.as_counts = {column: self._weight_as_counts(column) for column in self.numeric}
        self.like_counts = list(filter(self._is_like_counts, self.unused))

    def crowd(self, meaning: Meaning) -> int:
        """Count the unused columns among which the sign of a meaning could be a coincidence."""
        if len(self.unused) <= NARROW and not (self.is_clinical or self.are_episodes):
            return 1
        return len(self.like_counts if meaning.is_count else self.numeric)

    def _is_like_counts(self, column: Column) -> bool:
        """Tell whether a column holds small whole numbers, or is one of a patient's traits."""
        is_trait = column.key in headers.CLINICAL or column.is_few_valued
        are_small = bool(self.as_counts.get(column)) or (column.is_whole and events.is_flag(column))
        return are_small or (self.is_clinical and is_trait)

    def _is_covariate(self, column: Column, values: Array) -> bool:
        """Tell whether a column is plainly no count or time, by its header or its groups."""
        names_units = headers.names_unit(column.key) and not column.is_few_valued
        if column.key in headers.COVARIATES or names_units:
            return True
        is_coded = column.is_few_valued and column.is_whole
        return is_coded and evidence.number_groups(values, self.lifetimes.lower, self.running)

    def _weight_as_counts(self, column: Column) -> float:
        """Weigh a column as the numbers of units in the rows."""
        if column.key in headers.PERSONAL or not column.is_whole or column.values is None:
            return NOTHING
        if self._is_covariate(column, column.values):
            return NOTHING
        weight = evidence.of_counts(column.values, self.lifetimes.lower, self.running)
        is_unlikely = self.are_episodes or headers.mentions_time(column.key)
        return min(weight, FAINT) if is_unlikely else weight

    def possible_meanings(self, column: Column) -> Iterator[Meaning]:
        """Give each role that a column could have."""
        if not column.present and any(map(numbers.is_error, column.labels)):
            yield Meaning("It holds only errors, or formulas that were never calculated.")
        if self._repeats_a_role(column):
            return
        yield from self._as_unit(column)
        if _identifies_the_units(column):
            return
        yield from self._as_event(column)
        if self.roles.chose_lifetime:
            yield from self._as_time(column)
        if column.is_clock and self.time and not self.time.is_clock:
            return  # a time of day has no place on the scale of the lifetimes
        if column.is_date:
            if "start" in self.roles:
                yield Meaning(
                    "If it dates the start, the end or a late entry, give --start, --end or "
                    "--entry."
                )
        elif column.values is not None and not self._is_covariate(column, column.values):
            if column.is_whole and column.key not in headers.PERSONAL:
                # Scores that have zeros or gaps are as common as measurements.
                is_rare = self.as_counts.get(column, NOTHING) > FAINT or column.values.min() > 0
                for meaning in self._as_counts(column, column.values):
                    yield meaning._replace(is_count=bool(is_rare))
            yield from other_times.as_entry_or_bound(column, column.values, self.lifetimes)

    def _repeats_a_role(self, column: Column) -> bool:
        """Tell whether a column is a copy of one that is used."""
        return any(
            column.sample == used.sample and np.array_equal(column.levels.codes, used.levels.codes)
            for used in self.roles.values()
        )

    def _as_unit(self, column: Column) -> Iterator[Meaning]:
        """Say so if a column could name units that fail repeatedly."""
        roles = self.roles
        is_settled = not roles.is_open("unit") or roles.has_any("entry", *tallies.COUNT_ROLES)
        if is_settled or not self.time or column.key in headers.COVARIATES:
            return
        yield Meaning(
            f"Its values repeat: if it names units, and {self.time} is their age at each failure, "
            f"give --unit {column.argument}.",
            units.weight_as_units(column, self.lifetimes.time, self.running),
            headers.names_unit(column.key),
        )

    def _as_event(self, column: Column) -> Iterator[Meaning]:
        """Say so if a column could tell the failures from the censored units."""
        if self.lacks_event:
            could_be_event = _looks_like_codes(column)
        else:
            could_be_event = bool(self.chosen_event and _contradicts(column, self.chosen_event))
        if could_be_event:
            text = f"If it says which units failed, {events.hint(column)}."
            if {headers.key(label) for label in column.labels} & _NON_DETECTS:
                text += " If it marks values below a limit, write those as in <0.75."
            is_named = column.words & headers.EVENT or events.names_censoring(column)
            yield Meaning(text, is_named=bool(is_named))
        elif events.is_qualifier(column):
            yield Meaning("If its signs belong to the lifetimes, write them there, as in <0.75.")

    def _as_time(self, column: Column) -> Iterator[Meaning]:
        """Say so if a column could hold the lifetimes, as it is or once its units are removed."""
        weight = STRONG
        if "lower" in self.roles:
            could_be_time = column.key in headers.TIME and column.is_numeric
        elif column.is_clock:
            could_be_time = not self.time_is_titled
        elif self.time and not self.time.is_clock:
            weight = self._weight_as_rival(column, self.time)
            could_be_time = weight > NOTHING
        else:  # dates or clock times were preferred to it
            could_be_time = column.is_numeric and not (column.is_date or events.is_flag(column))
        if could_be_time:
            text = f"If it holds the lifetimes, give --time {column.argument}."
            yield Meaning(text, weight, weight == STRONG and headers.mentions_time(column.key))
        elif not self.time_is_titled and _holds_numbers_with_units(column):
            yield Meaning("If it holds the lifetimes, write them as bare numbers in one unit.")

    def _weight_as_rival(self, column: Column, time: Column) -> float:
        """Weigh a column against the one whose header, such as `diag.time`, made it the time."""
        if not column.is_numeric or column.is_date or events.is_flag(column):
            return NOTHING
        if column.key in headers.COVARIATES | headers.PERSONAL or headers.names_entry(column.key):
            return NOTHING
        if headers.mentions_time(column.key):
            return FAIR if time.key in headers.TIME else STRONG
        has_negative = any(cell.startswith("-") for cell in column.present)
        if time.key in headers.ANY_TIME or column.is_few_valued or has_negative:
            return NOTHING
        event = self.roles.get("event")
        if event is None:
            return FAINT
        is_beside = abs(column.position - event.position) == 1 < abs(time.position - event.position)
        # The time usually stands before the event, or else after it.
        return STRONG if is_beside or column.position == event.position - 1 else FAINT

    def _as_counts(self, column: Column, values: Array) -> Iterator[Meaning]:
        """Say so if a column could count all the units in each row, or some kind of them."""
        roles = self.roles
        if roles.given.count == NONE or roles.has_any("n_censored", "n_at_risk", "n_inspected"):
            return
        weight = self.as_counts.get(column, NOTHING)
        event, counted = roles.get("event"), roles.get("n_failed") or roles.get("count")
        if self.time:
            yield from self._as_inspected(column, weight, event or counted)
        if not weight:
            return
        if counted:
            if not event and "removed" not in roles:
                yield Meaning(
                    f"If it counts the censored units, give --n-failed {counted.argument} "
                    f"--n-censored {column.argument}.",
                    weight,
                )
            return
        names_removals = bool(column.words & headers.REMOVING)
        if roles.is_open("removed") and (names_removals or not event):
            has_zeros = bool((values == 0).any())  # as a count of all a row's units has not
            if names_removals or has_zeros or (np.diff(self.lifetimes.lower) >= 0).all():
                text = (
                    f"If it counts units withdrawn at each time, give --removed {column.argument}."
                )
                yield Meaning(text, STRONG if names_removals else weight, names_removals)
            if names_removals and has_zeros:
                return
        is_named = bool(column.words & headers.COUNTING)
        text = f"If it counts the units in each row, give --count {column.argument}."
        if not event and any(not other.may_identify for other in self._whole_beside(column)):
            text += (
                " If failed and censored units are counted apart, give --n-failed and --n-censored."
            )
        yield Meaning(text, STRONG if is_named else weight, is_named)

    def _whole_beside(self, column: Column) -> list[Column]:
        """List the other unused columns of whole numbers."""
        neighbours = self.spare[:MAX_NEIGHBOURS]
        return [other for other in neighbours if other is not column and other.is_whole]

    def _as_inspected(
        self, column: Column, weight: float, failed: Column | None
    ) -> Iterator[Meaning]:
        """Say so if a column and another could count the units inspected and those failed."""
        total = self.roles.get("count")
        if total and "event" not in self.roles and tallies.could_be_out_of(column, total):
            is_named = bool(headers.N_FAILED.fullmatch(column.key))
            text = f"{tallies.inspection_hint(column, total)}."
            yield Meaning(text, STRONG if is_named else weight, is_named)
        is_named = bool(column.words & headers.INSPECTING)
        if not is_named and ("event" in self.roles or not weight):
            return
        for part in [failed] if failed else self._whole_beside(column):
            if tallies.could_be_out_of(part, column):
                text = f"{tallies.inspection_hint(part, column)}."
                yield Meaning(text, STRONG if is_named else weight, is_named)
                return


def _identifies_the_units(column: Column) -> bool:
    """Tell whether a column is a running number, or is named as an identifier and could be one."""
    rows = len(column.lines)
    if column.is_running_number and rows > 3:  # just 1, 2, 3 may as well be counts or codes
        return True
    if not column.is_named_identifier:
        return False
    return "id" in column.words or len(column.labels) == rows or not column.is_few_valued


def _looks_like_codes(column: Column) -> bool:
    """Tell whether a column has few values, blanks or one common value, as an event column has."""
    labels, cells = column.labels, column.sample
    if len(labels) < 2:
        return events.says_running(labels[0])
    if column.is_whole and max(map(len, labels)) == 1 and len(labels) <= MAX_DIGIT_CODES:
        return True
    has_repeats = len(set(cells)) < len(cells)
    if column.is_few_valued and (has_repeats or not column.is_numeric):
        return True
    if any(label.lower() in numbers.MISSING for label in labels):
        return True
    least_share = COMMONEST_NUMBER if column.is_numeric else COMMONEST_LABEL
    return has_repeats and max(Counter(cells).values()) >= least_share * len(cells)


def _holds_numbers_with_units(column: Column) -> bool:
    """Tell whether most cells are like "12 h", and too varied to be categories."""
    if column.is_numeric or column.is_date or column.is_few_valued:
        return False
    with_units = [cell for cell in column.present if re.fullmatch(r"\d[\d.,]* ?[^\W\d].*", cell)]
    return len(with_units) > len(column.present) / 2


def _contradicts(column: Column, event: Column) -> bool:
    """Tell whether a column speaks of censoring, and parts the units otherwise than the event."""
    speaks_of_censoring = events.is_plain(column) or (
        events.names_censoring(column) and column.is_few_valued
    )
    if not speaks_of_censoring:
        return False
    combinations = set(zip(column.sample, event.sample, strict=True))
    return len(combinations) > len(set(column.sample))

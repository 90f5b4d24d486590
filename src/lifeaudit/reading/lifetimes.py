"""From columns with roles to the observations of a Sample."""

from collections.abc import Callable

import numpy as np

from lifeaudit.arrays import Array
from lifeaudit.errors import InputError
from lifeaudit.reading import events, failures, numbers, spans, tallies, units
from lifeaudit.reading.column import Column, listed
from lifeaudit.reading.covariates import read_covariate
from lifeaudit.reading.roles import Roles
from lifeaudit.samples.categories import Factor
from lifeaudit.samples.columns import spelling_doubts
from lifeaudit.samples.sample import Sample

MILLISECONDS_PER_DAY = 864e5
CODES_OF_MISSING = (-1, -9, -99, -999, -9999, -99999, -99.9, -999.9)


class Lifetimes:
    """Each row's lifetime as a `lower` and an `upper` bound, with its entry, counts and covariates.

    Every array has an entry for each row of the table, and `keep` says which rows are used.
    `allows_negative` is asked only if a value is negative, and then makes the sample one of the
    real line.
    """

    def __init__(
        self, roles: Roles, date_order: str | None, allows_negative: Callable[[], bool]
    ) -> None:
        self._allows_negative, self.real_line = allows_negative, roles.given.real_line
        self.roles, self.warnings = roles, list[str]()
        self.meanings: dict[str, str] = {}  # how a role's column was read, where that needs saying
        self.sides: Array | None = None  # -1 for a failure before the time given, 1 for one after
        self.entry: Array | None = None
        if "start" in roles:
            self.lower = self.upper = self._span(date_order)
        elif "time" in roles:
            self.lower = self.upper = self._time()
        else:
            self.lower, self.upper = self._bounds()
        self.time = self.upper  # as written, before censoring
        if "entry" in roles and self.entry is None:
            self.entry = roles["entry"].read()[0]
        self.counts = {
            role: tallies.read_counts(roles[role]) for role in tallies.COUNT_ROLES if role in roles
        }
        self.covariates = {
            column.name: read_covariate(column, column in roles.factors)
            for column in roles.covariates
        }
        for name, (values, _) in self.covariates.items():
            if isinstance(values, Factor):
                self.warnings += spelling_doubts(name, values.levels)
        self.keep = self._complete_rows()
        self._censor()
        if self.entry is not None:
            self._check_entry(self.entry)
        if "unit" in roles:
            self._count_from_last_failures(roles["unit"])
        self._check_tallies()

    def _check_tallies(self) -> None:
        """Refuse a censored age of inspection, and warn of removals in a row that is no failure."""
        roles = self.roles
        if "n_inspected" in roles:
            self.meanings["n_failed"] = "at some time before the inspection"
            age = roles.get("time") or roles["end"]
            age.forbid(self.keep & (self.lower < self.upper), "is not an exact age of inspection")
        if "removed" in roles and roles["removed"].missing.all():
            raise InputError(f"column {roles['removed']}, given for --removed, is empty")
        if "removed" in roles and "n_failed" not in roles:
            in_doubt = self.keep & (self.upper == np.inf) & (self.counts["removed"] > 0)
            if in_doubt.any():
                self.warnings.append(
                    f"Row {listed(roles['removed'].lines[in_doubt], 8)} is read as a censored "
                    f"unit, besides those in column {roles['removed']}. If they are all, give the "
                    "failures in each row with --n-failed."
                )

    def _complete_rows(self) -> Array:
        """Mark the rows that have every value that is needed, and warn of the others."""
        roles, missing = self.roles, np.isnan(self.lower)
        with_gaps = []
        if missing.any():
            with_gaps.append(roles.get("time") or roles.get("lower") or roles["start"])
        needed = [roles[role] for role in ("count", "entry", "n_inspected") if role in roles]
        gaps = {column: column.missing for column in needed}
        gaps |= {column: self.covariates[column.name].missing for column in roles.covariates}
        for column, is_missing in gaps.items():
            if is_missing.any():
                missing |= is_missing
                with_gaps.append(column)
        if missing.all():
            raise InputError(f"no row has every value that is needed, in {listed(with_gaps)}")
        if with_gaps:
            lines = with_gaps[0].lines[missing]
            how_many = "1 row" if len(lines) == 1 else f"{len(lines):,} rows"
            self.warnings.append(
                f"{how_many} left out for a missing value in {listed(with_gaps)} "
                f"(row {listed(lines, 8)})."
            )
        return ~missing

    def _time(self) -> Array:
        """Read the column of times, and note the side of each that has a mark such as + or <."""
        column = self.roles["time"]
        time, self.sides = column.read(marked=True)
        if not self._is_on_real_line(time):
            column.forbid(time < 0, "is a negative time, which only a model on the real line takes")
        if column.is_clock:
            self.meanings["time"] = "h:mm or h:mm:ss, in hours"
        return time

    @property
    def _origin(self) -> float:
        """The lower bound of a left-censored unit."""
        return -np.inf if self.real_line else 0.0

    def _is_on_real_line(self, values: Array) -> bool:
        """Settle whether these values may be negative, and warn if that looks like a code."""
        negative = values[values < 0]
        negative = negative[negative > -np.inf]
        if self.real_line or not negative.size or not self._allows_negative():
            return self.real_line
        self.real_line = True
        if negative[0] in CODES_OF_MISSING and not np.ptp(negative):
            self.warnings.append(
                f"The only negative value is {negative[0]:g}, which is often a code for a missing "
                "one. It is read as an observation: empty its cells if it is a code, or give "
                "--real-line if it is not."
            )
        return True

    def _bounds(self) -> tuple[Array, Array]:
        """Read the two bounds. An empty upper one is ∞, and an empty lower one the origin."""
        lower_column, upper_column = self.roles["lower"], self.roles["upper"]
        lower, _ = lower_column.read(allow_infinite=True)
        upper, _ = upper_column.read(allow_infinite=True)
        left_censored = (lower == -np.inf) | (np.isnan(lower) & ~np.isnan(upper))
        if self._is_on_real_line(np.r_[lower, upper]):
            unbounded = (lower == np.inf) | (left_censored & ~np.isfinite(upper))
            lower_column.forbid(unbounded, "leaves the row without a finite bound")
            lower = np.where(left_censored, -np.inf, lower)
        else:
            lower = np.where(left_censored, 0, lower)
            lower_column.forbid((lower < 0) | np.isinf(lower), "is a negative or infinite time")
        upper_column.forbid(upper < lower, "is below the lower bound")
        for column in (lower_column, upper_column):
            if not column.typed and (unavailable := column.levels.labels == "#N/A").any():
                self.warnings.append(
                    f"Row {column.first_lines[unavailable][0]}: #N/A in column {column} is read as "
                    "no bound. Empty the cell if that is meant."
                )
        return lower, np.where(np.isnan(upper), np.inf, upper)

    def _span(self, date_order: str | None) -> Array:
        """Give each end less its start. A unit with no end is censored at --until."""
        roles, moments = self.roles, self._moments(date_order)
        start, end = moments["start"], moments["end"]
        unfinished = np.isnan(end) & ~np.isnan(start)
        if "until" in moments and unfinished.any():
            end, self.sides = np.where(unfinished, moments["until"], end), unfinished.astype(int)
        # Leaving these rows out would keep the failures and drop the survivors.
        roles["end"].forbid(
            np.isnan(end) & ~np.isnan(start),
            "gives no end. For units still running, give the day on which they were last seen with "
            "--until, as a date or a column",
        )
        roles["end"].forbid(end < start, f"ends before its start in column {roles['start']}")
        if "entry" in moments:
            self.entry = np.maximum(moments["entry"] - start, 0)

        self.meanings["end"] = "the lifetime is their difference"
        if unit := spans.unit_of(roles["start"]):
            self.meanings["end"] += f", in {unit}"
        if unit == "days":  # taken to a millisecond, equal spans stay tied whatever their dates
            return np.round((end - start) * MILLISECONDS_PER_DAY) / MILLISECONDS_PER_DAY
        return end - start

    def _moments(self, date_order: str | None) -> dict[str, Array]:
        """Put the start, the end, and any --until and date of entry on one axis, by their roles."""
        roles = self.roles
        dated = [role for role in ("start", "end", "until") if role in roles]
        if "entry" in roles and roles["entry"].is_date:
            dated.append("entry")
        columns = [roles[role] for role in dated]
        literal = None if "until" in roles else roles.given.until
        if literal:
            dated.append("until")
        return dict(zip(dated, spans.moments(columns, date_order, literal), strict=True))

    def _censor(self) -> None:
        """Widen the bounds of the censored units, as the event column and the times' marks say."""
        column, failure = self.roles.get("event"), self.roles.given.failure
        if column is None:
            if failure:
                raise InputError("--failure needs an event column; name it with --event")
        elif not failure and "lower" not in self.roles and events.is_qualifier(column):
            signs = column.for_each_row(lambda cell: numbers.SIGNS.get(cell, 0))
            self.sides = signs if self.sides is None else np.where(signs, signs, self.sides)
        else:
            self._apply_events(column)
        if self.sides is not None:
            failed_before, still_running = self.sides < 0, self.sides > 0
            self.upper = np.where(failed_before, self.time, self.upper)
            self.upper = np.where(still_running, np.inf, self.upper)
            self.lower = np.where(failed_before, self._origin, self.lower)
        self._describe_censoring()

    def _describe_censoring(self) -> None:
        """Note what marked a unit as censored, or that nothing did."""
        meanings = [self.meanings["event"]] if "event" in self.meanings else []
        if self.sides is not None:
            if not meanings and (self.sides > 0).any():
                mark = "no end" if "end" in self.roles else "*, + or >"
                meanings.append(f"{mark} = censored")
            if (self.sides < 0).any():
                meanings.append("< = left-censored")
        if meanings:
            self.meanings["event"] = ", ".join(meanings)
        elif not self.roles.has_any("lower", "n_failed", "removed"):  # these show censoring
            self.meanings["event"] = "every unit failed"

    def _apply_events(self, column: Column) -> None:
        """Give an upper bound of ∞ to each unit that the event column says did not fail."""
        given = self.roles.given
        failed, self.meanings["event"], warnings = failures.parse_events(
            column, self.keep, given.event is not None, given.failure or ()
        )
        self.warnings += warnings
        open_ended = self.upper == np.inf if self.sides is None else self.sides > 0
        column.forbid(
            failed & open_ended & self.keep, "is a failure, but the time is given as censored"
        )
        bracketed = self.keep & (self.lower < self.upper) & ~open_ended
        if (bracketed & ~failed).any():
            failed = self._suspended_within_bounds(column, failed, bracketed)
        self.upper = np.where(failed, self.upper, np.inf)

    def _suspended_within_bounds(self, column: Column, failed: Array, bracketed: Array) -> Array:
        """Decide what a row with two bounds and no failure means, and give the rows that failed.

        The unit was either last seen running at the upper bound, or failed in between.
        """
        in_doubt = bracketed & ~failed
        first = in_doubt.argmax()
        opening = (
            f"Row {column.lines[first]} has two bounds, but column {column} says that it is no "
            "failure."
        )
        upper = self.roles["upper"]
        is_in_words = not column.is_numeric and not events.is_yes_or_no(column)
        if is_in_words or (bracketed & failed).any():
            if "state" not in upper.words:  # Weibull++ defines it so
                self.warnings.append(
                    f"{opening} Such units are read as still running at the upper bound. If they "
                    "failed between the bounds, give --event none."
                )
            self.lower = np.where(in_doubt, self.upper, self.lower)
            return failed
        # As in lifelines, where the event column says whether the exact time was observed.
        self.warnings.append(
            f"{opening} Such units are read as having failed between the bounds (--event none). If "
            f"they were still running at the upper bound, give --time {upper.argument}."
        )
        return failed | bracketed

    def _check_entry(self, entry: Array) -> None:
        """Refuse an entry that is negative or after the time, and drop a unit that fails at it."""
        column, late = self.roles["entry"], self.keep & (entry > 0)
        if self.real_line:
            raise InputError(
                f"column {column} holds entry times, which cannot be used with values on the real "
                "line; if it does not, give --entry none"
            )
        column.forbid(self.keep & (entry < 0), "is a negative time")
        left_censored = (self.lower == 0) & (self.upper < np.inf)
        latest_entry = np.where(left_censored, self.upper, self.lower)
        column.forbid(
            late & (entry > latest_entry),
            "is an entry after the unit's time. Both must be ages, from one origin; if this is no "
            "entry time, give --entry none",
        )
        if (never_at_risk := late & (entry == self.upper)).any():
            self.keep = self.keep & ~never_at_risk
            self.warnings.append(
                f"Row {listed(column.lines[never_at_risk], 8)}: a unit that fails as it enters "
                "was never at risk, and is left out."
            )

    def _count_from_last_failures(self, unit: Column) -> None:
        """Turn the ages of units that fail repeatedly into the gaps between their failures."""
        if self.real_line:
            raise InputError("--unit takes ages, which cannot be on the real line")
        running = self.upper == np.inf
        source = self.roles.get("time") or self.roles["end"]
        source.forbid(self.keep & (self.lower < self.upper) & ~running, "is not an exact age")
        origin = units.last_failures(unit, self.lower, running, self.keep, self.entry is not None)
        if self.entry is not None:
            self.roles["entry"].forbid(
                self.keep & (self.entry < origin), "is an entry before the unit's last failure"
            )
            self.entry = _less(self.entry, origin)
        self.warnings += spelling_doubts(unit.name, unit.levels.labels.tolist())
        if units.look_like_gaps(unit, self.lower):
            self.warnings.append(
                f"The times of a unit in column {unit} both rise and fall. They are read as its "
                "ages, in order of size; if they are gaps already, give --unit none."
            )
        self.lower = _less(self.lower, origin)
        self.upper = np.where(running, np.inf, self.lower)
        self.meanings["unit"] = "the lifetimes are the gaps between its failures"

    def sample(self) -> Sample:
        """Make the Sample of the rows that are kept."""
        roles = self.roles
        rows: Array | slice = slice(None) if self.keep.all() else np.flatnonzero(self.keep)
        lower, upper = self.lower[rows], self.upper[rows]
        count = self.counts["count"][rows] if "count" in self.counts else None
        if roles.has_any("n_failed", "removed"):  # each row comes again, for its censored units
            kept = np.flatnonzero(self.keep)
            last_seen = np.where(upper < np.inf, upper, lower)
            if "n_inspected" in roles:  # they failed at some time before the inspection
                lower = np.full(len(kept), self._origin)
            rows = np.tile(kept, 2)
            lower, upper = np.r_[lower, last_seen], np.r_[upper, np.full(len(kept), np.inf)]
            count = np.concatenate(tallies.own_and_censored(roles, self.counts, self.time, kept))
        covariates = {name: covariate.of_rows(rows) for name, covariate in self.covariates.items()}
        entry = None if self.entry is None else self.entry[rows]
        lines = roles.columns[0].lines[rows]
        return Sample._of_checked(lower, upper, count, covariates, entry, self.real_line, lines)


def _less(age: Array, origin: Array) -> Array:
    """Subtract to 14 digits of the greatest age, so that 0.3 - 0.1 stays tied with 0.2."""
    greatest = np.nanmax(age) or 1.0
    return np.round(age - origin, 13 - int(np.floor(np.log10(greatest))))

"""Where rows name models: which numbers are of one fit, and whose each standard error is."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import groupby, pairwise

from lifeaudit.tables.facts import (
    DATA,
    FORMULA,
    HEADING,
    METHOD,
    MODEL,
    PARAMETER,
    QUANTITY,
    true_values,
)
from lifeaudit.tables.labels import without_brackets
from lifeaudit.tables.lines import MLE, partners
from lifeaudit.tables.readings import Reading
from lifeaudit.tables.sheet import Sheet
from lifeaudit.tables.transcript import ESTIMATE, STANDARD_ERROR, UNNAMED


@dataclass
class _Fit:
    """The numbers under one printing of a model's label."""

    name: str
    readings: list[Reading]

    @property
    def first(self) -> Reading:
        return self.readings[0]

    def slots(self) -> dict[tuple[str, str], str]:
        """Return its numbers, by their quantities and parameters."""
        return {_slot(reading): reading.entry.text for reading in self.readings if reading.quantity}

    def contradicts(self, other: "_Fit") -> bool:
        own, theirs = self.slots(), other.slots()
        held = [true_values(fit.first.label.facts) for fit in (self, other)]
        return held[0] != held[1] or any(
            own[slot] != theirs[slot] for slot in own.keys() & theirs.keys()
        )


def _slot(reading: Reading) -> tuple[str, str]:
    return reading.quantity + reading.fact("level"), reading.fact(PARAMETER)


def _method(reading: Reading) -> str:
    return reading.fact(METHOD) or MLE


def sort_into_fits(sheet: Sheet, blocks: list[list[Reading]]) -> None:
    """Give each number its model, data set and parameter, so that no two fits are confused."""
    fits = [fit for readings in blocks for fit in _fits_of(sheet, readings)]
    for fit in fits:
        _find_unmarked_errors(fit)
        _number_the_unnamed(fit)
        _pair_errors(sheet, fit)
    _settle_data_sets(sheet, fits)
    _name(sheet, fits)
    readings = [reading for fit in fits for reading in fit.readings]
    if all(_method(reading) == MLE for reading in readings) and not all(
        reading.fact(METHOD) for reading in readings
    ):
        for reading in readings:  # "MLEs" over some columns sets them apart from nothing
            reading.label = reading.label.without(METHOD)


def _fits_of(sheet: Sheet, readings: list[Reading]) -> list[_Fit]:
    groups: dict[Hashable, list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.quantity:
            groups[
                reading.model_place, reading.fact(DATA), reading.fact(HEADING), _method(reading)
            ].append(reading)
    fits = []
    for group in groups.values():
        fits.append(_Fit(group[0].fact(MODEL) or _name_without_label(sheet, group[0]), []))
        for row, line in groupby(group, key=lambda reading: reading.row):
            new = _Fit(f"Row {sheet.grid.rows[row].number}", list(line))
            if _is_another_fit(sheet, fits[-1], new):
                fits.append(new)
            else:
                fits[-1].readings += new.readings
    return fits


def _name_without_label(sheet: Sheet, first: Reading) -> str:
    """Name a fit without a label after the study's only model, if its rows are of other things."""
    models = sheet.context.models
    lists_something_else = (
        first.beside.facts or first.fact(DATA) or first.fact(METHOD) not in ("", MLE)
    )
    if len(models) == 1 and lists_something_else:
        return models[0]
    return f"Row {sheet.grid.rows[first.row].number}"


def _is_another_fit(sheet: Sheet, fit: _Fit, line: _Fit) -> bool:
    """Say whether a row without a label is a fit of its own, as it is if it has another AIC."""
    if line.first.is_labelled or line.first.column.model_place:
        return False
    earlier = fit.slots()
    for reading in line.readings:
        if earlier.get(_slot(reading), reading.entry.text) != reading.entry.text:
            is_of_whole_fit = not sheet.kind.has_parameter(reading.quantity)
            is_unlabelled_table = not reading.model_place and not reading.beside.facts
            is_new_estimate = (
                reading.quantity == ESTIMATE
                and reading.fact(PARAMETER)
                and reading.entry.text[0] != "-"
            )
            if (is_of_whole_fit and not _may_be_p_value(sheet, reading)) or (
                is_unlabelled_table and is_new_estimate
            ):
                return True
    return False


def _may_be_p_value(sheet: Sheet, reading: Reading) -> bool:
    return reading.quantity in sheet.kind.follows and reading.model_place is not None


def _find_unmarked_errors(fit: _Fit) -> None:
    """Take a second number under an estimate for its error. A spreadsheet makes -0.1 of (0.1)."""
    columns: dict[Hashable, list[Reading]] = defaultdict(list)
    for reading in fit.readings:
        if reading.fact(PARAMETER) and reading.quantity in (ESTIMATE, STANDARD_ERROR):
            columns[reading.fact(PARAMETER)].append(reading)
    for pair in (pair for pair in columns.values() if len(pair) == 2):
        upper, lower = pair
        is_below = upper.column.index == lower.column.index and upper.row < lower.row
        is_bare = not lower.is_labelled and not lower.entry.name
        if is_below and is_bare and upper.quantity == lower.quantity == ESTIMATE:
            lower.state(QUANTITY, STANDARD_ERROR)
            lower.entry = lower.entry._replace(text=lower.entry.text.lstrip("-"))


def _number_the_unnamed(fit: _Fit) -> None:
    estimates = [reading for reading in fit.readings if reading.quantity == ESTIMATE]
    for position, reading in enumerate(estimates, start=1):
        if not reading.fact(PARAMETER):
            reading.state(PARAMETER, f"{UNNAMED}{position}")


def _pair_errors(sheet: Sheet, fit: _Fit) -> None:
    """Give each standard error or limit that names no parameter that of its estimate, or none."""
    estimates = [reading for reading in fit.readings if reading.quantity == ESTIMATE]
    lines: dict[tuple[str, int], list[Reading]] = defaultdict(list)
    for reading in fit.readings:
        if sheet.kind.has_parameter(reading.quantity) and not reading.fact(PARAMETER):
            partner = reading.column.partner
            lines[reading.quantity, reading.column.index if partner is None else partner].append(
                reading
            )
    for (_, column), followers in lines.items():
        leaders = [reading for reading in estimates if reading.column.index == column]
        for follower, leader in _paired(leaders, followers):
            follower.state(PARAMETER, leader.fact(PARAMETER))
        for follower in followers:
            if not follower.fact(PARAMETER):
                follower.doubt(
                    "it is not clear which estimate each belongs to: "
                    "give one for each, or a header such as SE(α)"
                )


def _paired(leaders: list[Reading], followers: list[Reading]) -> list[tuple[Reading, Reading]]:
    """Pair errors with the estimates of one column, in the order in which they are read."""
    line = sorted(
        [*leaders, *followers], key=lambda one: (one.row, one.column.index, one.entry.start)
    )
    places = {reading: place for place, reading in enumerate(line)}
    own, theirs = [places[one] for one in leaders], [places[one] for one in followers]
    exact = partners(own, theirs, nearest=False)
    pairs = []
    for follower_place, leader_place in partners(own, theirs, nearest=True).items():
        follower, leader = line[follower_place], line[leader_place]
        is_in_its_cell = (follower.row, follower.column) == (leader.row, leader.column)
        is_alone_in_row = sum(other.row == leader.row for other in leaders) == 1
        if follower_place in exact or is_in_its_cell or is_alone_in_row:
            pairs.append((follower, leader))
    return pairs


def _namesakes(sheet: Sheet, fits: list[_Fit], with_data: bool) -> list[list[_Fit]]:
    """Group the fits by label and method. W and W(α, β) are one label."""
    groups: dict[Hashable, list[_Fit]] = defaultdict(list)
    names = {fit.name for fit in fits}
    for fit in fits:
        short = without_brackets(fit.name)
        lists_symbols = short in names and sheet.labels.symbols(fit.name.removeprefix(short))
        data = fit.first.fact(DATA) if with_data else ""
        groups[
            short if lists_symbols else fit.name, fit.first.fact(FORMULA), _method(fit.first), data
        ].append(fit)
    return list(groups.values())


def _settle_data_sets(sheet: Sheet, fits: list[_Fit]) -> None:
    """Take headings that are not understood for data sets, if a model comes again under them."""
    groups = _namesakes(sheet, fits, with_data=True)
    again = [
        (one, other) for group in groups for one, other in pairwise(group) if one.contradicts(other)
    ]
    names_data = sheet.context.data_sets or any(fit.first.fact(DATA) for fit in fits)
    if names_data or any(
        one.first.fact(HEADING) != other.first.fact(HEADING) for one, other in again
    ):
        for fit in fits:
            for reading in fit.readings if fit.first.fact(HEADING) else ():
                reading.state(DATA, reading.fact(HEADING))
        return
    # Without any heading, a new panel shows by a break after which the models start again.
    with_numbers = {reading.row for fit in fits for reading in fit.readings}
    after_break = [
        other.first.row
        for one, other in again
        if set(range(one.readings[-1].row, other.first.row)) - with_numbers - _label_rows(fits)
    ]
    if after_break and (len(after_break) > 1 or len(groups) == 1):
        _number_the_panels(sheet, fits, groups)


def _label_rows(fits: list[_Fit]) -> set[int]:
    return {
        fit.first.model_place[0]
        for fit in fits
        if fit.first.model_place and not fit.first.column.model_place
    }


def _number_the_panels(sheet: Sheet, fits: list[_Fit], groups: list[list[_Fit]]) -> None:
    panel: list[_Fit] = []
    for fit in fits:
        namesakes = next(group for group in groups if any(other is fit for other in group))
        if any(other.contradicts(fit) for other in namesakes if any(other is one for one in panel)):
            panel = []
        panel.append(fit)
        for reading in fit.readings:
            reading.state(DATA, f"the rows from {sheet.grid.rows[panel[0].first.row].number}")


def _name(sheet: Sheet, fits: list[_Fit]) -> None:
    """Join the fits that have one label and differ in nothing, and tell the others apart."""
    for namesakes in _namesakes(sheet, fits, with_data=True):
        distinct: list[_Fit] = []
        for fit in namesakes:
            same = next((other for other in reversed(distinct) if not other.contradicts(fit)), None)
            if same is None:
                distinct.append(_Fit(fit.name, list(fit.readings)))
            else:
                same.readings += fit.readings
        rows = [
            sheet.grid.rows[(fit.first.model_place or (fit.first.row,))[0]].number
            for fit in distinct
        ]
        for position, (fit, row) in enumerate(zip(distinct, rows, strict=True), start=1):
            place = f"row {row}" if Counter(rows)[row] == 1 else f"row {row}, no. {position}"
            for reading in fit.readings:
                reading.state(MODEL, f"{fit.name} ({place})" if len(distinct) > 1 else fit.name)

"""Where labels name models: which numbers are of one fit, and what that fit is called."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import groupby, pairwise

from lifeaudit.tables.labels import without_brackets
from lifeaudit.tables.language.facts import (
    DATA,
    FORMULA,
    HEADING,
    LEVEL,
    METHOD,
    MODEL,
    PARAMETER,
    true_values,
)
from lifeaudit.tables.layout.lines import MLE
from lifeaudit.tables.layout.sheet import Sheet
from lifeaudit.tables.meaning.estimates import settle_parameters
from lifeaudit.tables.meaning.readings import Reading
from lifeaudit.tables.transcript import ESTIMATE

MOST_NAMESAKES = 10  # a fit is joined only to one of the latest, which keeps a long table quick


@dataclass(eq=False)
class _Fit:
    """The numbers under one printing of a model's label."""

    name: str
    readings: list[Reading]

    @property
    def first(self) -> Reading:
        return self.readings[0]

    def numbers(self) -> dict[Hashable, str]:
        """Return its printed numbers, by what they are."""
        return {_slot(one): one.entry.text for one in self.readings if one.quantity}

    def contradicts(self, other: "_Fit") -> bool:
        """Say whether the two hold different values fixed, or differ in a number that both have."""
        if true_values(self.first.label.facts) != true_values(other.first.label.facts):
            return True
        own, theirs = self.numbers(), other.numbers()
        return any(own[slot] != theirs[slot] for slot in own.keys() & theirs.keys())

    def state(self, topic: str, value: str) -> None:
        """Give all its numbers a fact."""
        for reading in self.readings:
            reading.state(topic, value)


def _slot(reading: Reading) -> Hashable:
    return reading.quantity, reading.fact(PARAMETER), reading.fact(LEVEL)


def _method(reading: Reading) -> str:
    return reading.fact(METHOD) or MLE


def sort_into_fits(sheet: Sheet, blocks: list[list[Reading]]) -> None:
    """Give each number its model, data set and parameter, so that no two fits are confused."""
    fits = [fit for readings in blocks for fit in _fits_of(sheet, readings)]
    for fit in fits:
        settle_parameters(sheet.kind, fit.readings)
    _settle_data_sets(sheet, fits)
    for namesakes in _namesakes(sheet, fits):
        _name(sheet, namesakes)
    readings = [reading for fit in fits for reading in fit.readings]
    if {reading.fact(METHOD) for reading in readings} == {"", MLE}:
        for reading in readings:  # "MLEs" over some columns sets them apart from nothing
            reading.forget(METHOD)


def _fits_of(sheet: Sheet, readings: list[Reading]) -> list[_Fit]:
    groups: dict[Hashable, list[Reading]] = defaultdict(list)
    for reading in (reading for reading in readings if reading.quantity):
        setting = reading.fact(DATA), reading.fact(HEADING), _method(reading)
        groups[reading.model_place, setting].append(reading)
    fits = []
    for group in groups.values():
        fits.append(_Fit(group[0].fact(MODEL) or _name_without_label(sheet, group[0]), []))
        for row, in_row in groupby(group, key=lambda reading: reading.row):
            line = list(in_row)
            if _is_another_fit(sheet, fits[-1], line):
                fits.append(_Fit(f"Row {sheet.grid.rows[row].number}", []))
            fits[-1].readings += line
    return fits


def _name_without_label(sheet: Sheet, first: Reading) -> str:
    """Name a fit without a label after the study's only model, if its rows are of other things."""
    models = sheet.context.models
    lists_something_else = first.beside.facts or first.fact(DATA) or _method(first) != MLE
    if len(models) == 1 and lists_something_else:
        return models[0]
    return f"Row {sheet.grid.rows[first.row].number}"


def _is_another_fit(sheet: Sheet, fit: _Fit, line: list[Reading]) -> bool:
    """Say whether a row without a label is a fit of its own, as it is if it has another AIC."""
    if line[0].is_labelled or line[0].column.model_place:
        return False
    earlier = fit.numbers()
    new = [one for one in line if earlier.get(_slot(one), one.entry.text) != one.entry.text]
    of_whole_fit = [one for one in new if not sheet.kind.has_parameter(one.quantity)]
    if line[0].model_place or line[0].beside.facts:
        # Below a label, other numbers may be errors and p-values that have lost their brackets.
        return any(not sheet.kind.is_test(one.quantity) for one in of_whole_fit)
    estimates = [one for one in new if one.quantity == ESTIMATE and one.fact(PARAMETER)]
    return bool(of_whole_fit) or any(not one.entry.text.startswith("-") for one in estimates)


def _namesakes(sheet: Sheet, fits: list[_Fit]) -> list[list[_Fit]]:
    """Group the fits by their label, method and data set. W and W(α, β) are one label."""
    groups: dict[Hashable, list[_Fit]] = defaultdict(list)
    names = {fit.name for fit in fits}
    for fit in fits:
        name = without_brackets(fit.name)
        if name not in names or not sheet.labels.symbols(fit.name.removeprefix(name)):
            name = fit.name
        first = fit.first
        groups[name, first.fact(FORMULA), _method(first), first.fact(DATA)].append(fit)
    return list(groups.values())


def _settle_data_sets(sheet: Sheet, fits: list[_Fit]) -> None:
    """Take unknown headings for data sets, unless nothing suggests that there are several."""
    groups = _namesakes(sheet, fits)
    again = [pair for group in groups for pair in pairwise(group) if pair[0].contradicts(pair[1])]
    names_data = sheet.context.data_sets or any(fit.first.fact(DATA) for fit in fits)
    crosses_heading = any(old.first.fact(HEADING) != new.first.fact(HEADING) for old, new in again)
    if names_data or crosses_heading:
        for fit in (fit for fit in fits if fit.first.fact(HEADING)):
            fit.state(DATA, fit.first.fact(HEADING))
        if not names_data:
            _name_by_first_row(sheet, [fit for fit in fits if not fit.first.fact(HEADING)])
        return
    # Without any heading, a new panel shows by a break after which the models start again.
    of_body = {reading.row for fit in fits for reading in fit.readings}
    labelled = [fit.first.model_place for fit in fits if not fit.first.column.model_place]
    of_body |= {place[0] for place in labelled if place}
    after_break = [
        new for old, new in again if set(range(old.readings[-1].row, new.first.row)) - of_body
    ]
    if len(after_break) > 1 or (after_break and len(groups) == 1):
        for panel in _panels(fits, groups):
            _name_by_first_row(sheet, panel)


def _panels(fits: list[_Fit], groups: list[list[_Fit]]) -> list[list[_Fit]]:
    """Cut the fits before each that contradicts a namesake since the last cut."""
    namesakes = {fit: group for group in groups for fit in group}
    panels: list[list[_Fit]] = [[]]
    for fit in fits:
        if any(other in panels[-1] and other.contradicts(fit) for other in namesakes[fit]):
            panels.append([])
        panels[-1].append(fit)
    return panels


def _name_by_first_row(sheet: Sheet, panel: list[_Fit]) -> None:
    for fit in panel:
        fit.state(DATA, f"the rows from {sheet.grid.rows[panel[0].first.row].number}")


def _name(sheet: Sheet, namesakes: list[_Fit]) -> None:
    """Join the fits that have one label and differ in nothing, and tell the others apart."""
    distinct: list[_Fit] = []
    for fit in namesakes:
        latest = reversed(distinct[-MOST_NAMESAKES:])
        same = next((other for other in latest if not other.contradicts(fit)), None)
        if same is None:
            distinct.append(_Fit(fit.name, list(fit.readings)))
        else:
            same.readings += fit.readings
    if len(distinct) == 1:
        distinct[0].state(MODEL, distinct[0].name)
        return
    rows = [
        fit.first.model_place[0] if fit.first.model_place else fit.first.row for fit in distinct
    ]
    for position, (fit, row) in enumerate(zip(distinct, rows, strict=True), start=1):
        place = f"row {sheet.grid.rows[row].number}"
        if rows.count(row) > 1:  # models in columns share their row
            place += f", no. {position}"
        fit.state(MODEL, f"{fit.name} ({place})")

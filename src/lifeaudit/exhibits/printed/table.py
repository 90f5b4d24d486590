"""A printed table of properties or of a simulation, understood.

What is not understood is named in `unread`, and stops nothing.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from lifeaudit.audit.paper import Place
from lifeaudit.distributions.registry import find_family
from lifeaudit.errors import InputError
from lifeaudit.exhibits.printed.cells import read_cells
from lifeaudit.exhibits.printed.layout import Number, Reader
from lifeaudit.exhibits.printed.words import (
    ORDER,
    SHARE,
    SIZE,
    TIME,
    Facts,
    Vocabulary,
    measures_named,
)
from lifeaudit.exhibits.quantities import quantities_named
from lifeaudit.exhibits.settings import Values
from lifeaudit.reading.reader import blaming
from lifeaudit.tables import transcript
from lifeaudit.tables.grid import Grid, Row


class Value(NamedTuple):
    """A printed number, and what it is."""

    text: str
    place: Place
    point: Values  # the parameters, but for those that are common to the table
    what: str  # the header of its quantity or measure
    n: int = 0
    method: str = ""
    subject: str = ""


MAX_N, SIMULATION = 100_000, "simulation"


def read_printed(exhibit: Any) -> transcript.Transcript:
    assert exhibit.printed
    names, simulated = find_family(exhibit.values.model).names, exhibit.kind == SIMULATION
    own = {
        label: method
        for label, method in getattr(exhibit, "methods", {}).items()
        if label != method
    }
    words = Vocabulary(names, simulated, own | exhibit.columns)
    with blaming(exhibit.printed.path):
        sheet = read_cells(exhibit.printed, words.is_one_name)
        reader = Reader(sheet, replace(words, mark=sheet.mark))
        numbers = list(reader.numbers())
        values, unread = _understood(exhibit, _with_truths(numbers) if simulated else numbers)
        unread = [f"{x}." for x in dict.fromkeys([*reader.unread, *unread])]
        if not values:
            raise InputError(" ".join(["has no numbers that could be understood.", *unread[:3]]))
    grid = Grid([Row(i, line.cells) for i, line in enumerate(sheet.lines)])
    return transcript.Transcript([_number(value, simulated) for value in values], unread, grid)


def _number(value: Value, simulated: bool) -> transcript.Number:
    names = (
        measures_named(value.what) if simulated else [x.key for x in quantities_named(value.what)]
    )
    return transcript.Number(
        value.text,
        transcript.ALTERNATIVE.join(names),
        value.subject,
        method=value.method,
        n=value.n or None,
        at=value.point,
        position=transcript.Position(*value.place),
    )


def _with_truths(numbers: list[Number]) -> list[Number]:
    """Where each parameter's rows or columns give only its own true value, neighbours pool them."""
    runs: dict[tuple[str, int], list[Values]] = defaultdict(lambda: [{}])
    latest: dict[tuple[str, int], tuple[str, float]] = {}
    pooled = []
    for number in numbers:
        truth: Values = {}
        for side, run in (("row", number.place.cell), ("column", number.place.line)):
            facts: Facts = getattr(number, side)
            own = [(name, x) for name, x in facts.values.items() if name != SIZE]
            if len(own) != 1 or number.facts.subject not in ("", own[0][0]):
                continue
            if own[0] != latest.get((side, run)) and own[0][0] in runs[side, run][-1]:
                runs[side, run].append({})
            latest[side, run], truth = own[0], runs[side, run][-1]
            truth.update(own)  # later rows still add to it
            number = number._replace(section=replace(number.section, subject=own[0][0]))
        pooled.append((number, truth))
    return [x._replace(section=x.section | Facts(truth)) for x, truth in pooled]


def _understood(exhibit: Any, numbers: list[Number]) -> tuple[list[Value], list[str]]:
    values, problems = [], defaultdict(list)
    has_measures = any(x.facts.what for x in numbers)
    for number in numbers:
        try:
            values.append((number.line, _value(exhibit, number, has_measures)))
        except InputError as error:
            problems[str(error)].append(number.line)
    keys = [(tuple(x.point.items()), *x[3:]) for _, x in values]
    counts = Counter(keys)
    for (line, _), key in zip(values, keys, strict=True):
        if counts[key] > 1:
            problems["nothing that is understood tells some numbers apart"].append(line)
    kept = [x for (_, x), key in zip(values, keys, strict=True) if counts[key] == 1]
    return kept, [f"{_rows(lines)}: {problem}" for problem, lines in problems.items()]


def _rows(lines: Iterable[int]) -> str:
    first, *rest = sorted(set(lines))
    return (
        f"Numbers in rows {first} to {rest[-1]} are left"
        if rest
        else f"Numbers in row {first} are left"
    )


def _value(exhibit: Any, number: Number, has_measures: bool) -> Value:
    facts, family = number.facts, find_family(exhibit.values.model)
    if facts.unknown:
        raise InputError(f"{facts.unknown!r} is not understood; `columns` can give our name for it")
    stated = exhibit.values.respelled(exhibit.values.at[0]) if len(exhibit.values.at) == 1 else {}
    given = stated | dict(facts.values)
    point = {name: given[name] for name in family.names if name in given}
    common = exhibit.values.respelled(exhibit.values.common)
    needed = [p.name for p in family.parameters if p.default is None]
    if missing := [name for name in needed if name not in point | common]:
        raise InputError(f"the table gives no value of {', '.join(missing)}; put it in `common`")
    exhibit.values.distribution(point)
    what = _what(exhibit, number, has_measures)
    if exhibit.kind != SIMULATION:
        return Value(number.text, number.place, point, what)
    n = facts.values.get(SIZE, exhibit.sizes[0] if len(exhibit.sizes) == 1 else 0)
    if not (2 <= n <= MAX_N and n % 1 == 0):
        raise InputError(
            f"{n:g} is no sample size" if n else "the sample size is not given: set `n`"
        )
    if not facts.method and len(exhibit.methods) > 1:
        raise InputError("the table does not say which of `methods` it is")
    known = exhibit.known
    estimated = [name for name in family.names if name not in known]
    subject = facts.subject or (estimated[0] if len(estimated) == 1 else "")
    if subject not in estimated:
        raise InputError("the table does not say which estimated parameter it is")
    method = facts.method or next(iter(exhibit.methods.values()))
    return Value(number.text, number.place, point, what, int(n), method, subject)


def _what(exhibit: Any, number: Number, has_measures: bool) -> str:
    facts = number.facts
    shown = [exhibit.our_name(x) for x in exhibit.show]
    listed = [*facts.what, *shown[1:2]] if facts.what else shown
    if exhibit.kind == SIMULATION:
        listed = listed or ["mean"] * has_measures  # as under â, beside MSE(â)
        if number.bracketed and len(facts.what) < 2 and not (facts.what and len(shown) == 2):
            listed = listed if not facts.what else []
        if len(listed) <= number.bracketed:
            which = "the numbers in brackets are" if number.bracketed else "they are"
            raise InputError(f"it is not said what {which}; give `show`, as in [bias, mse]")
        return listed[number.bracketed]
    what = listed[0] if listed else ""
    if not quantities_named(what):
        by_value = {SHARE: "quantile", ORDER: "moment", TIME: what.partition("(")[0]}
        named = [f"{by_value[k]}({x:g})" for k, x in facts.values.items() if k in by_value]
        what = named[0] if named and re.match(r"\w", named[0]) else what
    if number.bracketed or not quantities_named(what):
        raise InputError("it is not said what they are; give `show`, as in [mean]")
    return what

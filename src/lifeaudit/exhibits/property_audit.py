"""The verdicts on printed moments, quantiles and measures of shape."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.audit.results import OwnEvidence
from lifeaudit.audit.verdicts import Judgement, Verdict, judge
from lifeaudit.exhibits.quantities import Quantity, Recomputed
from lifeaudit.tables.transcript import Number

# What else the field means by a name. None of these is an error.
_OTHER_CONVENTIONS = {
    "cv": ("cv_percent",),
    "skewness": ("galton",),
    "kurtosis": ("excess_kurtosis", "moors"),
    "excess_kurtosis": ("kurtosis",),
}
_KURTOSES = {"kurtosis", "excess_kurtosis"}
_IN_WORDS = {
    "kurtosis": "kurtosis with the 3",
    "excess_kurtosis": "kurtosis without the 3",
    "moors": "Moors's kurtosis, from octiles",
    "galton": "Galton's skewness, from quartiles",
    "squared_skewness": "the square of the skewness",
    "cv_percent": "in per cent",
    "central": "the central moment",
    "moment": "the raw moment",
}
# What a column may hold by mistake: the cause, and the quantity that it would then be.
_MISTAKEN = {
    "variance": {
        Cause.SECOND_MOMENT_FOR_VARIANCE: Quantity("moment", 2),
        Cause.ROOT_MIXED: Quantity("sd"),
    },
    "sd": {Cause.ROOT_MIXED: Quantity("variance")},
    "cv": {Cause.DISPERSION_FOR_CV: Quantity("dispersion")},
}
_STANDARDISED_ORDER = {"skewness": 3, "kurtosis": 4, "excess_kurtosis": 4}
_MAY_HAVE_A_POLE = ("mode", "pdf", "hazard")  # any other infinite value comes of a heavy tail


class JudgedProperty(NamedTuple):
    """What a number's column was taken to hold, and the verdict on the number."""

    quantity: Quantity
    judgement: Judgement


def judge_properties(
    numbers: Sequence[Number], ours: Sequence[Recomputed], own: OwnEvidence
) -> list[JudgedProperty]:
    """Judge each number against the distribution at the same index of `ours`.

    The numbers with one `quantity` are a column, and follow one convention.
    """
    columns: dict[str, list[tuple[Number, Recomputed]]] = defaultdict(list)
    for number, recomputed in zip(numbers, ours, strict=True):
        columns[number.quantity].append((number, recomputed))
    followed = {name: _convention_of(column) for name, column in columns.items()}
    return [
        JudgedProperty(
            followed[number.quantity],
            _judge_number(number, followed[number.quantity], recomputed, own(number)),
        )
        for number, recomputed in zip(numbers, ours, strict=True)
    ]


def meanings_of(number: Number) -> list[Quantity]:
    """List what a number may be: what its label says, and then the other conventions for that."""
    stated = [Quantity.parse(name) for name in number.meanings]
    others = [Quantity(name) for name in _OTHER_CONVENTIONS.get(stated[0].name, ())]
    return list(dict.fromkeys(stated + others))


def _as_printed(number: Number) -> Printed:
    return Printed(number.printed, Precision.EXACT)


def _convention_of(column: Sequence[tuple[Number, Recomputed]]) -> Quantity:
    """Choose the meaning that most of a column's numbers bear out. A tie goes to the usual one."""

    def agreeing(meaning: Quantity) -> int:
        return sum(_as_printed(number).agrees(ours.value(meaning)) for number, ours in column)

    meanings = meanings_of(column[0][0])
    return max(meanings, key=agreeing) if len(meanings) > 1 else meanings[0]


def _judge_number(
    number: Number, followed: Quantity, ours: Recomputed, own_slips: Sequence[Slip]
) -> Judgement:
    """Judge one number under the convention that its column follows, and name that if in doubt."""
    printed, meanings = _as_printed(number), meanings_of(number)
    # Either kurtosis is right, even in one row alone.
    allowed = [followed, *(other for other in meanings if {other.name, followed.name} == _KURTOSES)]
    meant = next((meaning for meaning in allowed if printed.agrees(ours.value(meaning))), followed)
    judgement = judge(printed, _cell_with_slips(meant, ours, own_slips))
    is_plainly_right = meant == meanings[0] and judgement.verdict == Verdict.REPRODUCED
    is_in_doubt = len(meanings) > 1 and (meant.name in _KURTOSES or not is_plainly_right)
    if is_in_doubt and meant.name in _IN_WORDS:
        return judgement.with_remarks(_IN_WORDS[meant.name])
    return judgement


def _cell_with_slips(quantity: Quantity, ours: Recomputed, own_slips: Sequence[Slip]) -> Cell:
    """Give our value, with the mistakes to try on it: the source's own, and then the usual ones."""
    value = ours.value(quantity)
    if ours.cell(quantity).void:
        return ours.cell(quantity)
    if np.isnan(value):
        return Cell(value, void=Cause.NOT_COMPUTABLE)
    if np.isinf(value) and quantity.name not in _MAY_HAVE_A_POLE:
        detail = "the tail is too heavy for it, so no finite number is right"
        return Cell(value, (*own_slips, Slip(Cause.INFINITE_MOMENT, None, detail=detail)))
    return Cell(value, (*own_slips, *_usual_slips(quantity, ours)))


def _usual_slips(quantity: Quantity, ours: Recomputed) -> list[Slip]:
    """Work out what the mistakes that papers often make would give for a quantity."""
    mistaken = _MISTAKEN.get(quantity.name, {})
    slips = [Slip(cause, ours.value(other)) for cause, other in mistaken.items()]
    if quantity.name in ("skewness", "galton"):
        slips.append(Slip(Cause.TURNED_SIGN, -ours.value(quantity)))
    if order := _STANDARDISED_ORDER.get(quantity.name):
        raw_moment = ours.value(Quantity("moment", order))
        for spread in (Quantity("variance"), Quantity("moment", 2)):
            slips.append(
                Slip(Cause.RAW_FOR_CENTRAL, raw_moment / ours.value(spread) ** (order / 2))
            )
    if quantity.name == "moment" and quantity.argument != 1:
        slips.append(
            Slip(Cause.RAW_FOR_CENTRAL, ours.value(Quantity("central", quantity.argument)))
        )
    return slips

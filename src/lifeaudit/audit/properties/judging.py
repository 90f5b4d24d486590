"""The verdicts on printed moments, quantiles and measures of shape."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.causes import Cause
from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.faults import Suspect, diagnose
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.audit.properties.parameters import Clue, slips_of_other_parameters
from lifeaudit.audit.properties.quantities import Quantity, Recomputed
from lifeaudit.audit.results import OwnEvidence
from lifeaudit.audit.verdicts import Judgement, Verdict, judge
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
# What a column may hold by mistake, and the cause that this is.
_MISTAKEN = {
    "variance": {
        Quantity("moment", 2): Cause.SECOND_MOMENT_FOR_VARIANCE,
        Quantity("sd"): Cause.ROOT_MIXED,
    },
    "sd": {Quantity("variance"): Cause.ROOT_MIXED},
    "cv": {Quantity("dispersion"): Cause.DISPERSION_FOR_CV},
}
CLEAR_SHARE = 0.5  # a number that is off by this share of ours is clearly wrong
_WITHOUT_UNIT = ("skewness", "squared_skewness", "galton", "excess_kurtosis", "entropy")
_STANDARDISED_ORDER = {"skewness": 3, "kurtosis": 4, "excess_kurtosis": 4}
_MAY_HAVE_A_POLE = ("mode", "pdf", "hazard")  # any other infinite value comes of a heavy tail


class JudgedProperty(NamedTuple):
    """What a number's column was taken to hold, and the verdict on the number."""

    quantity: Quantity
    judgement: Judgement
    statement: str  # what its fault comes to, if it has one


class _Compared(NamedTuple):
    """A printed number, the quantity that it is taken for, and the distribution of its row."""

    number: Number
    quantity: Quantity
    ours: Recomputed

    @property
    def printed(self) -> Printed:
        return _as_printed(self.number)

    @property
    def cell(self) -> Cell:
        """Our value, which is void if there is none that can be trusted."""
        cell = self.ours.cell(self.quantity)
        is_missing = not cell.void and np.isnan(float(cell.value))
        return Cell(np.nan, void=Cause.NOT_COMPUTABLE) if is_missing else cell

    @property
    def agrees(self) -> bool:
        return not self.cell.void and self.printed.agrees(float(self.cell.value))

    @property
    def is_off(self) -> bool:
        return not self.cell.void and not self.agrees

    @property
    def is_too_coarse(self) -> bool:
        """Whether its digits would let a clearly wrong number pass: one off by half of ours.

        A quantity that may well be 0 is measured against its natural unit, if that is larger.
        """
        scale = max(abs(float(self.cell.value)), self._natural_unit())
        return self.printed.is_bound or self.printed.tolerance > CLEAR_SHARE * scale

    def _natural_unit(self) -> float:
        name, order = self.quantity
        if name in _WITHOUT_UNIT:
            return 1.0
        if name in ("mean", "median", "mode", "quantile"):
            # Where lifetimes are positive, a small one is not near 0 but small.
            has_scale = self.ours.life.support()[0] < 0 or self.cell.value == 0
            return self.ours.value(Quantity("iqr")) if has_scale else 0.0
        if name in ("central", "moment") and order and order % 2 == 1:
            is_signed = name == "central" or self.ours.life.support()[0] < 0
            return self.ours.value(Quantity("iqr")) ** order if is_signed else 0.0
        return 1.0 if self.cell.value == 0 else 0.0


def judge_properties(
    numbers: Sequence[Number], ours: Sequence[Recomputed], own: OwnEvidence
) -> list[JudgedProperty]:
    """Judge each number against the distribution at the same index of `ours`.

    The numbers with one `quantity` are a column, and follow one convention. The faults of whole
    columns are looked for first.
    """
    columns: dict[str, list[tuple[Number, Recomputed]]] = defaultdict(list)
    for number, recomputed in zip(numbers, ours, strict=True):
        columns[number.quantity].append((number, recomputed))
    followed = {name: _convention_of(column) for name, column in columns.items()}
    table = [
        _Compared(number, _meant(number, followed[number.quantity], recomputed), recomputed)
        for number, recomputed in zip(numbers, ours, strict=True)
    ]
    return [
        JudgedProperty(
            followed[each.number.quantity],
            _judge_number(each, fault, own(each.number)),
            fault.detail if fault else "",
        )
        for each, fault in zip(table, _faults(table, own), strict=True)
    ]


def _faults(table: Sequence[_Compared], own: OwnEvidence) -> list[Slip | None]:
    """Find the mistake behind each number: in its quantity first, and else in its parameters."""
    if not any(each.is_off for each in table):
        return [None] * len(table)
    quantities = list(dict.fromkeys(each.quantity for each in table))
    slips = [_usual_slips(each.quantity, each.ours, quantities) for each in table]
    faults = _diagnosed(table, slips)
    clues = [
        Clue(
            each.printed,
            tuple(dict.fromkeys([each.quantity, *meanings_of(each.number)])),
            each.ours,
            each.is_off and not fault and not own(each.number),
        )
        for each, fault in zip(table, faults, strict=True)
    ]
    further = slips_of_other_parameters(clues)
    return _diagnosed(table, [[*usual, *more] for usual, more in zip(slips, further, strict=True)])


def _diagnosed(table: Sequence[_Compared], slips: Sequence[Sequence[Slip]]) -> list[Slip | None]:
    return diagnose(
        [
            Suspect(
                each.printed,
                float(each.cell.value),
                0.0,
                each.agrees,
                each.is_off,
                [slip for slip in tried if np.isfinite(slip.value or 0)],
                (each.number.quantity,),
            )
            for each, tried in zip(table, slips, strict=True)
        ]
    )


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


def _meant(number: Number, followed: Quantity, ours: Recomputed) -> Quantity:
    """Take a number as its column's convention has it. Either kurtosis is right, even alone."""
    twins = [other for other in meanings_of(number) if {other.name, followed.name} == _KURTOSES]
    printed = _as_printed(number)
    return next((each for each in [followed, *twins] if printed.agrees(ours.value(each))), followed)


def _judge_number(compared: _Compared, fault: Slip | None, own_slips: Sequence[Slip]) -> Judgement:
    """Judge one number, and name the convention that it follows if that is in doubt."""
    meant, meanings = compared.quantity, meanings_of(compared.number)
    cell, evidence = compared.cell, [fault] if fault else []
    if np.isinf(float(cell.value)) and meant.name not in _MAY_HAVE_A_POLE:
        detail = "the tail is too heavy for it, so no finite number is right"
        evidence.append(Slip(Cause.INFINITE_MOMENT, None, detail=detail))
    judgement = judge(compared.printed, cell if cell.void else cell.with_own(own_slips), evidence)
    if judgement.verdict == Verdict.REPRODUCED and compared.is_too_coarse:
        return judge(compared.printed, Cell(cell.value, void=Cause.TOO_FEW_DIGITS))
    is_plainly_right = meant == meanings[0] and judgement.verdict == Verdict.REPRODUCED
    is_in_doubt = len(meanings) > 1 and (meant.name in _KURTOSES or not is_plainly_right)
    if is_in_doubt and meant.name in _IN_WORDS:
        return judgement.with_remarks(_IN_WORDS[meant.name])
    return judgement


def _usual_slips(quantity: Quantity, ours: Recomputed, columns: Sequence[Quantity]) -> list[Slip]:
    """Work out what the mistakes that papers often make would give for one of a table's columns."""
    mistaken = dict(_MISTAKEN.get(quantity.name, {}))
    if quantity.name == "moment" and quantity.argument != 1:
        mistaken[Quantity("central", quantity.argument)] = Cause.RAW_FOR_CENTRAL
    mistaken |= {other: Cause.OTHER_COLUMN for other in columns if other not in mistaken}
    slips = [
        Slip(cause, ours.value(other), detail=f"the {_name_of(other)} is printed")
        for other, cause in mistaken.items()
        if other != quantity
    ]
    if quantity.name in ("skewness", "galton"):
        slips.append(Slip(Cause.TURNED_SIGN, -ours.value(quantity), detail="the sign is turned"))
    if order := _STANDARDISED_ORDER.get(quantity.name):
        raw_moment = ours.value(Quantity("moment", order))
        for spread in (Quantity("variance"), Quantity("moment", 2)):
            with np.errstate(all="ignore"):
                value = float(raw_moment / np.float64(ours.value(spread)) ** (order / 2))
            statement = f"a raw moment over a power of the {_name_of(spread)} is printed"
            slips.append(Slip(Cause.RAW_FOR_CENTRAL, value, detail=statement))
    return slips


def _name_of(quantity: Quantity) -> str:
    """Name a quantity in a sentence: Quantity("moment", 2) gives "raw moment of order 2"."""
    kinds = {"moment": "raw", "central": "central"}
    if quantity.name in kinds:
        return f"{kinds[quantity.name]} moment of order {quantity.argument:g}"
    names = {"sd": "standard deviation", "dispersion": "variance over the mean", "cv": "CV"}
    return names.get(quantity.name, quantity.key.replace("_", " "))

"""Each printed number of a table of tests, with the test that it is of and its right values."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lifeaudit.audit.choices import Claim, Option
from lifeaudit.audit.model_tests.pairs import Pair
from lifeaudit.audit.model_tests.values import (
    DF,
    EITHER,
    LR,
    P_SUFFIX,
    VUONG,
    Tested,
)
from lifeaudit.audit.printed import Precision, Printed
from lifeaudit.tables.transcript import Number

STATISTICS = (LR, VUONG, EITHER)


class PrintedTest(NamedTuple):
    """The numbers that a table prints for one pair of models on one data set."""

    name: str
    pair: Pair
    numbers: list[Number]
    tested: Tested


class Line(NamedTuple):
    """A printed number with its test, which is `LR` or `VUONG`, and its right values."""

    row: PrintedTest
    number: Number
    test: str
    claim: Claim

    @property
    def is_statistic(self) -> bool:
        return self.number.quantity in STATISTICS

    @property
    def is_p_value(self) -> bool:
        return self.number.quantity.endswith(P_SUFFIX)


def _claim(tested: Tested, number: Number, test: str) -> Claim:
    options = [] if tested.fits.problem else tested.options(number.quantity, test)
    printed = Printed(number.printed, Precision.EXACT)
    return Claim(printed, options or [Option((), np.nan)], is_count=number.quantity == DF)


def line_of(row: PrintedTest, number: Number) -> Line:
    test = number.quantity.removesuffix(P_SUFFIX)
    if test not in (LR, VUONG):
        test = _test_of(row)
    claim = _claim(row.tested, number, test or LR)
    if not test and number.quantity != DF:
        claim = replace(claim, options=[Option((), np.nan)])
    return Line(row, number, test, claim)


def _test_of(row: PrintedTest) -> str:
    """Find which test a row is of where a label does not say, or give "" if that stays open."""
    fits = row.tested.fits
    named = {number.quantity for number in row.numbers} & {LR, VUONG}
    if fits.problem or named:
        return min(named, default="")
    for test in (LR, VUONG):
        statistics = [number for number in row.numbers if number.quantity == EITHER]
        if any(_claim(row.tested, number, test).is_plainly_right for number in statistics):
            is_only_chance = test == VUONG and row.tested.is_nested
            if not is_only_chance or all(_is_right(row, number, test) for number in row.numbers):
                return test
    if row.tested.is_nested:
        return LR
    # With more parameters on one side, they may be nested in a way that we did not find.
    return "" if fits.df else VUONG


def _is_right(row: PrintedTest, number: Number, test: str) -> bool:
    return _claim(row.tested, number, test).is_plainly_right

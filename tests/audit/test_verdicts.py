import numpy as np
import pytest

from lifeaudit.audit.cells import Cell, Slip
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import judge


@pytest.mark.parametrize(
    ("text", "kind", "inside", "outside"),
    [
        ("0.924", "exact", 0.925, 0.92501),
        ("0.9240", "exact", 0.9241, 0.9242),
        ("5.78e-05", "exact", 5.79e-5, 5.791e-5),
        ("264", "exact", 265, 265.1),
        ("-397.0398", "criterion", -397.0408, -397.0409),
        ("103.8076", "estimate", 103.91, 103.92),
        ("0.021", "estimate", 0.022, 0.0221),
        ("<0.0001", "estimate", 0.00009, 0.00011),
    ],
)
def test_tolerances(text, kind, inside, outside):
    assert Printed(text, kind).agrees(inside)
    assert not Printed(text, kind).agrees(outside)
    assert not Printed(text, kind).agrees(np.nan)


@pytest.mark.parametrize(
    ("text", "right", "how"),
    [
        ("-402.4992", -402.46921, "one digit"),
        ("12.354", 12.534, "swapped"),
        ("1167.353", 1167.535, "swapped"),
        ("0.748587", 0.0748587, "decimal point"),
        ("808.9958", 808.9384, None),
        ("0.043", 0.048, None),
        ("1.2345", -1.2346, None),
        ("1.2345", np.inf, None),
        ("0.0000", 0.5, None),
    ],
)
def test_misprints(text, right, how):
    found = Printed(text, "exact").misprint_of(right)
    assert how in found if how else found is None


@pytest.mark.parametrize(
    ("kind", "cell", "verdict", "cause"),
    [
        ("exact", Cell(1.2345), "reproduced", ""),
        ("exact", Cell(1.2345, (Slip("needless", 1.2345),)), "reproduced", ""),
        ("exact", Cell(7.0, (Slip("other", 9.0), Slip("this", 1.2345))), "explained", "this"),
        ("exact", Cell(7.0, (Slip("near", 1.2348),)), "unexplained", ""),
        ("exact", Cell(7.0, (Slip("this", 12.345),)), "explained", "this+misprint"),
        ("exact", Cell(np.inf), "unexplained", ""),
        ("exact", Cell(1.2345, void="why", stand_in=True), "unverifiable", "why"),
        ("simulated", Cell(1.43, error=0.03, source_error=0.04), "consistent", ""),
        ("simulated", Cell(1.44, error=0.03, source_error=0.04), "unexplained", ""),
        ("simulated", Cell(1.9345), "unexplained", ""),
        ("simulated", Cell(np.inf, void="infinite_mean"), "unverifiable", "infinite_mean"),
    ],
)
def test_verdicts(kind, cell, verdict, cause):
    found = judge(Printed("1.2345", kind), cell)
    assert (found.verdict, found.cause) == (verdict, cause)

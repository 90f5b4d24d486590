"""Random tables in random layouts: each number comes back with its own meaning or with none."""

from collections import Counter
from dataclasses import replace

import pytest
from made_up_tables.contents import KINDS
from made_up_tables.formats import FORMATS
from made_up_tables.pdfs import STYLES
from made_up_tables.trips import (
    OWN,
    VANISHED,
    WITHHELD,
    WRONG,
    make_case,
    make_pdf_cases,
    round_trip,
)

SEEDS = range(12)  # benchmarks/round_trip.py tries many more
# The least share that comes back. Text that has lost its alignment often cannot be read at all.
FLOORS = {"CSV": 0.95, "LaTeX": 0.95, "aligned text": 0.9, "unaligned text": 0.6}


@pytest.mark.parametrize("file_format", FORMATS)
def test_each_number_has_its_own_meaning_or_none(file_format, tmp_path):
    total = Counter()
    for case in (make_case(kind, file_format, seed) for kind in KINDS for seed in SEEDS):
        outcomes, faults = round_trip(case, tmp_path)
        assert not faults, f"{case.name}\n{case.content}"
        total += outcomes
    assert total[WITHHELD] > 0
    assert total[OWN] >= FLOORS[file_format] * (total.total() - total[WITHHELD])


@pytest.mark.parametrize("style", STYLES)
def test_each_number_of_a_pdf_has_its_own_meaning_or_none(style, tmp_path, program):
    first = 2 * list(STYLES).index(style)
    total = Counter()
    for case in make_pdf_cases(style, range(first, first + 2), tmp_path, program("pdflatex")):
        outcomes, faults = round_trip(case, tmp_path)
        assert not faults, case.name
        total += outcomes
    assert total[OWN] >= FLOORS["aligned text"] * (total.total() - total[WITHHELD])


def test_the_round_trip_sees_a_wrong_meaning_and_a_lost_number(tmp_path):
    case = make_case("properties", "CSV", 0)
    facts = {"at α": 2.0, "quantity": "mean"}
    table = replace(case.table, meanings={"1.111": facts, "2.222": facts})
    context = replace(case.context, parameters=["α"])
    misprinted = replace(case, context=context, table=table, content="α,Variance\n2,1.111\n")
    outcomes, faults = round_trip(misprinted, tmp_path)
    assert (outcomes[WRONG], outcomes[VANISHED], len(faults)) == (1, 1, 2)

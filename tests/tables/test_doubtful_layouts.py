"""Layouts that pasting spoils. A number gets its own meaning or none, and is never lost."""

from textwrap import dedent

import pytest
from made_up_tables.trips import make_case, round_trip
from test_meanings import meanings, read

LIMITS = "estimate α W, lower α W, upper α W, estimate β W, aic W"


def test_a_header_that_is_set_tighter_than_its_rows_is_taken_in_order():
    table = """\
        Model    α      LCL    UCL      β     AIC
        W        1.403     1.102     1.877     11.071     394.215
        """
    assert meanings(read("fits", dedent(table))) == LIMITS


def test_a_header_at_the_foot_of_a_page_is_taken_in_order():
    table = """\
                Model      α       LCL      UCL      β      AIC
        \f
        W      1.403    1.102    1.877    11.071    394.215
        """
    assert meanings(read("fits", dedent(table))) == LIMITS


def test_a_header_may_wrap_around_the_line_of_another():
    table = ";Parameters;; / ;;;Criteria / Model;(Standard errors);; / ;𝛼̂;𝛽̂;AIC"
    transcript = read("fits", table + " / W;1.40;11.07;394.2 / ;(0.12);(0.93);")
    assert meanings(transcript) == "estimate α W, estimate β W, aic W, se α W, se β W"


def test_rows_that_are_only_numbered_leave_the_named_ones_their_labels():
    table = ";α = 1, β = 2 / 1;0.443 / 2;0.251 / Variance;0.054"
    assert meanings(read("properties", table)) == "?, ?, variance α=1 β=2"


@pytest.mark.parametrize(
    ("kind", "file_format", "seed"),
    [
        pytest.param("fits", "unaligned text", 20046, id="a header line that cannot be placed"),
        pytest.param("fits", "aligned text", 20057, id="a symbol over the methods"),
        pytest.param("simulation", "aligned text", 20146, id="a header repeated before a break"),
        pytest.param("simulation", "aligned text", 20182, id="centred labels like headings"),
        pytest.param("properties", "CSV", 20168, id="an unknown word among a header's values"),
    ],
)
def test_no_number_is_misread_or_lost(kind, file_format, seed, tmp_path):
    assert round_trip(make_case(kind, file_format, seed), tmp_path)[1] == []


@pytest.mark.parametrize("pitch", [8, 9, 10, 11, 12, 13])
@pytest.mark.parametrize("indent", [0, 4])
def test_a_header_that_drifts_from_its_rows_shifts_no_number(pitch, indent):
    header = "".join(name.ljust(pitch) for name in ["Model", "α", "β", "AIC", "BIC", "K-S"])
    row = "".join(cell.ljust(10) for cell in ["W", "1.403", "11.071", "394.21", "398.40", "0.086"])
    transcript = read("fits", f"{' ' * indent}{header}\n{row}")
    own = ["estimate α W", "estimate β W", "aic W", "bic W", "ks W"]
    read_as = meanings(transcript).split(", ")
    assert all(meaning in (right, "?") for meaning, right in zip(read_as, own, strict=True))

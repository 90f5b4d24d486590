"""The numbers in one cell."""

import math

import pytest

from lifeaudit.tables.entries import entries


def texts(cell, mark="."):
    listed = entries(cell, mark)
    return listed and [entry.text for entry in listed]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("−3.50", "-3.50"),
        ("− 3.5", "-3.5"),
        ("(− 3.5)", "-3.5"),
        ("1,234.5", "1234.5"),
        ("1\u202f234.5", "1234.5"),
        ("0.123\u2009456", "0.123456"),
        ("0,123", "0.123"),
        (".25", ".25"),
        ("≤ 0.001", "<0.001"),
        ("2.10×10⁻³", "2.10e-3"),
        ("2.10 × 10^{−3}", "2.10e-3"),
        ("2.1E−03", "2.1E-03"),
        ("<10^{-4}", "<1e-4"),
        ("3.50**", "3.50"),
        ("3.50^{a,b}", "3.50"),
        ("0.12/0.34", "0.12 0.34"),
        ("1.5,2.25", "1.5 2.25"),
        ("(1,2)", "1 2"),
        ("(0.12–0.34)", "0.12 0.34"),
        ("0.12 -0.34", "0.12 -0.34"),
        ("0.07_{(0.01)}", "0.07 0.01"),
    ],
)
def test_ways_to_write_numbers(cell, expected):
    assert texts(cell) == expected.split()


def test_the_tables_mark_settles_what_a_number_does_not():
    assert [texts("1,234", mark) for mark in ".,"] == [["1234"], ["1.234"]]
    assert texts("1.234,5 (0,2)", ",") == ["1234.5", "0.2"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1/2", 0.5),
        ("-2/3", -2 / 3),
        ("1½", 1.5),
        ("(1.5)/2", 0.75),
        ("√2", math.sqrt(2)),
        ("2√(3)", math.sqrt(12)),
        ("1/√(2)", math.sqrt(0.5)),
        ("√(3/2)", math.sqrt(1.5)),
        ("√(3)/2", math.sqrt(0.75)),
    ],
)
def test_fractions_and_roots_are_worked_out(cell, value):
    (entry,) = entries(cell)
    assert entry.worked_out
    assert float(entry.text) == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("rank", ["^{6}", "^6", "⁶", "{6}", " {6}", "^{{6}}", "^{(6)}", "_{[6]}"])
def test_a_rank_is_no_digit(rank):
    (entry,) = entries("0.070" + rank)
    assert (entry.text, entry.rank, entry.start, entry.end) == ("0.070", "6", 0, 5)


def test_a_rank_after_a_power_of_ten():
    assert [(one.text, one.rank) for one in entries("2.1×10^{-3}^{4}")] == [("2.1e-3", "4")]


@pytest.mark.parametrize(
    "cell",
    [
        "10^{3}", "2⁵", "σ = 0.5^{2}", "0.07^{-3}", "0.0_{3}12", "2.1×103", "1.2-3", "1 - 2",
        "1 1/2", "1/2.5", "1/2/3", "1/0", "1·1/2", "8l3.52", "1.2.3", "(0.4", "0.3\u0304",
        r"0.5\foo", "1e999", "9" * 40, "95%", "2√2.5.1", "√(2)3", "0.4-", "(0.1)/(0.2)",
    ],
)  # fmt: skip
def test_what_could_be_two_numbers_is_none(cell):
    assert entries(cell) is None


def test_names_brackets_and_dashes():
    listed = entries("α = 1.58 (0.21); θ = 70 ± 3 (–)")
    assert [(one.name, one.text, one.bracketed) for one in listed] == [
        ("α", "1.58", False),
        ("", "0.21", True),
        ("θ", "70", False),
        ("", "3", True),
        ("", "", True),
    ]
    assert [entries(cell) for cell in ("", "—", "(-)", "NA")] == [[]] * 4

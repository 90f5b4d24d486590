"""Grids from text whose columns are parted only by spaces."""

from textwrap import dedent

import pytest

from lifeaudit.tables.grid import Span
from lifeaudit.tables.sources import grid_of_text

LABELS = {"Burr XII", "Std. Error", "Mean", "Bias", "Mean Bias", "MLE", "-2 log L", "logL", "AIC"}


def read(text):
    return grid_of_text(dedent(text), None, LABELS.__contains__)


def shown(text):
    """Write each row with bars between its cells, and a ragged one with a tilde before it."""
    return [("~" if row.ragged else "") + "|".join(row.cells) for row in read(text).rows]


def test_a_gap_keeps_its_column():
    assert shown("""\
        Model           a        b    -2 log L
        Odd Lomax    2.31     1.75    − 395.21
                    (0.42)   (0.96)
        W                    1.403    − 402.47
        """) == [
        "Model|a|b|-2 log L",
        "Odd Lomax|2.31|1.75|− 395.21",
        "|(0.42)|(0.96)|",
        "W||1.403|− 402.47",
    ]


def test_a_dash_under_a_header_of_its_own_is_no_minus():
    assert shown("Model  a b\nW      - 1.5\nE      - 2.5")[1] == "W|-|1.5"


def test_rs_console():
    assert shown("""\
           term Estimate Std. Error     p
        1 shape    1.403      0.118 0.002 **
        2 scale  110.700      9.800 0.061 .
        """) == [
        "term|Estimate|Std. Error|p",
        "shape|1.403|0.118|0.002",
        "scale|110.700|9.800|0.061",
    ]


def test_true_values_that_count_up_are_no_row_numbers():
    assert shown("s   k = 3\n    Mean\n1   0.655\n2   0.629")[2] == "1|0.655"


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        ("            MLE                  LS", "n    a      b      c      a      b      c"),
        ("     MLE                  LS", "n    a      b      c      a      b      c"),
        ("                 MLE         LS", "n    a      b      c      a      b      c"),
        ("             MLE                  LS", "n    a      b      c      d      e      f"),
        ("     MLE                  LS", "n    a      b      c      d      e      f"),
        (
            "       MLE                              LS\n     " + "-" * 19 + "  " + "-" * 19,
            "n    a      b      c      d      e      f",
        ),
    ],
    ids=["centred", "left", "off-centre", "centred, unlike", "left, unlike", "underlined"],
)
def test_headers_that_span(upper, lower):
    grid = read(f"{upper}\n{lower}\n20   0.111  0.222  0.333  0.444  0.555  0.666")
    assert grid.rows[0].cells == ["", "MLE", "", "", "LS", "", ""]
    assert grid.spans == [Span(0, 1, 0, 3), Span(0, 4, 0, 6)]


def test_headers_whose_columns_cannot_be_told_are_ragged():
    assert (
        shown("""\
          MLE                                     LS
        n    a      b      c      d      e      f      g
        20   0.111  0.222  0.333  0.444  0.555  0.666  0.777
        """)[0]
        == "~MLE|LS"
    )


def test_labels_between_two_rows_span_their_groups():
    grid = read("""\
         k     n     Bias
               20   0.058
        0.8
               40   0.030
               20   0.202
        2.5    40   0.095
               80   0.043
        """)
    assert [row.cells[0] for row in grid.rows] == ["k", "0.8", "", "2.5", "", ""]
    assert (grid.spans, grid.rules) == ([Span(1, 0, 2, 0), Span(3, 0, 5, 0)], [])


def test_the_second_of_two_equal_sections_is_not_centred_on_both():
    assert shown("""\
                  n     Bias
        k = 1
                  20   0.058
        k = 2
                  20   0.202
        """) == ["n|Bias", "k = 1|", "20|0.058", "k = 2|", "20|0.202"]


@pytest.mark.parametrize(
    "page_break",
    [
        "\n        12\n\fJournal of Made-up Statistics 3 (2031) 1–20\n\n",
        "\n\f12      A new family of lifetime distributions\n",
        "A. Author et al.          12\n",
        "\f",
    ],
)
def test_a_page_break_moves_the_columns_and_changes_nothing(page_break):
    first = "k     n    Bias    MSE\n0.8   20   0.058   0.030\n"
    second = "            40      0.031      0.012\n   2.5      20      0.202      0.311\n"
    assert shown(first + page_break + second) == [
        "k|n|Bias|MSE",
        "0.8|20|0.058|0.030",
        "|40|0.031|0.012",
        "2.5|20|0.202|0.311",
    ]


def test_a_new_page_with_fewer_columns_is_not_guessed_at():
    rows = shown("Model  a      b      c\nW      1.111  2.222  3.333\n\fE   4.444       5.555")
    assert rows[2] == "~E|4.444|5.555"


@pytest.mark.parametrize("gap", [" ", "  "])
def test_unaligned_rows_lack_their_first_labels_or_are_ragged(gap):
    text = "n Mean MSE\n20 α 0.111 0.222\nβ 0.333 0.444\n50 α 0.555\nβ 0.666 0.777"
    assert shown(text.replace(" ", gap)) == [
        "n||Mean|MSE",
        "20|α|0.111|0.222",
        "|β|0.333|0.444",
        "~50|α|0.555",
        "~β|0.666|0.777",  # whose n would be taken from the wrong row
    ]


def test_a_label_that_may_be_two_is_parted_only_if_the_numbers_need_it():
    assert shown("n Mean Bias\n20 0.111 0.222")[0] == "n|Mean|Bias"
    assert shown("n Mean Bias\n20 0.111")[0] == "n|Mean Bias"


def test_unaligned_headers_span_the_repetitions_below():
    grid = read("n α̂ β̂\nBias MSE Bias MSE\n20 0.111 0.222 0.333 0.444")
    assert [row.cells for row in grid.rows[:2]] == [
        ["", "α̂", "", "β̂", ""],
        ["n", "Bias", "MSE", "Bias", "MSE"],
    ]
    assert grid.spans == [Span(0, 1, 0, 2), Span(0, 3, 0, 4)]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("Model logL AIC\nW − 402.47 808.94", "W|− 402.47|808.94"),
        ("Model a b logL\nW – 1.555 − 402.47", "W|–|1.555|− 402.47"),
        ("Model a logL AIC\nW − 402.47 808.94", "W|−|402.47|808.94"),
        ("Model MLEs AIC\nW 1.4 110.7 808.9\nE 99.8 – 808.90", "~E|99.8|–|808.90"),
    ],
)
def test_a_detached_minus_in_unaligned_text(text, last):
    assert shown(text)[-1] == last


def test_what_pdftotext_does_to_hats_and_exponents_is_undone():
    assert shown("""\
        Measure    θb       λ
                            b         γ̂
           2
        E(X )    0.443    2.676     1.529
                                −2
        MSE      0.111    4.2 × 10  0.333
        """) == ["Measure|θ̂|λ̂|γ̂", "E(X²)|0.443|2.676|1.529", "MSE|0.111|4.2 × 10⁻²|0.333"]


def test_a_stacked_fraction_is_not_taken_for_its_denominator():
    assert shown("α    Mean\n1    4.051\n3\n2    8.918")[2] == "3?2|8.918"


def test_columns_that_run_into_one_another_are_parted_by_their_names():
    rows = shown("n      B    MSE\n20   -2.762 6.940\n50  7.886 3.412")
    assert rows == ["n|B|MSE", "20|-2.762|6.940", "50|7.886|3.412"]

"""Grids from delimited text, workbooks and LaTeX."""

import openpyxl
import pytest

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.tables.entries import entries
from lifeaudit.tables.grid import Rule, Span
from lifeaudit.tables.latex_text import plain_text
from lifeaudit.tables.sources import grid_of_text, read_grid


def cells(text, **form):
    return ["|".join(row.cells) for row in grid_of_text(text, Format(**form)).rows]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Model,AIC\nKwW(a, b),1.5", ["Model|AIC", "KwW(a, b)|1.5"]),
        ("Model, a, b\nW, 1.5, 2", ["Model|a|b", "W|1.5|2"]),
        ("Model,MLEs\nW,1.5 2.5", ["Model|MLEs", "W|1.5 2.5"]),
        ("n;Bias\n20;0,15", ["n|Bias", "20|0,15"]),
        ("n Bias MSE\n20 0,15 0,25", ["n|Bias|MSE", "20|0,15|0,25"]),
        ("Mean SD\na = 1, b = 2 0.155 0.255", ["|Mean|SD", "a = 1, b = 2|0.155|0.255"]),
        ("n |Bias| MSE\n20 0.155 0.255", ["n||Bias||MSE", "20|0.155|0.255"]),
        ("sep=;\n# a comment\n;a;;b\n;1;;2", ["a|b", "1|2"]),
        ("a\\b\t1\n2\t３.５", ["a/b|1", "2|3.5"]),
        ("| n | *p* |\n|:-|-:|\n| 2 | **0.5**<sup>3</sup> |", ["n|p", "2|0.5^{3}"]),
    ],
)
def test_delimiters(text, expected):
    assert cells(text) == expected


def test_a_stated_delimiter_is_taken():
    assert cells("n:Bias\n20:0.1", delimiter=":") == ["n|Bias", "20|0.1"]


def test_a_blank_line_is_a_rule_and_rows_keep_their_numbers():
    grid = grid_of_text('n,Bias\n20,"0.1\n(0.2)"\n\n50,0.3\n\n')
    assert [row.number for row in grid.rows] == [1, 2, 5]
    assert grid.rules == [Rule(1, 0, 1)]


def test_the_decimal_mark():
    assert grid_of_text("a\tb\n1,069\t0,5").decimal_mark == ","
    assert grid_of_text("a\tb\n(1,2)\t1.069").decimal_mark == "."
    assert grid_of_text("a\tb\nW\t1,069", Format(decimal=".")).decimal_mark == "."
    with pytest.raises(InputError, match="row 2: '1,069' could be a decimal or"):
        grid_of_text("a\tb\nW\t1,069")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (" \n\n", "is empty"),
        ("1,2,3\n" * 20_000, "limit of 50,000 cells"),
        ("1 & 2 & 3 \\\\\n" * 20_000, "limit of 50,000 cells"),
        ("1" * 1_000_001, "limit of 1,000,000 characters"),
    ],
    ids=["empty", "CSV", "LaTeX", "characters"],
)
def test_limits(text, complaint):
    with pytest.raises(InputError, match=complaint):
        grid_of_text(text)


def test_an_overlong_cell_is_no_number():
    assert entries(grid_of_text("a,b\n1," + "1.5 " * 600).rows[1].cells[1]) is None


def test_a_workbooks_merged_cells_are_spans(tmp_path):
    book = openpyxl.Workbook()
    for row in ([], [None, "n", "α", None], [None, None, "Bias", "MSE"], [None, 20, 1.403, 0.25]):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.active.merge_cells("C2:D2")
    book.save(tmp_path / "table.xlsx")
    grid = read_grid(tmp_path / "table.xlsx")
    assert grid.rows[2].cells == ["20", "1.403", "0.25"]
    assert grid.spans == [Span(0, 0, 1, 0), Span(0, 1, 0, 2)]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"$\frac{1}{2}$", "1/2"),
        (r"\tfrac12", "1/2"),
        (r"\frac{a + b}{2}", "(a + b)/2"),
        (r"\frac{1}{\sqrt 2}", "1/√(2)"),
        (r"$0.070^{6}$", "0.070^{6}"),
        (r"0.070$^{\{6\}}$", "0.070^{{6}}"),
        (r"0.070\textsuperscript{\bf 6}", "0.070^{6}"),
        (r"0.070{\tiny 6}", "0.070^{6}"),
        (r"0.070\raisebox{1ex}{6}", "0.070^{6}"),
        (r"$2.1 \times 10^{-3}$", "2.1 × 10^{-3}"),
        (r"\num{2.1e-3}", "2.1e-3"),
        (r"$\hat\alpha_1$, $\widehat{\lambda_{2}}$", "α̂_{1}, λ̂_{2}"),
        (r"$W^{\ast}$ $\mu^\prime_2$ se\_a", "W* μ′_{2} se_a"),
        (r"\cellcolor[gray]{0.9}\textcolor{red}{\textbf{1{,}234.5}}", "1,234.5"),
        (r"\phantom{-}0.5\tnote{1}", "0.5"),
        (r"\makecell[l]{1.4 \\[2pt] (0.1)}", "1.4 (0.1)"),
        (r"\shortstack{K--S\\$p$}", "K–S p"),
        (r"Cram\'er~\citep[p.~3]{c}", "Cramér"),
        (r"\diagbox{$\alpha$}{$n$}", "α/n"),
        (r"\mine{1}{2} 3", r"\mine{1}{2} 3"),
    ],
)
def test_the_text_of_latex(source, text):
    assert plain_text(source) == text


@pytest.mark.parametrize(
    "source",
    [
        r"1\frac{1}{2}", r"\frac{1}{2}3", r"\frac{1}{2}\sqrt{2}", r"\sqrt[3]{8}", r"{1 \over 2}",
        r"\num{1.23(4)}", r"\sout{0.5}", r"0.\overline{3}", r"\binom{1}{2}", r"\hat" * 900 + "1",
        r"\sqrt{" * 300 + "2",
    ],
    ids=range(11),
)  # fmt: skip
def test_latex_that_is_no_plain_number_gives_none(source):
    assert entries(plain_text(source)) is None


def test_spans_and_rules_of_a_tabular():
    grid = grid_of_text(
        r"""Text with 1 & 2 before it.
        \begin{tabular*}{\textwidth}[t]{@{}l*{3}{c}@{}} \toprule
        \multirow[t]{2}*{$n$} & & \multicolumn{2}{c|}{$\hat\alpha$} \\ \cmidrule(lr){3-4}
         & & Bias & 95\% \\[2pt] \midrule % a comment & more \\
         & a & 0.1 & \begin{tabular}{@{}c@{}}0.2\\(0.3)\end{tabular} \\
        \multirow{-2}{*}{20} & b & 0.4 & 0.5 \\ \addlinespace[1ex]
        \multirow{3}{*}{50} & a & 0.6 \\ \cline{2-3}
        100 & a & 0.7 \\ \bottomrule
        \end{tabular*}"""
    )
    assert ["|".join(row.cells) for row in grid.rows] == [
        "n||α̂|", "||Bias|95%", "20|a|0.1|0.2 (0.3)", "|b|0.4|0.5", "50|a|0.6|", "100|a|0.7|",
    ]  # fmt: skip
    assert [row.number for row in grid.rows] == [3, 4, 5, 6, 7, 8]
    assert grid.spans == [Span(0, 0, 1, 0), Span(0, 2, 0, 3), Span(2, 0, 3, 0)]
    assert grid.rules == [Rule(0, 2, 3), Rule(1, 0, 3), Rule(3, 0, 3), Rule(4, 1, 2)]


def test_columns_glued_at_the_decimal_point_are_one():
    assert cells(
        r"""\begin{tabular}{p{2cm}*{2}{r@{.}l}}
        n & \multicolumn{2}{c}{Bias} & \multicolumn{2}{c}{MSE} \\
        20 & $-0$&015 & 12& \\ \end{tabular}"""
    ) == ["n|Bias|MSE", "20|-0.015|12"]


def test_what_a_longtable_repeats_is_left_out():
    assert cells(
        r"""\begin{longtable}{cc} \caption{Bias}\label{t} \\ n & Bias \\ \hline \endfirsthead
        \multicolumn{2}{c}{From before} \\ n & Bias \\ \endhead
        \multicolumn{2}{r}{Turn over} \\ \endfoot \hline \endlastfoot
        20 & 0.1 \\ 50 & 0.2 \end{longtable}"""
    ) == ["n|Bias", "20|0.1", "50|0.2"]


def test_the_row_of_colours_of_colortab_is_not_printed():
    lines = [r"\begin{tabular}{ll}", r"\LCC", r"\gray & \\", r"n & MSE \\", r"20 & 0.1 \\"]
    rows = grid_of_text("\n".join([*lines, r"\ECC", r"\end{tabular}"])).rows
    assert [(row.number, row.cells) for row in rows] == [(4, ["n", "MSE"]), (5, ["20", "0.1"])]

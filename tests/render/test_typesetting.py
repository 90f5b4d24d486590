"""The digits of a table, and its size on the page."""

import re
import subprocess

import numpy as np
import pytest

from lifeaudit.audit.cells import Cell, Table
from lifeaudit.render import text
from lifeaudit.render.layout import Style
from lifeaudit.render.tables import to_latex


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [
        (1.23456, 0.0312, "1.235 (0.031)"),
        (1.23456, 0.0996, "1.23 (0.10)"),
        (-0.99996, 0.0012, "−1.0000 (0.0012)"),
        (12345.6, 678.9, "12346 (679)"),
        (5.63149e-13, 2.1e-14, "5.63e−13 (2.1e−14)"),
        (3.21e8, 4.4e7, "3.21e8 (4.4e7)"),
        (0.00031, 0.52, "0.0003 (0.52)"),
        (0.0, 0.052, "0.000 (0.052)"),
        (np.inf, 0.5, "∞ (0.50)"),
    ],
)
def test_a_value_ends_where_its_error_does(value, error, shown):
    style, cell = Style(error_digits=2, zeros=True), Cell(value, error=error)
    assert f"{style.show_cell(cell)} {style.show_error(cell)}" == shown


def test_no_number_is_shown_as_zero_or_further_off_than_its_error():
    rng = np.random.default_rng(1)
    for value, ratio in zip(
        10 ** rng.uniform(-20, 20, 500), 10 ** rng.uniform(-6, 4, 500), strict=True
    ):
        cell = Cell(value, error=value * ratio)
        shown = float(Style(error_digits=3, zeros=True).show_cell(cell).replace("−", "-"))
        assert abs(shown - value) <= min(cell.error / 100, value / 19)
        assert float(Style(decimals=4).show_cell(Cell(value)).replace("−", "-")) > 0


def test_a_power_of_ten_is_set_as_one():
    assert text.latex("(5.6e−13)") == r"($5.6{\times}10^{-13}$)"
    assert text.latex("Rate2e5 and 1e3x") == "Rate2e5 and 1e3x"


def generated_table(rng):
    """Make a table of any size, with labels and numbers of any length."""
    letters = list("WMmwil abcXYZ(αβ→*^/+=0123")

    def words(longest):
        return "".join(rng.choice(letters, rng.integers(1, longest))).strip() or "a"

    def cell():
        value = rng.choice([-1, 1]) * 10 ** rng.uniform(-9, 9)
        return Cell(value, error=abs(value) * rng.choice([0, 0.01]))

    columns = [words(rng.choice([8, 60])) for _ in range(rng.integers(1, 14))]
    labels = [words(rng.choice([10, 120])) for _ in range(rng.integers(1, 30))]
    rows = {label: {column: cell() for column in columns} for label in labels}
    return Table(rows, [words(300).replace(" ", "")]), words(200).replace(" ", "")


@pytest.mark.parametrize("width", [12, 16])
def test_any_table_fits_the_width_that_is_given(tmp_path, program, width):
    rng = np.random.default_rng(width)
    style = Style(plain_rows=True, zeros=True, error_digits=3, width=width)
    tables = [to_latex(table, style, caption) for table, caption in map(generated_table, [rng] * 8)]
    intervals = Table.of({str(row): {"time": "(1234.5, 1234.75]"} for row in range(90)})
    tables.append(to_latex(intervals, Style(stub="", wrap=8, width=width), "Intervals."))
    assert tables[-1].count("1234.75") == 90
    body = r"\clearpage".join(tables)
    assert not re.search(r"\\tiny|\\scriptsize", body)
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage[a4paper,textwidth={width}cm]{{geometry}}"
        rf"\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    )
    command = [program("pdflatex"), "-halt-on-error", "-draftmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-800:]
    assert not re.findall(rb"Overfull.*|too large.*", done.stdout)

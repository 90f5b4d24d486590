"""What an author gets from a study: tables and figures that can go into a paper."""

import re

import pandas as pd
import pytest
from scipy import stats

import lifeaudit as la

FITS = """
data: {pigs: pigs.csv}
labels: {pigs: guinea pig}
models:
  W: F = 1 - exp(-a*x^b)
  MW: F = 1 - exp(-a*x^b*exp(λ*x))
  Gamma: gamma
exhibits:
  table_2: {kind: fits}
  table_3: {kind: fits, style: {across: [column]}}
"""


def rows_of(latex):
    """The cells of each line of each tabular."""
    tabulars = re.findall(r"\\toprule\n(.*?)\\bottomrule", latex, re.DOTALL)
    return [
        [[cell.strip() for cell in line[:-2].split("&")] for line in lines if "&" in line]
        for lines in map(str.splitlines, tabulars)
    ]


def test_fits_are_set_as_estimates_and_criteria(paper, replicated):
    folder = paper(FITS)
    tables = replicated(folder) / "tables"
    latex = (tables / "table_2.tex").read_text()
    estimates, criteria = rows_of(latex)
    assert re.findall(r"thetable\}\{(\w+)", latex) == ["2a", "2b"]
    assert "fits of the models to the guinea pig data" in latex
    labels = [row[0] for row in estimates[1::2]]
    assert labels == ["W (a, b)", r"MW (a, b, $\lambda$)", "Gamma (shape, scale)"]
    # MW tends to W, and so has its estimates and its errors.
    assert estimates[3][1:] == [*estimates[1][1:3], r"$\to$ 0"]
    assert estimates[4] == estimates[2]
    assert "limiting model" in latex
    sample = la.read(folder / "pigs.csv")
    fit = la.fit(sample, "gamma")
    assert estimates[6][1] == f"({fit.standard_errors['shape']:.3f})"
    gamma = dict(zip(criteria[0], criteria[3], strict=True))
    assert list(gamma)[6:8] == ["K-S", "p-value"]
    times = sample.lower.repeat(sample.count.astype(int))
    test = stats.kstest(times, fit.distribution.cdf, method="exact")
    assert (gamma["AIC"], gamma["p-value"]) == (f"{fit.aic:.2f}", f"{test.pvalue:.4f}")
    stored = pd.read_csv(tables / "table_2.csv", index_col=0)
    assert stored.MW.se_b == pytest.approx(stored.W.se_b, rel=1e-4)
    assert "SE(b)" in (tables / "table_3.tex").read_text()  # a layout that is given is kept

"""What an author gets from a study: tables and figures that can go into a paper."""

import re
import subprocess

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy import stats

import lifeaudit as la
from lifeaudit.exhibits.document import document_of
from lifeaudit.exhibits.profiling import profiles_of
from lifeaudit.exhibits.schema import read_study
from lifeaudit.render.style import looks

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


SIMULATED = """
data: {pigs: pigs.csv}
models: {E: F = 1 - exp(-λ*x), W: weibull}
exhibits:
  table_1: {kind: simulation, model: W, at: {shape: 2, scale: 1}, n: [10, 30], replications: 30,
            methods: [mle, ls, mps], show: [mae, mse]}
  ranks: {kind: ranks, show: [mae, mse]}
  plots: {kind: simulation-plots, show: [mse]}
  profiles: {kind: profiles, model: E}
  diagnostics: {kind: fit-plots, show: [cdf, pp]}
"""


@pytest.fixture
def figures(monkeypatch):
    """The figures that a run draws, by their keys. None is saved."""
    drawn = {}

    def keep(figure, paths):
        for path in paths:
            drawn[path.stem] = figure
            path.touch()

    monkeypatch.setattr("lifeaudit.pipeline.steps.plot.save", keep)
    return drawn


def test_ranks_and_plots_follow_from_the_simulation_and_the_fit(paper, replicated, figures):
    folder = paper(SIMULATED)
    tables = replicated(folder) / "tables"
    simulated = pd.read_csv(tables / "table_1.csv").set_index(["n", "method"])
    measures = simulated[["mae_shape", "mae_scale", "mse_shape", "mse_scale"]]
    partial = measures.groupby("n").rank().sum(axis=1).groupby("n").rank().unstack()
    ranks = pd.read_csv(tables / "ranks.csv", index_col=0)[partial.columns]
    assert ranks.values.tolist() == [
        *partial.values.tolist(),
        partial.sum().tolist(),
        partial.sum().rank().tolist(),
    ]
    of_scale = {line.get_label(): line.get_xydata() for line in figures["plots"].axes[1].lines}
    assert of_scale["LS"][:, 0].tolist() == [10, 30]
    assert of_scale["LS"][:, 1] == pytest.approx(simulated.mse_scale[:, "ls"].values)

    sample = la.read(folder / "pigs.csv")
    profile, cutoff, _ = figures["profiles"].axes[0].lines
    rate, loglik = profile.get_xydata().T
    assert loglik == pytest.approx(sample.n * np.log(rate) - rate * (sample.lower @ sample.count))
    assert cutoff.get_ydata()[0] == pytest.approx(loglik.max() - stats.chi2.ppf(0.95, 1) / 2)
    assert max(loglik[0], loglik[-1]) < cutoff.get_ydata()[0]

    cdf, _ = panels = figures["diagnostics"].axes
    assert max(cdf.lines, key=lambda line: line.get_zorder()).get_label() == "E"
    markers = {line.get_marker() for axes in panels for line in axes.lines}
    in_legend = {line.get_marker() for line in figures["diagnostics"].legends[0].findobj(Line2D)}
    assert len(markers) == 3
    assert markers <= in_legend


def test_a_parameter_that_is_not_identified_has_no_profile():
    fit = la.fit([1, 2, 3, 5, 8, 9], "F = 1 - exp(-a*b*x^c)")
    assert list(profiles_of(fit, 0.95)) == ["c"]


def test_a_symmetric_distribution_has_a_skewness_of_zero(paper):
    entry = "{kind: properties, model: logistic, at: {location: -1, scale: 2}, show: skewness}"
    table = read_study(paper(f"exhibits: {{t: {entry}}}")).exhibits["t"].table(None)
    assert [cell.value for _, _, cell in table] == [0]


def test_long_formulas_leave_the_panels_of_fit_their_size(cli, monkeypatch, tmp_path):
    drawn = []
    monkeypatch.setattr("lifeaudit.cli.pictures.save", lambda figure, _: drawn.append(figure))
    model = "F = 1 - exp(-(x/characteristic_life)^exponent); exponent > 0; characteristic_life > 0"
    options = ["--covariate", "kv", "--model", model, "--plot", tmp_path / "x.png"]
    assert cli("fit", "data/voltage.csv", *options)[0] == 0
    (figure,) = drawn
    figure.get_layout_engine().execute(figure)
    assert min(axes.get_position().width for axes in figure.axes) > 0.24
    assert model in figure.get_supxlabel()


@pytest.mark.parametrize("count", [7, 12, 30])
def test_no_colour_comes_twice(count):
    assert len({look["color"] for look in looks(count)}) == count


@pytest.mark.parametrize(
    ("exhibits", "said"),
    [
        ("r: {kind: ranks}", "needs `of`"),
        ("s: {kind: simulation}, r: {kind: ranks, of: z}", "the simulations are s"),
        ("s: {kind: simulation}, r: {kind: ranks}", "several `methods`"),
        (
            "s: {kind: simulation, show: mse}, r: {kind: simulation-plots, show: width}",
            "show it too",
        ),
    ],
)
def test_a_simulation_that_does_not_serve_is_refused(cli, paper, tmp_path, exhibits, said):
    folder = paper(f"models: {{W: weibull}}\nexhibits: {{{exhibits}}}")
    code, _, error = cli("replicate", folder, "--out", tmp_path / "out")
    assert (code, said in error) == (2, True), error


def test_the_document_sets_a_very_long_formula_and_a_figure(paper, program):
    life, shape, power = "characteristic_life_in_hours", "exponent_of_the_weibull", "components"
    model = f"F = (1 - exp(-(x/{life})^{shape}))^{power}"
    folder = paper(f"models:\n  A & B_1: {model}\nexhibits: {{f 1.a: {{kind: curves}}}}")
    (folder / "figures").mkdir()
    Figure(figsize=(12, 20)).savefig(folder / "figures/f 1.a.pdf")
    (folder / "exhibits.tex").write_text(document_of(read_study(folder), ["svg", "pdf"]))
    assert r"\longformula{h(x) =" in (folder / "exhibits.tex").read_text()
    command = [program("pdflatex"), "-halt-on-error", "-draftmode", "exhibits.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-800:]
    assert not re.findall(rb"Overfull.*|too large.*", done.stdout)


def test_an_interval_ends_although_its_estimate_is_far_from_the_start():
    times = 2e5 * np.random.default_rng(3).weibull(4, 60)
    fit = la.fit(times, "F = 1 - exp(-λ*x^β)")
    low, _ = fit.profile_interval("λ")
    assert low > 0
    assert 2 * (fit.loglik - fit.profile("λ", low)[0]) == pytest.approx(
        stats.chi2.ppf(0.95, 1), 1e-4
    )

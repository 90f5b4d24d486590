"""Layouts in which a number is easily given another's meaning. Each gets its own, or none."""

import random

import pytest

from lifeaudit.reading.grid import Format
from lifeaudit.tables import vocabulary
from lifeaudit.tables.context import Context
from lifeaudit.tables.labels import labelled
from lifeaudit.tables.layout.groups import Line, owners
from lifeaudit.tables.reader import transcribe
from lifeaudit.tables.sources import grid_of_text

MODELS = {"W": ["α", "β"], "G": ["α", "β"], "Exp": ["λ"], "EW": ["α", "β", "λ"]}
TWO = {"data_sets": {"Data Set I": "a", "Data Set II": "b"}}


def read(kind, table, models=MODELS, **more):
    """Read a table whose rows are parted by " / " and whose cells by semicolons."""
    text = table.replace(" / ", "\n").replace(";", "\t") + "\n"
    if kind == "fits":
        more |= {
            "models": list(models),
            "parameters_of": lambda label: models.get(labelled(label, models)),
        }
    context = Context(kind, ["α", "β", "λ"] if kind == "fits" else ["α", "β"], **more)
    return transcribe(grid_of_text(text, Format(), lambda _: False), context)


def meanings(transcript):
    """Write each number's facts as words, with ? for a number that has no meaning."""

    def words(number):
        at = [f"{name}={value:.3g}" for name, value in sorted(number.at.items())]
        facts = [number.quantity, number.parameter, number.model, number.data, number.method]
        return " ".join(map(str, filter(None, [*facts, number.n, *at, number.level])))

    return ", ".join(words(number) if number.quantity else "?" for number in transcript.numbers)


FITS = {
    "errors before, in columns": (
        "Model;SE;α;SE;β / W;.1;1.4;.9;11.1 / G;-;-;.8;11.2",
        {},
        "se α W, estimate α W, se β W, estimate β W, se β G, estimate β G",
    ),
    "errors before, in rows": (
        "Model;α / ;(.1) / W;1.4 / ;(.2) / G;1.5",
        {},
        "se α W, estimate α W, se α G, estimate α G",
    ),
    "errors before, with models in columns": (
        ";W / SE;.1 / α;1.4 / SE;.9 / β;11.1",
        {},
        "se α W, estimate α W, se β W, estimate β W",
    ),
    "an unknown label that may be an error": (
        "Model;SE boot;α;SE;β / W;.1;1.4;.9;11.1",
        {},
        "?, estimate α W, ?, estimate β W",
    ),
    "errors at both ends": ("Model;SE;α;SE / W;.1;1.4;.9", {}, "?, estimate α W, ?"),
    "an error after an unknown column": (
        "Model;α;β trimmed;SE / W;1.4;11.1;.9",
        {},
        "estimate α W, ?, ?",
    ),
    "labels between estimates and errors": (
        "Model;α;AIC / ;1.4; / W;;88.1 / ;(.1); / ;1.5; / G;;88.2 / ;(.2);",
        {},
        "estimate α W, aic W, se α W, estimate α G, aic G, se α G",
    ),
    "labels centred on unequal groups": (
        "Model;Parameter;MLE / Exp;λ;.1 / ;α;1.4 / EW;β;11.2 / ;λ;.2",
        {},
        "estimate λ Exp mle, estimate α EW mle, estimate β EW mle, estimate λ EW mle",
    ),
    "data sets stacked": (
        "Model;AIC / Data Set I; / W;88.1 / Data Set II; / W;88.2",
        TWO,
        "aic W a, aic W b",
    ),
    "data sets side by side": (
        ";;Data Set I;;;Data Set II; / Model;α;β;AIC;α;β;AIC / W;1.4;11.1;88.1;1.5;11.2;88.2",
        TWO,
        "estimate α W a, estimate β W a, aic W a, estimate α W b, estimate β W b, aic W b",
    ),
    "panels with their own labels": (
        "Data Set I;;Data Set II; / Model;AIC;Model;AIC / W;88.1;G;88.2",
        TWO,
        "aic W a, aic G b",
    ),
    "unknown headings": (
        "Glass; / Model;AIC / W;88.1 / Carbon; / W;88.2",
        {},
        "aic W Glass, aic W Carbon",
    ),
    "panels without headings": (
        "Model;AIC / W;88.1 / Model;AIC / W;88.2",
        {},
        "aic W the rows from 2, aic W the rows from 4",
    ),
    "one label twice": (
        "Model;AIC / W;88.1 / W;88.2 / G;88.3",
        {},
        "aic W (row 2), aic W (row 3), aic G",
    ),
    "methods without a model": (
        "Method;α;LCL;AD;p / MLE;8.7;5.4;.19;.4 / AD;9.1;4.9;.15;.6",
        {"models": {"W": ["α"]}},
        "estimate α W mle, lower α W mle, ad W mle, ad_p W mle, estimate α W anderson-darling, "
        "lower α W anderson-darling, ad W anderson-darling, ad_p W anderson-darling",
    ),
    "methods in columns": (
        "Parameter;MLE;SE;LSE;SE / α;1.4;.1;1.5;.2",
        {"models": {"W": ["α"]}},
        "estimate α W mle, se α W mle, estimate α W ls, se α W ls",
    ),
    "a p-value of several tests": ("Model;KS;A;p-value / W;.1;.3;.4", {}, "ks W, ad W, ?"),
    "a page's head and number": (
        "Model;AIC / W;88.1 / 796 Estimation of lifetime models; / 797; / G;88.2",
        {},
        "aic W, aic G",
    ),
    "a covariate, and a run time": (
        "Model;α;age;AIC;Time / W;1.4;.3;88.1;.05",
        {},
        "estimate α W, estimate age W, aic W, ?",
    ),
    "signs that matter": ("Model;AIC;∆BIC;-α / W;88.1;2.5;1.4", {}, "aic W, ?, ?"),
    "a row of remarks": (
        ";W;G / α;1.4;1.5 / status;ok;ok / AIC;88.1;88.2",
        {},
        "estimate α W, estimate α G, aic W, aic G",
    ),
    "a model with its method": (";W mle;W ls / α;1.4;1.5", {}, "estimate α W mle, estimate α W ls"),
    "a header that has slipped": ("α;β;AIC / W;1.4;88.1", {}, "?, ?"),
    "R's columns": (
        "term;estimate;statistic;97.5 % / α;1.4;11.9;1.6",
        {"models": {"W": ["α"]}},
        "estimate α W, ?, ?",
    ),
}

SIMULATIONS = {
    "methods under a symbol": (";α̂; / Measure;ML;OLS / Bias;.11;.12", {}, "bias α mle, bias α ls"),
    "subscripts": (
        "Measure;α̂_{MLE};α̂_{LSE} / Bias;.11;.12",
        {},
        "bias α mle, bias α ls",
    ),
    "short names": ("n;B(α̂);Std Dev(β̂) / 20;.11;.12", {}, "bias α 20, sd β 20"),
    "measures after their estimates": (
        "n;α̂;Bias;β̂;Bias / 20;1.111;.111;2.111;.131",
        {},
        "mean α 20, bias α 20, mean β 20, bias β 20",
    ),
    "ranks": (
        "n;;α;β / 20;Bias;.071 (3);.072^{1} / ;Rank;2;1 / ;MSE;.081 {2};.082 (2) / Total;;5;3",
        {},
        "bias α 20, bias β 20, mse α 20, mse β 20",
    ),
    "ranks as last digits": (
        "n;MLE;LSE;WLS;MPS / 20;.0311;.0322;.0354;.0343 / 50;.0112;.0101;.0123;.0134",
        {"show": ["bias"]},
        ", ".join("?" * 8),
    ),
    "levels": (
        ";CP(α);;AL(α); / n;0.90;0.95;90%;95% / 20;.89;.94;1.1;1.2",
        {},
        "coverage α 20 0.9, coverage α 20 0.95, width α 20 0.9, width α 20 0.95",
    ),
    "headers over the middle column": (
        ";;n=100;;;n=500; / Par;AE;Bias;MSE;AE;Bias;MSE / α;1.1;.1;.2;1.01;.01;.02",
        {},
        "mean α 100, bias α 100, mse α 100, mean α 500, bias α 500, mse α 500",
    ),
    "centred on unequal groups": (
        "α;n;Bias(α) / ;20;.1 / 1;40;.2 / ;80;.3 / 2;10;.4 / ;20;.5",
        {},
        "bias α 20 α=1, bias α 40 α=1, bias α 80 α=1, bias α 10 α=2, bias α 20 α=2",
    ),
    "centred between two rows": (
        "α;n;Bias(α) / ;20;.1 / 1;; / ;40;.2 / ;20;.3 / 2;; / ;40;.4",
        {},
        "bias α 20 α=1, bias α 40 α=1, bias α 20 α=2, bias α 40 α=2",
    ),
    "true values below each other": (
        "Parameters;n;Bias(β) / α=1;20;.1 / β=3;50;.2",
        {},
        "bias β 20 α=1 β=3, bias β 50 α=1 β=3",
    ),
    "a page number among true values": (
        "α;n;Bias(α) / 1;20;.1 / 12;; / ;80;.2",
        {},
        "bias α 20 α=1, bias α 80 α=1",
    ),
    "fractions and roots": (
        "n;Parameter;True;Mean / 20;α;1/2;.512 / ;β;√2;1.445",
        {},
        "mean α 20 α=0.5 β=1.41, mean β 20 α=0.5 β=1.41",
    ),
    "a sample size under a bias": ("Bias(α);MSE(α);RMSE(α) / 50;.12;.35", {}, "?, mse α, rmse α"),
    "scaled and transformed": (
        "n;Bias(α) ×100;MSE(α)/n;Bias²(α);Total MSE(α);√MSE(α) / 20;.111;.222;.333;.444;.555",
        {},
        "?, ?, ?, ?, rmse α 20",
    ),
    "two names for one number": ("n;Mean (bias) of α / 20;.1", {}, "?"),
    "an unknown setting": ("n;c;Bias(α) / 20;0.2;.111", {}, "?"),
    "an unknown heading over known ones": (
        "n;Bias(α) / 20;.1 / Censored; / α = 1; / 50;.2 / α = 2; / 50;.3",
        {},
        "bias α 20, ?, ?",
    ),
    "translated words": (
        "n;Viés(α̂);EQM de α̂;Tempo (s) / 20;.1;.2;.3",
        {"columns": {"Viés": "bias", "EQM": "mse", "de": "of", "Tempo": "ignore"}},
        "bias α 20, mse α 20",
    ),
    "translated to facts": (
        ";S-I;S-II / Bias(α);.1;.2",
        {"columns": {"S-I": "α = 1.07, β = 5"}},
        "bias α α=1.07 β=5, ?",
    ),
    "a heading translated to nothing": (
        "n;Bias(α) / 20;.1 / Lifetime models; / 50;.2",
        {"columns": {"Lifetime models": "nothing"}},
        "bias α 20, bias α 50",
    ),
}
CASES = {name: ("fits", *case) for name, case in FITS.items()}
CASES |= {name: ("simulation", *case) for name, case in SIMULATIONS.items()}


@pytest.mark.parametrize("name", CASES)
def test_each_number_has_its_own_meaning_or_none(name):
    kind, table, more, expected = CASES[name]
    transcript = read(kind, table, **more)
    assert meanings(transcript) == expected
    assert any("are left" in sentence for sentence in transcript.unread) == ("?" in expected)


def test_the_entry_that_a_sentence_suggests_settles_its_numbers():
    table = "n;Viés(α) / 20;.1"
    assert "{Viés: bias}" in read("simulation", table).unread[0]
    assert meanings(read("simulation", table, columns={"Viés": "bias"})) == "bias α 20"


def test_a_new_kind_needs_only_its_words(monkeypatch):
    summary = {"facts": ["data"], "example": "mean", "quantities": {"mean": "mean", "max": "max"}}
    monkeypatch.setitem(vocabulary._file()["kinds"], "made up", summary)
    across = read("made up", ";Data Set I;Data Set II / Mean;1.5;2.5 / Max.;3.5;4.5", **TWO)
    assert meanings(across) == "mean a, mean b, max a, max b"
    down = read("made up", "Data;Mean;Max / Data Set I;1.5;3.5 / Data Set II;2.5;4.5", **TWO)
    assert meanings(down) == "mean a, max a, mean b, max b"


def test_a_centred_label_is_never_given_to_another_group():
    rng, settled, total = random.Random(0), 0, 0
    for _ in range(500):
        lean, labelled_lines, lines, truth = rng.choice([0, 1]), [], [], []
        for _ in range(rng.randint(2, 4)):
            sizes = [10, *sorted(rng.sample([20, 30, 50, 100, 200], rng.randint(1, 4)))]
            labelled_lines.append(len(lines) + (len(sizes) - lean) // 2)
            lines += [Line(frozenset([size]), size) for size in sizes]
            truth += labelled_lines[-1:] * len(sizes)
        result = owners(labelled_lines, lines)
        assert all(owner in (None, right) for owner, right in zip(result, truth, strict=True))
        settled, total = settled + len(result) - result.count(None), total + len(result)
    assert settled > 0.95 * total

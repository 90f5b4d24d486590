"""One table of fits of our own making, in the layouts in which papers print such tables."""

import pytest

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.tables.context import Context
from lifeaudit.tables.labels import labelled
from lifeaudit.tables.reader import read_table

MODELS = {"Burr XII": ["shape", "tail", "scale"], "W": ["shape", "scale"]}
CATALOGUE = {"exponential": ["scale"]}
TABLE = {
    "Burr XII": "shape=2.31 se_shape=0.42 tail=1.75 se_tail=0.96 scale=110.4 se_scale=44.8 "
    "neg_loglik=395.21 aic=796.42 ks=0.094 ks_p=0.541",
    "W": "shape=1.403 se_shape=0.118 scale=110.7 se_scale=9.8 "
    "neg_loglik=402.47 aic=808.94 ks=0.238 ks_p=<0.001",
}
LAYOUTS = {
    "errors beside": """\
Model,shape,tail,scale,−ℓ,AIC,K-S (p-value)
Burr XII,2.31 (0.42),1.75 (0.96),110.4 (44.8),395.21,796.42,0.094 (0.541)
W,1.403 (0.118),–,110.7 (9.8),402.47,808.94,0.238 (<0.001)
""",
    "errors below, and a header repeated": """\
Table 3. Estimates and their standard errors
Model,shape,tail,scale,-log L,AIC,KS,p-value
Burr XII,2.31,1.75,110.4,395.21,796.42,0.094,0.541
,(0.42),(0.96),(44.8),,,,
Model,scale,shape,,-log L,AIC,KS,p-value
W,110.7,1.403,,402.47,808.94,0.238,< 0.001
,(9.8),(0.118),(-),,,,
Note: the errors are in brackets
""",
    "errors in columns": """\
Distribution,shape,SE,tail,S.E.,scale,se(scale),Negative log-likelihood,Akaike's criterion,D,p
Burr XII,2.31,0.42,1.75,0.96,110.4,44.8,395.21,796.42,0.094,0.541
W,1.403,0.118,-,-,110.7,9.8,402.47,808.94,0.238,<0.001
""",
    "errors in a named row": """\
Model,shape,tail,scale,-LL,AIC,KS,P-value
Burr XII,2.31,1.75,110.4,395.21,796.42,0.094,0.541
Std. error,0.42,0.96,44.8
W,1.403,,110.7,402.47,808.94,0.238,<0.001
SE,0.118,,9.8
""",
    "errors that a spreadsheet made negative": """\
Model,shape,tail,scale,-LL,AIC,KS,P-value
Burr XII,2.31,1.75,110.4,395.21,796.42,0.094,0.541
,-0.42,-0.96,-44.8
W,1.403,,110.7,402.47,808.94,0.238,<0.001
,-0.118,,-9.8
""",
    "symbols in the label, which is not quoted": """\
Model,MLEs,Standard errors,-l(θ),AIC,K–S,p value
Burr XII(shape, tail, scale),2.31 1.75 110.4,0.42 0.96 44.8,395.21,796.42,0.094,0.541
W(scale, shape),"110.7,1.403","(9.8, 0.118)",402.47,808.94,0.238,<0.001
""",
    "estimates across unnamed columns": """\
Model,Estimates,,,-logLik,AIC,KS,PV
"Burr XII (shape, tail, scale)",2.31,1.75,110.4,395.21,796.42,0.094,0.541
,(0.42),(0.96),(44.8),,,,
"W (shape, scale)",1.403,110.7,,402.47,808.94,0.238,<0.001
,(0.118),(9.8),,,,,
""",
    "symbols above each row": """\
Model,,,,-ln L,AIC,KS,p-value
Burr XII,shape,tail,scale,,,,
,2.31 (0.42),1.75 (0.96),110.4 (44.8),395.21,796.42,0.094,0.541
W,scale,shape,,,,,
,110.7 (9.8),1.403 (0.118),,402.47,808.94,0.238,<0.001
""",
    "equations": """\
Model,Parameter estimates (SE),NLL,AIC,Kolmogorov-Smirnov,p-value
Burr XII,shape = 2.31 (0.42); tail = 1.75 (0.96); scale = 110.4 (44.8),395.21,796.42,0.094,0.541
W,shape=1.403 ± 0.118,402.47,808.94,0.238,<0.001
,scale=110.7 ± 9.8
""",
    "a line for each parameter": """\
Model,Parameter,Estimate,Std. Error,-logL,AIC,KS,p-value
Burr XII,shape,2.31,0.42,395.21,796.42,0.094,0.541
,tail,1.75,0.96,,,,
,scale,110.4,44.8,,,,
W,shape,1.403,0.118,402.47,808.94,0.238,<0.001
W,scale,110.7,9.8,402.47,808.94,0.238,<0.001
""",
    "two tables joined": """\
Model,shape,tail,scale
Burr XII,2.31 (0.42),1.75 (0.96),110.4 (44.8)
W,1.403 (0.118),,110.7 (9.8)

Model,-logL,AIC,KS,p-value
W,402.47,808.94,0.238,<0.001
Burr XII,395.21,796.42,0.094,0.541
""",
    "models in columns": """\
,Burr XII,W
shape,2.31,1.403
,(0.42),(0.118)
tail,1.75 (0.96),—
scale,110.4,110.7
SE,44.8,9.8
-log-likelihood,395.21,402.47
Akaike Information Criterion,796.42,808.94
Kolmogorov-Smirnov statistic,0.094,0.238
p-value,0.541,<0.001
""",
    "models in columns, with errors in theirs": """\
Statistic,Burr XII,,W,
,Estimate,SE,Estimate,SE
shape,2.31,0.42,1.403,0.118
tail,1.75,0.96,,
scale,110.4,44.8,110.7,9.8
-logL,395.21,,402.47,
AIC,796.42,,808.94,
KS,0.094,,0.238,
KS p-value,0.541,,<0.001,
""",
    "decimal commas": """\
Dağılım;shape;tail;scale;−log L;AIC;K-S;p
Burr XII;2,31 (0,42);1,75 (0,96);110,4 (44,8);395,21;796,42;0,094;0,541
W;1,403 (0,118);-;110,7 (9,8);402,47;808,94;0,238;<0,001
""",
    "tabs": "Model\tshape\ttail\tscale\t-l\tAIC\tKS\tp-value\n"
    "Burr XII\t2.31 (0.42)\t1.75 (0.96)\t110.4 (44.8)\t395.21\t796.42*\t0.094\t0.541\n"
    "W\t1.403 (0.118)\t\t110.7 (9.8)\t402.47\t808.94\t0.238\t<0.001\n",
    "Markdown": r"""
| Model | shape | tail | scale | $-\ell$ | AIC | K-S | *p*-value |
|:--|--:|--:|--:|--:|--:|--:|--:|
| **Burr XII** | 2.31<br>(0.42) | 1.75 (0.96) | 110.4 (44.8) | **395.21** | 796.42 | 0.094 | 0.541 |
| W | 1.403 (0.118) | | 110.7 (9.8) | 402.47 | 808.94 | 0.238 | <0.001 |
""",
    "LaTeX": r"""
\begin{table}[ht]\centering \caption{Fits, with 95\% of 1 & 2}
\begin{tabular}{@{}l*{7}{c}@{}}\toprule
\multirow{2}{*}{Model} & \multicolumn{3}{c}{Estimates} & & & \multicolumn{2}{c}{K--S} \\
\cmidrule(lr){2-4}
 & $\widehat{\mathrm{shape}}$ & \textit{tail} & scale & $-\hat\ell$ & AIC & Statistic & $p$-value \\
\midrule % & a comment
Burr~XII \citep{burr} & 2.31 & 1.75 & $110.4$ & \textbf{395.21} & {\bf 796.42} & 0.094 & 0.541 \\
 & (0.42) & \small(0.96) & $\left(44.8\right)$ \\[2pt] \hline
W & \makecell{1.403 \\ (0.118)} & --- & \begin{tabular}[c]{@{}c@{}}110.7\\(9.8)\end{tabular}
  & 402.47 & 808.94 & 0.238 & $<0.001$ \\
\bottomrule\end{tabular}\end{table}
""",
    "aligned text": """\
Model       shape     tail     scale    -log L     AIC      K-S   p-value
-------------------------------------------------------------------------
Burr XII    2.31      1.75     110.4    395.21   796.42    0.094    0.541
           (0.42)    (0.96)    (44.8)
W           1.403              110.7    402.47   808.94    0.238   <0.001
           (0.118)             (9.8)
""",
    "text from a PDF": """\
Table 3: Fits to the 73 lifetimes
Model shape tail scale Negative log likelihood AIC K-S p-value
Burr XII 2.31 1.75 110.4 395.21 796.42 0.094 0.541
(0.42) (0.96) (44.8)
W 1.403 110.7 402.47 808.94 0.238 < 0.001
(0.118) (9.8)
""",
    "text from a PDF, with equations": """\
Model Parameter estimates −ℓ AIC K-S (p-value)
Burr XII shape = 2.31 (0.42), tail = 1.75 (0.96), scale = 110.4 (44.8) 395.21 796.42 0.094 (0.541)
W shape = 1.403 (0.118) 402.47 808.94 0.238 (<0.001)
scale = 110.7 (9.8)
""",
    "a header with the symbols of the first model": """\
Model,shape,tail,scale,-logL,AIC,KS,p-value
"Burr XII(shape, tail, scale)",2.31 (0.42),1.75 (0.96),110.4 (44.8),395.21,796.42,0.094,0.541
"W(shape, scale)",1.403 (0.118),110.7 (9.8),,402.47,808.94,0.238,<0.001
""",
    "a tibble, in a vignette": """\
#> # A tibble: 2 x 3
#>   dist     shape se_shape  tail se_tail  scale se_scale    nll    aic    ks   ks_p
#>   <chr>    <dbl>    <dbl> <dbl>   <dbl>  <dbl>    <dbl>  <dbl>  <dbl> <dbl>  <chr>
#> 1 Burr XII  2.31     0.42  1.75    0.96  110.4     44.8 395.21 796.42 0.094  0.541
#> 2 W        1.403    0.118    NA      NA  110.7      9.8 402.47 808.94 0.238 <0.001
""",
    "R's console": """\
Parameters and criteria
                                Burr XII             W
shape                        2.31 (0.42) 1.403 (0.118)
tail                         1.75 (0.96)            NA
scale                       110.4 (44.8)   110.7 (9.8)
Negative log-likelihood           395.21        402.47
Akaike's Information Criterion    796.42        808.94

Goodness-of-fit statistics
                                Burr XII             W
Kolmogorov-Smirnov statistic       0.094         0.238
p-value                            0.541        <0.001
""",
}


def context(models=MODELS, **more):
    known = CATALOGUE | models
    parameters = list(dict.fromkeys(name for names in models.values() for name in names))
    return Context(
        "fits", parameters, list(models), lambda label: known.get(labelled(label, known)), **more
    )


@pytest.fixture
def read(tmp_path):
    def run(text, models=MODELS, decimal=None, **more):
        (tmp_path / "table.txt").write_text(text, encoding="utf-8")
        return read_table(tmp_path / "table.txt", Format(decimal=decimal), context(models, **more))

    return run


def numbers(transcript):
    """Return each model's numbers by name. An estimate #2 is named from a label such as W(a, b)."""
    rows = {}
    for number in transcript.understood:
        model, _, listed = number.model.partition("(")
        symbol = number.parameter
        if symbol.startswith("#") and listed:
            symbol = listed.strip(")").split(",")[int(symbol[1:]) - 1].strip()
        name = symbol if number.quantity == "estimate" else f"{number.quantity}_{symbol}".strip("_")
        rows.setdefault(model.strip(), {})[name] = number.printed
    return rows


def pairs(text):
    return dict(pair.split("=") for pair in text.split())


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_numbers(read, layout):
    transcript = read(LAYOUTS[layout])
    expected = {row: pairs(text) for row, text in TABLE.items()}
    if layout == "a header with the symbols of the first model":  # the judge goes by the label
        expected["W"] = pairs(TABLE["W"].replace("scale", "tail"))
    assert (numbers(transcript), transcript.unread) == (expected, [])
    for number in transcript.numbers:
        row, cell, start, end = number.position
        shown = transcript.grid.rows[row].cells[cell][start:end]
        assert shown.replace(",", ".").replace(" ", "").lstrip("-") == number.printed


def test_a_workbook(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append([None, "Table 3"])
    book.active.append([None, "Model", "shape", "scale", "AIC"])
    book.active.append([None, "W", 1.403, "110,7\n(9,8)", "808,94"])
    book.save(tmp_path / "table.xlsx")
    assert numbers(read_table(tmp_path / "table.xlsx", None, context())) == {
        "W": {"shape": "1.403", "scale": "110.7", "se_scale": "9.8", "aic": "808.94"}
    }


@pytest.mark.parametrize(
    ("name", "headers"),
    [
        ("loglik", "ℓ|log L|lnL|LL|Log Likelihood|logLik|ℓ̂|ℓ(θ̂)|log(L)|Max. log-likelihood"),
        ("neg_loglik", "−ℓ|-log L|–LogL|neg_loglik|NLL|Negative log-likelihood|-ℓ(·)"),
        ("neg2_loglik", "−2ℓ|-2 log L|-2LL|-2*logLik|Deviance|GD|Global deviance|−2 ln(L)"),
        ("aicc", "AICc|AICC|AIC_c|Corrected AIC"),
        ("caic", "CAIC|Consistent AIC"),
        ("bic", "BIC|SBC|Bayesian Information Criterion|Schwarz criterion"),
        ("hqic", "HQIC|HQC|Hannan–Quinn"),
        ("ks", "K-S|KS|D|Kolmogorov–Smirnov|K-S distance|KS statistic"),
        ("cvm", "W|W²|CvM|Cramér-von Mises statistic"),
        ("ad", "A|A²|AD|A-D|Anderson-Darling"),
        ("cvm_star", "W*|W∗|$W^{*}$|$W^\\ast$"),
        ("ad_star", "A*|$A^*$"),
    ],
)
def test_the_usual_names(read, name, headers):
    for header in headers.split("|"):
        assert numbers(read(f"Model;{header}\nW;1.5\n")) == {"W": {name: "1.5"}}, header


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("−3.5", "-3.5"),
        ("− 3.5", "-3.5"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1\u202f234.5", "1234.5"),
        ("2.10×10⁻³", "2.10e-3"),
        ("$2.10 \\times 10^{-3}$", "2.10e-3"),
        ("2.1E−03", "2.1E-03"),
        (".25", ".25"),
        ("３．５", "3.5"),
        (">0.99", ">0.99"),
        ("3.50**", "3.50"),
    ],
)
def test_ways_to_write_a_number(read, cell, text):
    assert numbers(read(f"Model;AIC\nW;{cell}\n")) == {"W": {"aic": text}}


def test_a_comma_that_may_part_thousands_needs_the_mark(read):
    with pytest.raises(InputError, match="could be a decimal or a number in the thousands"):
        read("Model\tAIC\nW\t1,069\n")
    assert numbers(read("Model\tAIC\nW\t1,069\n", decimal=".")) == {"W": {"aic": "1069"}}


def test_what_is_not_understood_is_named_and_stops_nothing(read):
    transcript = read(
        "Model,Run time,Value,AIC,BIC\nW,0.3,402.47,808.94 (2),8l3.52\nOther,0.1,400.1,804.2,\n",
        columns={"Value": "neg_loglik"},
    )
    assert numbers(transcript) == {
        "W": pairs("neg_loglik=402.47 aic=808.94"),
        "Other": pairs("neg_loglik=400.1 aic=804.2"),
    }
    assert [number.printed for number in transcript.numbers if not number.quantity] == [
        "0.3",
        "0.1",
    ]
    assert "{Run time: ignore}" in transcript.unread[0]
    assert "8l3" in transcript.unread[1]


def test_a_pasted_line_with_a_gap_is_not_guessed_at(read):
    table = read("Model shape tail scale AIC BIC\nBurr XII 2.31 1.75 110.4 796.42\nW 1.4 110 8 9\n")
    assert list(numbers(table)) == ["W"]
    assert "put a dash in each gap" in table.unread[0]


def test_rows_keep_their_methods_and_data_sets(read):
    lines = read("Model,Method,shape\nW,MLE,1.4\n,LS,1.5\n").numbers
    assert [(line.model, line.method) for line in lines] == [("W", "mle"), ("W", "ls")]
    lines = read("Data set,Model,AIC\nI,W,808.9\n,Burr XII,796.4\nII,W,214.4\n").numbers
    assert [(line.model, line.data) for line in lines] == [
        ("W", "I"),
        ("Burr XII", "I"),
        ("W", "II"),
    ]


def test_a_line_of_units_and_rows_without_labels(read):
    assert numbers(read("Model,scale,AIC\n,(days),(-)\nW,110.7,808.9\n")) == {
        "W": {"scale": "110.7", "aic": "808.9"}
    }
    assert list(numbers(read("AIC,BIC\n808.9,813.5\n796.4,803.3\n"))) == ["Row 2", "Row 3"]


def test_a_papers_own_symbols(read):
    models = {"New": ["λ", "k", "A", "p"], "Old": ["β1", "a"]}
    table = read(
        "Model;$\\hat{\\lambda}$;k̂;A;p;log(beta_1);a;W;A*\n"
        "New;0.5;2;3.1;4.1;-;-;0.03;0.21\n"
        "Old(β₁, a);-;-;-;-;-1.2 (0.3);âmle = 1.4;0.05;0.33\n",
        models,
    )
    assert list(numbers(table)["New"]) == ["λ", "k", "A", "p", "cvm", "ad_star"]
    assert numbers(table)["Old"] == pairs(
        "log(beta_1)=-1.2 se_log(beta_1)=0.3 a=1.4 cvm=0.05 ad_star=0.33"
    )


ONLY_W = {"W": MODELS["W"]}
W = {"shape": "1.403", "se_shape": "0.118", "scale": "110.7", "se_scale": "9.8"}


@pytest.mark.parametrize(
    "text",
    [
        "Model shape SE scale SE\nW 1.403 0.118 110.7 9.8\n",
        "Model shape scale SE shape SE scale\nW 1.403 110.7 0.118 9.8\n",
        "Parameter,Estimate,SE\nshape,1.403,0.118\nscale,110.7,9.8\n",
        "Model,Parameter,est,L95%,U95%,se\nW,shape,1.403,1.2,1.7,0.118\n,scale,110.7,93,132,9.8\n",
        "Parameter,MLE,SE,LL,UL\nshape,1.403,0.118,1.2,1.7\nscale,110.7,9.8,93,132\n",
        "Parameter,Estimate,SE,DF,t Value\nshape,1.403,0.118,72,11.9\nscale,110.7,9.8,72,11.3\n",
        "Model,Parameter,MLE,Wald,SE\nW,shape,1.403,141.4,0.118\n,scale,110.7,127.6,9.8\n",
        """\
      Estimate Std. Error Lower 95% Upper 95% z value Pr(>|z|)
shape    1.403      0.118     1.172     1.634   11.89   <2e-16 ***
scale    110.7        9.8      91.5     129.9   11.30   <2e-16 ***
""",
    ],
)
def test_errors_go_with_their_estimates_whatever_stands_between(read, text):
    (row,) = numbers(read(text, ONLY_W)).values()
    assert {
        name: text for name, text in row.items() if not name.startswith(("lower", "upper"))
    } == W


@pytest.mark.parametrize("names", ["boot_1,boot_2", "boot_1,"])
def test_numbers_under_an_unknown_header_are_not_read_under_the_last_one(read, names):
    table = read(f",AIC,BIC\nW,808.9,813.5\n,{names}\nW,0.42,\n")
    assert numbers(table) == {"W": {"aic": "808.9", "bic": "813.5"}}


def test_a_remark_or_an_infinite_error_is_no_header(read):
    table = read("Model,shape,AIC\nW,1.4,808.9\n,(Inf),stalled\nBurr XII,2.3,796.4\n")
    assert numbers(table)["Burr XII"] == {"shape": "2.3", "aic": "796.4"}


@pytest.mark.parametrize("header", ["Chisq,df,Pr(>Chisq)", "χ²,df,p", "LR stat,df,p-value"])
def test_a_tests_degrees_of_freedom_are_not_the_models(read, header):
    table = read(f"Model,logLik,{header}\nW,-402.47,14.5,1,0.0001\n")
    assert numbers(table) == {"W": {"loglik": "-402.47"}}
    assert len(table.numbers) == 4


def test_a_subscript_after_a_space(read):
    models = {"M": ["α1", "β", "α2"]}
    table = read(
        "Model  Beta  Alpha 1  Alpha 2    AIC\nM       1.4    110.7    310.2  808.9\n", models
    )
    assert numbers(table)["M"] == {
        "Beta": "1.4",
        "Alpha 1": "110.7",
        "Alpha 2": "310.2",
        "aic": "808.9",
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Model − log L AIC\nW 402.47 808.94\n", "neg_loglik=402.47 aic=808.94"),
        ("Model AIC - 2 log L\nW 808.94 804.94\n", "aic=808.94 neg2_loglik=804.94"),
        ("Model logL AIC\nW − 402.47 808.94\n", "loglik=-402.47 aic=808.94"),
        ("Model tail logL AIC\nW − 402.47 808.94\n", "loglik=402.47 aic=808.94"),
        ("Model W ∗ K − S p − value\nW 0.31 0.238 0.001\n", "cvm_star=0.31 ks=0.238 ks_p=0.001"),
        ("Model,AIC,KS\nW [12],808.9,0.238\n", "aic=808.9 ks=0.238"),
        ("Model,KS\nW,0.238 (1)\nBurr XII,0.294 (2)\n", "ks=0.238"),
        ("Model & shape \\\\ W & $\\underset{(0.1)}{1.4}$ \\\\", "shape=1.4 se_shape=0.1"),
    ],
)
def test_spaced_signs_citations_and_ranks(read, text, expected):
    assert next(iter(numbers(read(text)).values())) == pairs(expected)


def test_a_dash_that_may_be_a_sign_is_not_guessed_at(read):
    table = read("Model MLEs logL AIC\nW 1.4 110 − 402.47 808.94\nBurr XII 2 1 110 -395.2 796.4\n")
    assert list(numbers(table)) == ["Burr XII"]
    assert "Numbers in row 2 are left" in table.unread[0]


def test_a_label_on_the_last_line_of_its_rows(read):
    table = read(
        r"""Model & Parameter & MLE & AIC \\
        & shape & 2.31 & \\ & tail & 1.75 & \\
        \multirow{-3}{*}{Burr XII} & scale & 110.4 & 796.42 \\
        & shape & 1.403 & \\ \multirow{-2}{*}{W} & scale & 110.7 & 808.94 \\"""
    )
    assert numbers(table) == {
        "Burr XII": {"shape": "2.31", "tail": "1.75", "scale": "110.4", "aic": "796.42"},
        "W": {"shape": "1.403", "scale": "110.7", "aic": "808.94"},
    }


def test_k_and_p_as_statistics_although_a_model_has_such_parameters(read):
    models = {"A1": ["p", "k"], "B1": ["p"]}
    table = read("Model,p,k,KS,p\nA1,0.01,2,0.24,0.001\nB1,0.02,1,0.31,0.002\n", models)
    assert numbers(table)["A1"] == {"p": "0.01", "n_parameters": "2", "ks": "0.24", "ks_p": "0.001"}


@pytest.mark.parametrize(
    "text",
    [
        "Model Estimates AIC\nW(shape, scale) 1.403 110.7 808.94\nexponential 99.8 – 808.90\n",
        "shape scale AIC\nW 1.403 110.7 808.94\nexponential - 99.8 808.90\n12\n",
        "Model,k,shape,scale\nW,2,1.403,110.7\nexponential,1,,99.8\n"
        "Model,k,AIC\nW,2,808.94\nexponential,1,808.90\n",
        "Model,shape,scale,AIC\nW,1.403,110.7,808.94\n,Smaller,rivals,\nexponential,,99.8,808.90\n",
    ],
)
def test_gaps_page_numbers_shared_columns_and_subheadings_change_nothing(read, text):
    table = read(text)
    rows = numbers(table)
    for row in rows.values():
        row.pop("n_parameters", None)
        if "#1" in row:
            row["scale"] = row.pop("#1")
    assert {number.data for number in table.numbers} == {""}
    assert rows == {
        "W": {"shape": "1.403", "scale": "110.7", "aic": "808.94"},
        "exponential": {"scale": "99.8", "aic": "808.90"},
    }


def test_criteria_below_the_parameters(read):
    table = read("Parameter,Estimate,SE\nshape,1.403,0.118\nscale,110.7,9.8\nAIC,808.94,\n", ONLY_W)
    assert numbers(table) == {"W": W | {"aic": "808.94"}}


def test_unknown_labels_under_an_empty_corner_are_no_parameters(read):
    transcript = read(",MLEs,AIC\nKwW,1.4,808.9\nEE,2.1,796.4\n", ONLY_W)
    assert numbers(transcript) == {
        "KwW": pairs("#1=1.4 aic=808.9"),
        "EE": pairs("#1=2.1 aic=796.4"),
    }

"""One table of properties and one of a simulation, each in the layouts that papers use."""

import pytest

from lifeaudit.tables.context import Context
from lifeaudit.tables.reader import read_table


@pytest.fixture
def read(tmp_path):
    def run(kind, table, **more):
        (tmp_path / "table.csv").write_text(table, encoding="utf-8")
        return read_table(tmp_path / "table.csv", None, Context(kind, ["α", "β"], **more))

    return run


# At α = 1 and 2, with β = 3: the means are 1.1 and 2.1, and the variances 1.2 and 2.2.
PROPERTIES = {
    "plain": "α,β,Mean,Variance\n1,3,1.1,1.2\n2,3,2.1,2.2",
    "labels last": "Variance,Mean,β,α\n1.2,1.1,3,1\n2.2,2.1,3,2",
    "capitals": "ALPHA,BETA,MEAN,VARIANCE\n1,3,1.1,1.2\n2,3,2.1,2.2",
    "blank repeats": "beta,alpha,E(X),Var(X)\n3,1,1.1,1.2\n,2,2.1,2.2",
    "in labels": 'Parameters,μ,σ²\n"α = 1, β = 3",1.1,1.2\n"α = 2, β = 3",2.1,2.2',
    "tuples": '"(β, α)",Mean,Var.\n"(3, 1)",1.1,1.2\n"(3, 2)",2.1,2.2',
    "tuples across": '"(α, β)","(1, 3)","(2, 3)"\nMean,1.1,2.1\nVariance,1.2,2.2',
    "transposed": "α,1,2\nβ,3,3\nMean,1.1,2.1\nVariance,1.2,2.2",
    "named columns": "Measure,α=1; β=3,α=2; β=3\nMean,1.1,2.1\nVariance,1.2,2.2",
    "spanning": ",α = 1,,α = 2,\nβ,Mean,Variance,Mean,Variance\n3,1.1,1.2,2.1,2.2",
    "spanning name": ",,α,\nβ,Measure,1,2\n3,Mean,1.1,2.1\n,Variance,1.2,2.2",
    "sections": "Table 1. Moments,,\nα,Mean,Variance\nβ = 3,,\n1,1.1,1.2\n2,2.1,2.2",
    "repeated header": "α,β,Mean\n1,3,1.1\n2,3,2.1\nα,β,Variance\n1,3,1.2\n2,3,2.2",
    "pasted": "α β Mean Variance\n1 3 1.1 1.2\n2 3 2.1 2.2",
    "pasted without repeats": "β α Mean Variance\n3 1 1.1 1.2\n2 2.1 2.2",
    "commas": "α;β;Mean;Variance\n1;3;1,1;1,2\n2;3;2,1;2,2",
    "latex": r"\begin{tabular}{cccc} $\alpha$ & $\beta$ & $E(X)$ & Variance \\ \hline"
    r"1 & \multirow{2}{*}{3} & 1.1 & 1.2 \\ 2 & & 2.1 & 2.2 \\ \end{tabular}",
}


@pytest.mark.parametrize("layout", PROPERTIES)
def test_properties(read, layout):
    transcript = read("properties", PROPERTIES[layout])
    assert transcript.unread == []
    assert {number.printed: (number.at, number.quantity) for number in transcript.numbers} == {
        f"{alpha}.{digit}": ({"α": alpha, "β": 3}, name)
        for alpha in (1, 2)
        for digit, name in ((1, "mean"), (2, "variance"))
    }


@pytest.mark.parametrize(
    ("table", "more", "quantities"),
    [
        ("α\\β,3,4\n1,1.1,1.2", {"show": ["skewness"]}, ["skewness"] * 2),
        ("u,α=1,α=2\n0.1,1.1,1.2", {}, ["quantile(0.1)"] * 2),
        ("r,α=1,α=2\n3,1.1,1.2", {}, ["moment(3)"] * 2),
        ("α,x,f(x),F(x)\n1,2,0.11,0.12", {}, ["pdf(2)", "cdf(2)"]),
        ("α,Q1,Q(0.9),95%\n1,1,2,3", {}, [f"quantile({p})" for p in (0.25, 0.9, 0.95)]),
        ("α,μ'1,μ′₂,E(X^3)\n1,1,2,3", {}, [f"moment({r})" for r in (1, 2, 3)]),
        ("α,β,Quartiles,\n,,Q1,Q3\n1,3,1.1,1.2", {}, ["quantile(0.25)", "quantile(0.75)"]),
        ("α,β,Quantiles,\n,,0.1,0.9\n1,3,1.1,1.2", {}, ["quantile(0.1)", "quantile(0.9)"]),
        ("α,β,Quantiles,\n,,Q1,Q3\n1,3,1.1,1.2", {}, ["quantile(0.25)", "quantile(0.75)"]),
        (
            "α,β,Moments,,\n,,Mean,μ'2,Variance\n1,3,1.1,1.2,1.3",
            {},
            ["mean", "moment(2)", "variance"],
        ),
        (
            "α,Who,β,Mean,Time\n1,me,3,1.1,7",
            {"columns": {"Who": "ignore", "Time": "ignore"}},
            ["mean"],
        ),
        ("α,β,Média\n1,3,1.1", {"columns": {"Média": "mean"}}, ["mean"]),
    ],
)
def test_the_names_of_properties(read, table, more, quantities):
    assert [number.quantity for number in read("properties", table, **more).numbers] == quantities


# The digits of each number are its n, its parameter (1 for α) and its measure (1 for the bias).
SIMULATIONS = {
    "wide": "α,β,n,Bias(α),MSE(α),Bias(β),MSE(β)\n1,3,20,.2011,.2012,.2021,.2022\n"
    ",,50,.5011,.5012,.5021,.5022",
    "by parameter": "α=1; β=3,,,,\nn,α̂,,β̂,\n,Bias,MSE,Bias,MSE\n20,.2011,.2012,.2021,.2022\n"
    "50,.5011,.5012,.5021,.5022",
    "by measure": ",,,Biases,,MSEs,\nα,β,n,α,β,α,β\n1,3,20,.2011,.2021,.2012,.2022\n"
    "1,3,50,.5011,.5021,.5012,.5022",
    "truth in headers": ",α = 1,,β = 3,\nn,Bias,MSE,Bias,MSE\n20,.2011,.2012,.2021,.2022\n"
    "50,.5011,.5012,.5021,.5022",
    "long": "n,Parameter,True value,Bias,MSE\n20,α,1,.2011,.2012\n,β,3,.2021,.2022\n"
    "50,α,1,.5011,.5012\n,β,3,.5021,.5022",
    "truth in labels": "Parameter,Sample size,Bias,MSE\nα = 1,20,.2011,.2012\n,50,.5011,.5012\n"
    "β = 3,20,.2021,.2022\n,50,.5021,.5022",
    "n across": "Parameter,Measure,n = 20,n = 50\nα=1,Bias,.2011,.5011\n,MSE,.2012,.5012\n"
    "β=3,Bias,.2021,.5021\n,MSE,.2022,.5022",
    "n spanning": ",,n,\nParameter,Measure,20,50\nα=1,Bias,.2011,.5011\n,MSE,.2012,.5012\n"
    "β=3,Bias,.2021,.5021\n,MSE,.2022,.5022",
    "measures down": '"(α, β)",n,,α,β\n"(1, 3)",20,Bias,.2011,.2021\n,,MSE,.2012,.2022\n'
    ",50,Bias,.5011,.5021\n,,MSE,.5012,.5022",
    "brackets": "α,β,n,Bias (MSE) of α,Bias (MSE) of β\n1,3,20,.2011 (.2012),.2021 (.2022)\n"
    "1,3,50,.5011 (.5012),.5021 (.5022)",
    "brackets below": "α,β,n,Bias (MSE) of α,Bias (MSE) of β\n1,3,20,.2011,.2021\n"
    ",,,(.2012),(.2022)\n1,3,50,.5011,.5021\n,,,(.5012),(.5022)",
    "sections": 'n,bias_alpha,mse_alpha,bias_beta,mse_beta\n"Set I: (α, β) = (1, 3)",,,,\n'
    "20,.2011,.2012,.2021,.2022\n50,.5011,.5012,.5021,.5022",
    "pasted": "α=1 β=3\nn Bias MSE Bias MSE\n20 .2011 .2012 .2021 .2022\n"
    "50 .5011 .5012 .5021 .5022",
    "pasted, long": "α β Sample size Parameter Bias MSE\n1 3 20 α .2011 .2012\nβ .2021 .2022\n"
    "50 α .5011 .5012\nβ .5021 .5022",
    "laid out": "α = 1, β = 3\n        α̂             β̂\nn    Bias   MSE    Bias   MSE\n"
    "20   .2011  .2012  .2021  .2022\n50   .5011  .5012  .5021  .5022",
    "laid out, by measure": "True values    n    Bias           MSE\n"
    "α    β              α̂      β̂       α̂      β̂\n1    3         20   .2011  .2021   .2012  .2022\n"
    "               50   .5011  .5021   .5012  .5022",
    "markdown": "| α | β | n | Bias(α) | MSE(α) | Bias(β) | MSE(β) |\n|---|---|---|\n"
    "| 1 | 3 | 20 | .2011 | .2012 | .2021 | .2022 |\n| | | 50 | .5011 | .5012 | .5021 | .5022 |",
    "latex": r"\begin{tabular}{ccccccc} & & & \multicolumn{2}{c}{$\hat\alpha$} &"
    r"\multicolumn{2}{c}{$\hat{\beta}$} \\ $\alpha$ & $\beta$ & $n$ & Bias & MSE & Bias & MSE \\"
    r"1 & 3 & 20 & .2011 & .2012 & .2021 & .2022 \\ & & 50 & .5011 & .5012 & .5021 & .5022"
    r"\end{tabular}",
}


@pytest.mark.parametrize("layout", SIMULATIONS)
def test_simulations(read, layout):
    transcript = read("simulation", SIMULATIONS[layout])
    assert transcript.unread == []
    assert {
        number.printed: (number.at, number.n, number.parameter, number.quantity)
        for number in transcript.numbers
    } == {
        f".{n}{first}{second}": ({"α": 1, "β": 3}, n, name, measure)
        for n in (20, 50)
        for first, name in enumerate("αβ", start=1)
        for second, measure in enumerate(("bias", "mse"), start=1)
    }


@pytest.mark.parametrize(
    "table",
    [
        "n,Method,MSE(α)\n20,MLE,.1\n,WLS,.2\n,CvM,.3",
        "n,Parameter,MLE,WLSE,CVME\n20,α,.1,.2,.3",
        ",Maximum likelihood,Weighted least squares,Cramér-von Mises\nn,α,α,α\n20,.1,.2,.3",
    ],
)
def test_methods(read, table):
    numbers = read("simulation", table, show=["mse"]).numbers
    assert [(number.method, number.parameter, number.quantity) for number in numbers] == [
        (method, "α", "mse") for method in ("mle", "wls", "cramer-von-mises")
    ]


def test_sets_side_by_side_and_estimates_under_their_symbols(read):
    table = ",,Set I,,Set II,\nn,Par,True,Mean,True,Mean\n20,α,1,1.1,2,2.1\n,β,3,3.1,4,4.1"
    first, second = {"α": 1, "β": 3}, {"α": 2, "β": 4}
    points = {number.printed: number.at for number in read("simulation", table).understood}
    assert points == {"1.1": first, "3.1": first, "2.1": second, "4.1": second}
    numbers = read("simulation", "n,α,β,MSE(α)\n20,1.0712,3.0127,.05\n50,1.0231,3.0044,.02").numbers
    assert [(number.quantity, number.parameter) for number in numbers[:2]] == [
        ("mean", "α"),
        ("mean", "β"),
    ]


@pytest.mark.parametrize(
    ("table", "kept", "said"),
    [
        ("n,,MSE(α)\n20,MLE,.1\n,Lindley,.2", [".1"], "'Lindley' is not understood"),
        ("n,MSE(α),Time\n20,.1,3", [".1"], "'Time' is not understood"),
        ("n,MSE(α)\n20,.1\nUnder censoring,\n20,.2", [".1"], "'Under censoring'"),
        ("n,MSE(α)\n20,.1\n50,.2\n50,.3", [".1"], "tells some numbers apart"),
        ("n,Bias(α),MSE(α)\n20,#DIV/0!,.1\n50,.2,.3", [".1", ".2", ".3"], "is not a number"),
        ("n,Bias(α)\n20,.1 (.2)", [".1"], "the numbers in brackets"),
    ],
)
def test_what_is_not_understood_is_named_and_not_judged(read, table, kept, said):
    transcript = read("simulation", table)
    assert [number.printed for number in transcript.understood] == kept
    assert said in " ".join(transcript.unread)

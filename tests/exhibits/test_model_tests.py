"""The kind `tests`, on tables that are computed with SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifeaudit as la
from lifeaudit.distributions.registry import find_family
from lifeaudit.estimation.nesting import nesting
from lifeaudit.estimation.two_models import likelihood_terms
from lifeaudit.tables.language.hypotheses import hypotheses_in

TIMES = np.round(np.random.default_rng(8).weibull(1.25, 50) * 2 + 0.01, 4)


def terms(law, **held):
    return law.logpdf(TIMES, *law.fit(TIMES, floc=0, **held))


WEIBULL, GAMMA, LOGNORMAL = terms(stats.weibull_min), terms(stats.gamma), terms(stats.lognorm)
EXPONENTIAL = terms(stats.expon)
OF_WEIBULL, OF_GAMMA = 2 * (WEIBULL - EXPONENTIAL).sum(), 2 * (GAMMA - EXPONENTIAL).sum()


def vuong(first, second, penalty=0.0, ddof=0):
    ratios = first - second
    return (ratios.sum() - penalty) / ratios.std(ddof=ddof) / np.sqrt(len(ratios))


def result(statistic, df=1, share=1.0):
    return f"{statistic:.3f},{share * stats.chi2.sf(statistic, df):.4f}"


@pytest.fixture
def folder(paper):
    def write(*lines, more="printed: t.csv", times=TIMES):
        models = "models: {W: 'S = exp(-(λ*x)^c)', E: exponential}"
        study = f"data: {{d: d.csv}}\n{models}\nexhibits:\n  t: {{kind: tests, {more}}}"
        path = paper(study, "\n".join(lines))
        pd.DataFrame({"time": times}).to_csv(path / "d.csv", index=False)
        return path

    return write


def outcomes(check):
    return [(one["verdict"], one["cause"], one["size"]) for one in check.to_dict()["cells"]]


RIGHT = ("reproduced", "", "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A vs. B", (["A", "B"], {})),
        ("H₀: a = b = 1 vs H₁: H₀ is false", ([], {"a": 1, "b": 1})),
        ("H_{0}: (a, β) = (1, 0,5)", None),
        ("H0: a = 1/2 and β → ∞, H1: otherwise", ([], {"a": 0.5, "β": np.inf})),
        ("A versus B (a = -1)", (["A", "B"], {"a": -1})),
        ("H0: B against H1: A", (["B", "A"], {})),
        ("H0: a = 1 vs H1: a > 1", None),
        ("H0: a = b", None),
        ("A vs B (with cure)", None),
    ],
)
def test_a_label_is_understood_wholly_or_not_at_all(text, expected):
    assert hypotheses_in(text, {"A", "B"}.__contains__) == expected


@pytest.mark.parametrize(
    ("larger", "smaller", "member", "on_boundary"),
    [
        ("weibull", "rayleigh", {"scale": 3000.0}, False),
        ("burr12", "loglogistic", {"shape": 2.0, "scale": 0.1}, False),
        ("burr12", "weibull", {"shape": 2.0, "scale": 5.0}, True),
        ("lognormal", "exponential", {"scale": 2.0}, None),
        ("generalized-exponential3", "weibull", {"shape": 1.0, "scale": 2.0}, None),
    ],
)
def test_nesting_is_found_where_theory_has_it(larger, smaller, member, on_boundary):
    nested = nesting(find_family(larger), {}, find_family(smaller), member)
    assert (nested and nested.on_boundary) is on_boundary


def test_each_units_likelihood_allows_for_censoring_and_late_entry():
    sample = la.Sample([2, 5], [1, 0], count=[3, 1], entry=[1, 0])
    units = likelihood_terms(sample, find_family("exponential"), {"scale": 2.0})
    assert list(units.values) == pytest.approx([np.log(0.5) - (2 - 1) / 2, -5 / 2])
    assert list(units.units) == [3, 1]


@pytest.mark.parametrize(
    "lines",
    [
        ["Model,Hypotheses,Statistic w,p-value", "W vs E,H0: c = 1 vs H1: H0 is false,{}"],
        ["Hypothesis,Λ,p", "c = 1,{}"],
        ["H0,H1,χ²,p-value", "E,W,{}"],
        ["Comparison,Statistic,p-value", "Exponential vs Weibull,{}"],
    ],
)
def test_a_right_test_in_several_layouts(folder, lines):
    check = la.check(folder(lines[0], lines[1].format(result(OF_WEIBULL))))
    assert (outcomes(check), check.findings) == ([RIGHT] * 2, [])


def test_a_p_value_follows_its_wrong_statistic_or_has_its_own_fault(folder):
    rows = f"W vs E,{result(OF_WEIBULL * 1.37)},1", f"gamma vs E,{result(OF_GAMMA, df=2)},2"
    check = la.check(folder("Models,LR,p-value,df", *rows))
    assert outcomes(check) == [
        ("unexplained", "", "material"),
        ("explained", "from_printed_statistic", "material"),
        RIGHT,
        RIGHT,
        ("explained", "degrees_of_freedom", "material"),
        ("unexplained", "", "material"),
    ]


def test_a_changed_decision_is_said(folder):
    ours = stats.chi2.sf(OF_WEIBULL, 1)
    check = la.check(folder("Models,LR,p", f"W vs E,{result(2 if ours < 0.05 else 9)}"))
    assert f"we get p = {ours:.3g}" in check.findings[0].text


def test_a_column_without_its_factor_of_two_is_one_finding(folder):
    rows = f"W vs E,{OF_WEIBULL / 2:.3f}", f"gamma vs E,{OF_GAMMA / 2:.3f}"
    check = la.check(folder("Models,LR", *rows))
    assert outcomes(check) == [("explained", "factor_of_two", "material")] * 2
    assert len(check.findings) == 1


def test_the_mixture_is_right_only_on_a_boundary(folder):
    law = stats.gompertz
    of_gompertz = 2 * (law.logpdf(TIMES, *law.fit(TIMES, 1, floc=0, scale=3)) - EXPONENTIAL).sum()
    rows = (
        f"gompertz vs E,{result(of_gompertz, share=0.5)}",
        f"W vs E,{result(OF_WEIBULL, share=0.5)}",
    )
    check = la.check(folder("Models,LR,p-value", *rows))
    assert [verdict == RIGHT for verdict in outcomes(check)] == [True, True, True, False]


def test_nesting_is_never_assumed(folder):
    statistic = 2 * (LOGNORMAL - EXPONENTIAL).sum()
    check = la.check(folder("Models,LR,p-value", f"lognormal vs E,{statistic:.3f},0.04"))
    assert outcomes(check) == [RIGHT, ("unverifiable", "not_nested", "")]
    assert [finding.size for finding in check.findings] == ["remark"]


def test_a_restriction_that_is_not_the_named_model_is_not_judged(folder):
    rows = f"W vs E,c = 2,{result(OF_WEIBULL)}", f"gamma vs E,shape = 1,{result(OF_GAMMA)}"
    check = la.check(folder("Models,H0,LR,p-value", *rows))
    assert check.counts == {"reproduced": 2, "unverifiable": 2}
    assert "not clear which was tested" in check.unchecked[0]


@pytest.mark.parametrize(("sign", "penalty", "sides"), [(1, 0, 2), (-1, np.log(50) / 2, 1)])
def test_vuongs_test_under_its_conventions(folder, sign, penalty, sides):
    values = {
        "W": vuong(LOGNORMAL, WEIBULL, ddof=1),
        "E": vuong(LOGNORMAL, EXPONENTIAL, penalty, 1),
    }
    rows = [
        f"lognormal vs {name},{sign * z:.4f} ({sides * stats.norm.sf(abs(z)):.4f})"
        for name, z in values.items()
    ]
    check = la.check(folder("Models,Vuong (p-value)", *rows, "gamma vs W,1.9876 (0.0469)"))
    assert [verdict == RIGHT for verdict in outcomes(check)] == [True] * 4 + [False] * 2
    assert check.material


def test_rounded_data_excuse_a_statistic_and_its_p_value(folder):
    table = "Models,LR,p-value", f"W vs E,{result(OF_WEIBULL)}"
    check = la.check(folder(*table, times=np.maximum(TIMES.round(1), 0.1)))
    assert outcomes(check) == [("explained", "rounded_data", "slight")] * 2


def test_an_authors_table_is_right_and_passes_its_own_audit(cli, folder, replicated):
    path = folder(more="model: W, against: [E, 'c = 2', 'c = λ = 1', lognormal]")
    table = pd.read_csv(replicated(path) / "tables/t.csv", index_col=0)
    z = vuong(WEIBULL, LOGNORMAL)
    restricted = [EXPONENTIAL, terms(stats.weibull_min, f0=2), -TIMES]
    ratios = [2 * (WEIBULL - null).sum() for null in restricted]
    assert list(table["test"]) == ["LR", "LR", "LR", "Vuong"]
    assert list(table["statistic"]) == pytest.approx([*ratios, z], abs=1e-3)
    p_values = [*stats.chi2.sf(ratios, [1, 1, 2]), 2 * stats.norm.sf(abs(z))]
    assert list(table["p_value"]) == pytest.approx(p_values, rel=2e-3)

    path = folder(table.to_csv(float_format="%.4g"))
    assert cli("transcribe", path)[0] == 0
    assert la.check(folder(more="printed: transcripts/t.csv")).counts == {"reproduced": 11}


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ("against: ['k = 1']", "W has the parameters λ, c, and not k"),
        ("against: [Wiebull]", "'Wiebull' is not understood as a model"),
        ("show: [pvalue]", "did you mean p_value"),
        ("against: [E], printed: t.csv", "no use beside `printed`"),
    ],
)
def test_a_mistake_in_the_settings_is_named(folder, replicated, more, said):
    with pytest.raises(la.InputError, match=said):
        replicated(folder(more=more))


def test_a_family_is_not_nested_for_a_limit_that_the_larger_one_has():
    """This Lomax is an exponential, and so a Weibull. No other Lomax is."""
    lomax, weibull = find_family("lomax"), find_family("weibull")
    at_limit = dict(zip(lomax.names, (1e9, 2e9), strict=True))
    assert nesting(weibull, {"shape": 1.2, "scale": 2.0}, lomax, at_limit) is None
    in_seconds = {"scale": 3e7}
    assert nesting(weibull, {"shape": 1.2, "scale": 3e7}, find_family("exponential"), in_seconds)

import json
import re

import numpy as np
import pytest
from scipy import stats

import lifeaudit as la

PIGS = "data/guinea_pigs.csv"


@pytest.fixture
def check(cli, tmp_path):
    def run(table, data=PIGS, *options):
        (tmp_path / "table.csv").write_text(table, encoding="utf-8")
        code, out, err = cli("check", tmp_path / "table.csv", "--data", data, "--json", *options)
        if code == 2:
            return code, err, None
        result = json.loads(out)
        return (
            code,
            {(x["row"], x["column"]): (x["verdict"], x["cause"]) for x in result["cells"]},
            result,
        )

    return run


def test_the_documented_example_gets_the_pipelines_verdicts(check, root, cells):
    code, found, result = check((root / "docs/examples/aykanat_table_5_5.csv").read_text())
    rows = {
        "gied": "GIED",
        "ied": "IED",
        "exponential": "Exp",
        "gamma": "Gamma",
        "weibull": "Weibull",
    }
    assert (code, len(found)) == (1, 28)
    for (row, column), verdict in found.items():
        cell = cells.loc[
            "aykanat",
            "table_5_5",
            rows[row],
            {"shape": "alpha", "scale": "lambda"}.get(column, column),
        ]
        assert verdict == (cell.verdict, cell.cause)
    assert {x["criterion"]: x["stands"] for x in result["rankings"]} == {
        "loglik": True,
        "aic": True,
        "bic": True,
        "ks": False,
    }


def test_a_right_table_in_turkish_dress(check):
    code, found, _ = check(
        "Çizelge 1\nModel;Shape;Scale;−log "
        "L;AIC;K-S\ngamma;2,108;47,38;399,49;802,99;0,1324\nexponential;-;99,89;409,10;820,19;0,2140\n"
    )
    assert (code, len(found), set(found.values())) == (0, 9, {("reproduced", "")})


@pytest.mark.parametrize(
    ("column", "printed", "verdict", "cause"),
    [
        ("aic", "810.9384", "explained", "parameter_count"),
        ("bic", f"{804.93841 + 2 * np.log(72):.4f}", "explained", "sample_size"),
        ("scale", "0.009029", "explained", "rate_for_scale"),
        ("rate", "0.009029", "reproduced", ""),
        ("shape", "1.4928", "unexplained", ""),
        ("shape", "1.49281", "explained", "misprint"),
        ("loglik", "402.469", "explained", "sign"),
        ("loglik", "-391.117", "unexplained", "above_maximum"),
        ("loglik", "-417.711", "unexplained", ""),
        ("se_shape", "0.118", "reproduced", ""),
    ],
)
def test_slips(check, column, printed, verdict, cause):
    code, found, _ = check(f"model,{column}\nweibull,{printed}\n")
    assert found == {("weibull", column): (verdict, cause)}
    assert code == (verdict != "reproduced")


def test_estimates_that_are_not_the_maximum(check, data):
    loglik = stats.weibull_min.logpdf(data("guinea_pigs").lower, 1.21, scale=95.3).sum()
    _, found, _ = check(
        f"model,shape,scale,loglik,aic\nweibull,1.21,95.3,{loglik:.3f},{4 - 2 * loglik:.3f}\n"
    )
    assert set(found.values()) == {("explained", "not_a_maximum")}
    _, found, _ = check(f"model,shape,scale,loglik\nweibull,1.21,95.3,{loglik - 3.33:.3f}\n")
    assert set(found.values()) == {("unexplained", "")}


def test_a_regression_and_a_fixed_parameter(check):
    assert (
        check(
            "model,intercept,kv,loglik\nweibull,22.03,-0.2746,-425.756\n",
            "data/voltage.csv",
            "--covariate",
            "kv",
        )[0]
        == 0
    )
    assert check("model,fixed,aic\nweibull,shape=1,820.195\n")[0] == 0


def test_models_on_different_samples_are_not_ranked_together(check):
    _, _, result = check("model,aic\npareto,609.897\nweibull,506.997\n", "data/wheaton_floods.csv")
    assert result["rankings"] == []
    assert "not ranked together" in " ".join(result["notes"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("model,aic\nweibul,1\n", "did you mean weibull?"),
        ("model,alpha,beta\nweibull,1,2\n", "no parameter 'alpha'"),
        ("model,alpha\nweibull,1\n", "number of estimates is 1"),
        ("model,aic\ngamma,abc\n", "no numbers to check"),
        ("1.5\n2.5\n", "none of its numbers could be checked"),
        ("", "is empty"),
    ],
)
def test_a_table_of_which_nothing_can_be_checked(check, table, message):
    code, error, _ = check(table)
    assert code == 2
    assert message in error


def test_twice_the_log_likelihood_and_a_lognormal_mean_of_logs(check, data):
    logs = np.log(data("guinea_pigs").lower)
    loglik = stats.norm.logpdf(logs, logs.mean(), logs.std()).sum() - logs.sum()
    _, found, _ = check(f"model,scale,-2 log L\nlognormal,{logs.mean():.3f},{-2 * loglik:.2f}\n")
    assert list(found.values()) == [("explained", "log_for_scale"), ("reproduced", "")]


@pytest.fixture
def folder(root, tmp_path):
    def write(table, study=""):
        (tmp_path / "t.csv").write_text(table, encoding="utf-8")
        (tmp_path / "study.yaml").write_text(
            study
            or f"citation: <b>Made up</b>\ndata:\n  pigs: {{file: '{root / PIGS}', time: time}}\n"
            "models: {NO: weibull, <i>G: gamma}\n"
            "exhibits:\n  t: {kind: fits, data: pigs, printed: t.csv, columns: {Value: -log L}}\n",
            encoding="utf-8",
        )
        return tmp_path

    return write


@pytest.mark.parametrize(
    ("printed", "codes"), [("402.47", (0, 0)), ("402.52", (1, 0)), ("403.1", (1, 1))]
)
def test_a_folder_fails_on_any_discrepancy_or_on_material_ones(cli, folder, printed, codes):
    path = folder(f"Model,Value\nNO,{printed}\n")
    assert (cli("check", path)[0], cli("check", path, "--fail-on", "material")[0]) == codes


def test_the_findings_come_first_and_python_gives_the_same(cli, folder):
    path = folder("Model,Value,Time taken\nNO,398.1,3\n<i>G,399.49,4\n")
    out = cli("check", path)[1]
    assert (
        out.index("the best model is <i>G, not NO")
        < out.index("'Time taken'")
        < out.index("verdict")
    )
    found, result = json.loads(cli("check", path, "--json")[1]), la.check(path)
    assert [x["text"] for x in found["findings"]] == [x.text for x in result.findings]
    assert result.summary().verdict.tolist() == ["unexplained", "reproduced"]
    assert result.findings[0].text in repr(result)
    assert found["fits"][1].items() >= {"row": "<i>G", "status": "ok", "n": 73}.items()


def test_the_page_stands_alone_and_keeps_labels_as_text(cli, folder):
    path = folder("Model,shape,scale,Value\n<i>G,2.50 (0.3),47.38,399.49\n")
    assert cli("check", path, "--html", path / "t.csv")[0] == 2
    assert cli("check", path, "--html", path / "page.html")[0] == 1
    page = (path / "page.html").read_text(encoding="utf-8")
    assert page.count('<img src="data:image/svg') == 2
    assert re.search(r">2\.50<span.*?<small>2\.11</small>.*?estimate of shape.*?</a> \(<a", page)
    assert "&lt;i&gt;G" in page
    assert not re.search(r"<i>|<b>Made|(src|href)=\"(?!data:|#)", page)
    assert set(re.findall(r'href="#([^"]+)', page)) <= set(re.findall(r'id="([^"]+)', page))


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ("exhibit: {}", "did you mean exhibits?"),
        ("a: [", "not valid YAML"),
        ("models: [weibull]", "models: must be a mapping"),
        ("exhibits: {t: {kind: fits, printed: t.csv, data: x}}", "'x' is not known"),
        ("exhibits: {t: {kind: fits, printed: lost.csv}}", "lost.csv: cannot be read"),
        ("exhibits: {t: {kind: curves, model: gamma}}", "has no `printed` table"),
    ],
)
def test_mistakes_in_a_study(cli, folder, study, message):
    code, _, error = cli("check", folder("Model,AIC\nW,1\n", study))
    assert code == 2
    assert message in error


def test_rows_fitted_side_by_side_get_the_same_audit(cli, root, monkeypatch):
    audits = []
    for cores in ({0}, {0, 1, 2}):
        monkeypatch.setattr("os.sched_getaffinity", lambda _, cores=cores: cores, raising=False)
        audits.append(json.loads(cli("check", root / "docs/examples/bearings", "--json")[1]))
    assert audits[0] == audits[1]
    assert len(audits[0]["fits"]) == 3

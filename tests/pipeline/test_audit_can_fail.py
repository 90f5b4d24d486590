"""The audit's steps on altered copies of the data and of the printed numbers."""

import hashlib
import shutil

import numpy as np
import pytest
import yaml

import lifeaudit as la
from lifeaudit.pipeline.catalog import load_study
from lifeaudit.pipeline.files import read_json, write_json
from lifeaudit.pipeline.steps.audit import audit
from lifeaudit.pipeline.steps.fit import fit
from lifeaudit.pipeline.steps.ingest import ingest, load_data
from lifeaudit.pipeline.steps.tabulate import tabulate


def verdicts(path):
    return {
        (x["exhibit"], x["row"], x["column"]): (str(x["recomputed"]), x["verdict"])
        for x in read_json(path)["cells"]
    }


def audited(source, folder, published):
    paths = (folder / f"{name}.json" for name in ("data", "fits", "tables", "audit"))
    audit(source, [published], *paths, parts=list(folder.glob("simulations/*")))
    return verdicts(folder / "audit.json")


@pytest.mark.parametrize(
    ("source", "line", "altered"),
    [
        ("aykanat", "table_3_1,alpha=5 lambda=2,mean,1.16655", "1.27941"),
        ("aykanat", "table_3_2,alpha=1 n=20,mean,1.058693", "1.091872"),
        ("aykanat", "table_5_5,GIED,alpha,2.5694", "2.8127"),
        ("aykanat", "table_5_5,Gamma,loglik,-399.4929", "-401.7731"),
        ("aykanat", "table_3_1,alpha=5 lambda=1,median,9.49122", "9.38741"),
        ("danis", "example_5_2_4_1,lognormal,mu,0.0737", "0.9737"),
        ("arik", "table_4_4,OBu-R,b,7.5276", "9.1834"),
    ],
)
def test_an_altered_print_moves_its_own_verdict_alone(
    root, results, tmp_path, source, line, altered
):
    folder, published = (
        shutil.copytree(results / source, tmp_path / source),
        tmp_path / "published.csv",
    )
    *key, _ = line.split(",")
    published.write_text(
        (root / f"data/published/{source}.csv").read_text().replace(line, ",".join([*key, altered]))
    )
    before, after = verdicts(results / source / "audit.json"), audited(source, folder, published)
    assert {k: x for k, x in after.items() if x != before[k]} == {
        tuple(key): (before[tuple(key)][0], "unexplained")
    }


def test_an_altered_datum_moves_the_recomputed_values(root, results, tmp_path):
    data, folder = shutil.copytree(root / "data", tmp_path / "data"), tmp_path / "aykanat"
    pigs, catalog = data / "guinea_pigs.csv", yaml.safe_load((data / "datasets.yaml").read_text())
    pigs.write_text(pigs.read_text().replace("376", "576"))
    catalog["guinea_pigs"]["sha256"] = hashlib.sha256(pigs.read_bytes()).hexdigest()
    (data / "datasets.yaml").write_text(yaml.safe_dump(catalog))
    shutil.copytree(results / "aykanat/simulations", folder / "simulations")
    names = load_study("aykanat").data
    ingest(
        folder / "data.json",
        source="aykanat",
        names=names,
        files=[data / f"{x}.csv" for x in names],
        catalog=data / "datasets.yaml",
        options={},
    )
    fit(
        "aykanat",
        folder / "data.json",
        {"seed": 1},
        load_study("aykanat").fits_wanted(),
        folder / "fits.json",
    )
    tabulate(
        "aykanat",
        folder / "data.json",
        folder / "fits.json",
        list(results.glob("aykanat/simulations/*")),
        folder / "tables.json",
        10_000,
    )
    before, after = (
        verdicts(results / "aykanat/audit.json"),
        audited("aykanat", folder, data / "published/aykanat.csv"),
    )
    moved = {key for key in before if before[key][0] != after[key][0]}
    assert moved >= {key for key in before if key[0] in ("table_5_4", "table_5_5")}
    assert not any(key[0] in ("table_3_1", "table_5_2") for key in moved)
    assert after["table_5_5", "GIED", "loglik"][1] == "unexplained"


def test_other_wind_data_get_real_verdicts(root, results, tmp_path):
    speeds = la.distribution("odd-burr:rayleigh", a=0.58, b=0.33, scale=0.77).rvs(709, 1).round(1)
    lines = [f"{hour};{speed:.1f}".replace(".", ",") for hour, speed in enumerate(speeds)]
    (tmp_path / "wind.csv").write_text(
        "\n".join(["Saat;Rüzgar hızı (m/s)", *lines]), encoding="cp1254"
    )
    folder = shutil.copytree(results / "arik", tmp_path / "arik")
    wind = load_data("arik", ["wind"], [tmp_path / "wind.csv"], "", {})
    write_json(folder / "data.json", read_json(folder / "data.json") | wind)
    # The slowest comparisons do not concern the wind, and keep their stored fits.
    wanted = {"table_4_5": load_study("arik").fits_wanted()["table_4_5"]}
    fit("", folder / "data.json", {}, wanted, tmp_path / "fits.json")
    write_json(
        folder / "fits.json", read_json(folder / "fits.json") | read_json(tmp_path / "fits.json")
    )
    tabulate(
        "arik",
        folder / "data.json",
        folder / "fits.json",
        list(folder.glob("simulations/*")),
        folder / "tables.json",
        1000,
    )
    recomputed, verdict = audited("arik", folder, root / "data/published/arik.csv")[
        "table_4_5", "RD", "c"
    ]
    assert float(recomputed) == pytest.approx(np.sqrt(np.mean(speeds[speeds > 0] ** 2) / 2))
    assert verdict != "unverifiable"
    assert "STAND-IN" not in (folder / "tables/table_4_5.csv").read_text()

"""A table of a whole paper as `printed`, through `check`, `transcribe` and the pipeline."""

import math

import pytest

import lifeaudit as la
from lifeaudit.exhibits.schema import read_study
from lifeaudit.pipeline.records import Results
from lifeaudit.pipeline.source import Source

PAPER = r"""\documentclass{article}\renewcommand\thetable{4.\arabic{table}}\begin{document}
\begin{table}\caption{A scan}\includegraphics{scan}\end{table}\setcounter{table}{9}
\begin{table}\caption{Fits}\input{tables/fits}\end{table}\end{document}"""
AIC = 2 + 2 * 4 * (math.log(2.5) + 1)  # of an exponential, for four times with a mean of 2.5
FITS = (
    rf"\begin{{tabular}}{{lrr}}Model & scale & AIC\\ Exponential & 2.50 & {AIC:.2f}\end{{tabular}}"
)
STUDY = """data: {times: times.csv}
exhibits:
  scan: {kind: fits, printed: {file: source/paper.tex, table: 4.1}}
  fits: {kind: fits, printed: {file: source/paper.tex, table: 4.10}}
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "source/tables").mkdir(parents=True)
    (tmp_path / "source/paper.tex").write_text(PAPER)
    (tmp_path / "source/tables/fits.tex").write_text(FITS)
    (tmp_path / "times.csv").write_text("time\n1\n2\n3\n4\n")
    (tmp_path / "study.yaml").write_text(STUDY)
    return tmp_path


def test_table_4_10_is_checked_though_4_1_cannot_be_read(folder, cli):
    check = la.check(folder)
    assert check.counts == {"reproduced": 2}
    assert "source/paper.tex: table 4.1: is a picture" in " ".join(check.unchecked)
    assert cli("transcribe", folder)[0] == 0
    assert "2.50,estimate,scale,Exponential" in (folder / "transcripts/fits.csv").read_text()


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("source/paper.tex", "{9}", "{8}"),
        ("source/tables/fits.tex", "2.50", "2.60"),
        ("study.yaml", "4.10", "4.1"),
    ],
)
def test_the_record_of_the_tables_notices_a_change(folder, name, old, new):
    def record():
        config = {"replications": 0, "replications_per_job": 100}
        return Results(folder).new_record(Source(read_study(folder), config, folder, {}).tabulate)

    before = record()
    (folder / name).write_text((folder / name).read_text().replace(old, new))
    changed = [key for key, checksum in record()["data"].items() if checksum != before["data"][key]]
    assert changed == [f"{folder.name}/{name}"]


def test_a_page_needs_a_table(folder):
    (folder / "study.yaml").write_text(STUDY.replace("table: 4.10", "page: 3"))
    with pytest.raises(la.InputError, match=r"line 4: .* needs `table`"):
        read_study(folder)

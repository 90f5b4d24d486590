"""A new kind of exhibit is one class and one line in the registry."""

import subprocess
import sys

import pytest

import lifeaudit as la
from lifeaudit.audit.cells import Cell, Table
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.results import CheckedCell, check_of_cells, no_evidence
from lifeaudit.audit.verdicts import judge
from lifeaudit.exhibits.exhibit import Auditable, Audited
from lifeaudit.exhibits.kinds import KINDS
from lifeaudit.exhibits.schema import read_study
from lifeaudit.pipeline.files import read_json, read_yaml
from lifeaudit.pipeline.plan import Plan
from lifeaudit.tables.transcript import Number, Transcript


class Longest(Auditable):
    """The longest lifetime of a data set, in a unit of so many days."""

    keys = ("data", "unit", "printed")

    def __init__(self, key, node, study):
        super().__init__(key, node, study)
        self.data = study.one_data_set(node["data"])
        self.unit = node["unit"].number(low=0) if node["unit"] else 1

    @property
    def datasets(self):
        return [self.data]

    def default_caption(self):
        return f"The longest of {self.data}."

    def table(self, computed):
        return Table.of(
            {self.data: {"longest": computed.sample(self.data).lower.max() / self.unit}}
        )

    def read_transcript(self):
        return Transcript([Number(self.printed.path.read_text(), "longest")])

    def audit(self, transcript, computed, own=no_evidence):
        table, (number,) = self.table(computed), transcript.numbers
        ours = Cell(table.rows[self.data]["longest"].value)
        judgement = judge(Printed(number.printed, "exact"), ours, own(number))
        cell = CheckedCell(self.data, "longest", number, judgement)
        return Audited(table, check_of_cells(transcript, [cell]))


STUDY = "data: {pigs: pigs.csv}\nexhibits: {t: {kind: longest, unit: 7, printed: t.csv}}"


@pytest.fixture
def registered(monkeypatch):
    monkeypatch.setitem(KINDS, "longest", f"{__name__}:Longest")


@pytest.mark.usefixtures("registered")
def test_a_new_kind_is_read_and_checked(paper):
    assert read_study(paper(STUDY)).exhibits["t"].caption == "The longest of pigs."
    with pytest.raises(la.InputError, match=r"line 2: .* did you mean unit\?"):
        read_study(paper(STUDY.replace("unit", "units")))
    assert la.check(paper(STUDY, "53.71")).counts == {"reproduced": 1}  # 376 days
    assert la.check(paper(STUDY, "61.25")).material


@pytest.mark.usefixtures("registered")
def test_a_new_kind_is_planned_and_made(paper, replicated):
    results = replicated(paper(STUDY, "53.71"))
    assert "53.714" in (results / "tables/t.csv").read_text()
    (cell,) = read_json(results / "audit.json")["cells"]
    assert cell["verdict"] == "reproduced"


def test_a_step_depends_only_on_the_kinds_that_it_makes(root, tmp_path):
    config = read_yaml(root / "config.yaml") | {"sources": ["aykanat"]}
    (source,) = Plan(config, root, tmp_path, "config.yaml").sources

    def users_of(file):
        return {step.kind for step in source.steps if file in step.code}

    for file in ("exhibits/kinds/curves.py", "exhibits/data_plots.py", "render/style.py"):
        assert users_of(file) == {"plot"}
    assert users_of("exhibits/kinds/properties.py") == {"tabulate", "audit"}
    assert users_of("exhibits/exhibit.py") == {"tabulate", "plot", "audit"}


def test_planning_the_built_in_sources_draws_nothing_and_builds_no_model(root):
    program = """
import sys
from pathlib import Path
from lifeaudit.pipeline.files import read_yaml
from lifeaudit.pipeline.plan import Plan
for name, module in sys.modules.items():
    if name.startswith("lifeaudit") and hasattr(module, "find_family"):
        module.find_family = None
assert len(Plan(read_yaml("config.yaml"), Path(), Path(), "").steps) > 30
assert "matplotlib" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], cwd=root, check=True)

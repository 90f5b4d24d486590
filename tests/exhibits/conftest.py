import pytest

from lifeaudit.pipeline.files import read_yaml
from lifeaudit.pipeline.plan import Plan
from lifeaudit.pipeline.running import run


@pytest.fixture
def paper(root, tmp_path):
    """Writes a study folder, with a table t.csv, and gives its path."""

    def write(study, table="", name="paper"):
        folder = tmp_path / name
        folder.mkdir(exist_ok=True)
        (folder / "study.yaml").write_text(study, encoding="utf-8")
        (folder / "t.csv").write_text(table, encoding="utf-8")
        (folder / "pigs.csv").write_bytes((root / "data/guinea_pigs.csv").read_bytes())
        return folder

    return write


@pytest.fixture
def replicated(root, tmp_path, monkeypatch):
    """Runs the steps of one study in this process, and gives the folder of its results."""

    def replicate(folder):
        config = read_yaml(root / "config.yaml") | {"sources": [str(folder)]}
        monkeypatch.chdir(tmp_path)
        (tmp_path / "results/logs" / folder.name).mkdir(parents=True, exist_ok=True)
        for step in Plan(config, root, tmp_path, "config.yaml").sources[0].steps:
            for output in step.outputs:  # whose folders Snakemake would make
                (tmp_path / output).parent.mkdir(parents=True, exist_ok=True)
            run(step)
        return tmp_path / "results" / folder.name

    return replicate

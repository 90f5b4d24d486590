"""Bad data or a bad config stops the run with one message, before anything is written."""

import shutil

import pytest


@pytest.fixture
def replicate(cli, root, tmp_path):
    shutil.copytree(root / "data", tmp_path / "data")

    def run(config=""):
        (tmp_path / "config.yaml").write_text(f"data_dir: data\n{config}")
        code, _, error = cli("replicate", "--out", tmp_path)
        assert (code, len(error.splitlines())) == (2, 1)
        assert not (tmp_path / "results").exists()
        return error

    return run


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("guinea_pigs.csv", "time", "days", "columns must be time"),
        ("guinea_pigs.csv", "376", "-376", "outside its range"),
        ("guinea_pigs.csv", "376", "abc", "not a number"),
        ("guinea_pigs.csv", "376\n", "", "72 rows, not 73"),
        ("guinea_pigs.csv", "376", "375", "checksum"),
        ("voltage.csv", "245,1", "245", "has 2 cells"),
        ("voltage.csv", "", None, "cannot be read"),
        ("datasets.yaml", "voltage:", "volts:", "needs an entry"),
        ("datasets.yaml", "voltage:", "voltage: [", "not valid YAML"),
        ("published/danis.csv", "0.0227", "0,0227", "has 6 cells"),
        ("published/danis.csv", "0.0227", "abc", "not a number"),
        ("published/danis.csv", "t=41.7", "t=36.3", "repeats"),
    ],
)
def test_damaged_data(replicate, tmp_path, name, old, new, cause):
    path = tmp_path / "data" / name
    if new is None:
        path.unlink()
    else:
        path.write_text(path.read_text().replace(old, new))
    error = replicate()
    assert name in error
    assert cause in error


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ("seed: -1", "seed must be a whole number"),
        ("seed: 1.0", "seed must be a whole number"),
        ("replications: many", "replications must be"),
        ("replications: {arik: 0}", "replications.arik must be"),
        ("replications: {arick: 100}", "'arick'"),
        ("figure_formats: [gif]", "png, pdf or svg"),
        ("sed: 1", "unknown key 'sed'"),
        ("seed: [", "not valid YAML"),
    ],
)
def test_bad_config(replicate, config, cause):
    error = replicate(config)
    assert "config.yaml" in error
    assert cause in error


def test_a_missing_wind_file(replicate):
    assert "goztepe.csv: cannot be read" in replicate("wind_file: goztepe.csv")

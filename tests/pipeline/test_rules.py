"""The rules of the workflow, and their graph in the manual."""

import re
import subprocess
import sys

import pytest

CHAIN = ("ingest", "fit", "simulate", "tabulate", "plot", "audit")


@pytest.fixture
def snakemake(root, tmp_path):
    """Give what Snakemake prints for a workflow of one source, which has every kind of step."""

    def run(*options):
        command = [sys.executable, "-m", "snakemake", "--snakefile", root / "Snakefile", *options]
        command += ["--config", "sources=[danis]"]
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    return run


def arrows_of(graph):
    return set(re.findall(r"(\w+) --?> (\w+)", graph))


def later_than(rule, arrows):
    """Give every rule that waits for this one, directly or through others."""
    direct = {end for start, end in arrows if start == rule}
    return direct.union(*(later_than(end, arrows) for end in direct))


def test_the_manual_shows_the_rule_graph(root, snakemake):
    graph = snakemake("--rulegraph")  # in Mermaid's form, Snakemake 9.2 gets the arrows wrong
    names = dict(re.findall(r'(\d+)\[label = "(\w+?)(?:_danis)?"', graph))
    real = {(names[start], names[end]) for start, end in arrows_of(graph) if names[end] != "all"}
    shown = arrows_of((root / "docs/pipeline.md").read_text(encoding="utf-8"))
    assert shown <= real
    for rule in names.values():
        assert later_than(rule, shown) == later_than(rule, real), rule


def test_every_released_rule_is_listed_with_its_docstring(snakemake):
    described = set(re.findall(r"^(\w+) \(\w.+\.\)$", snakemake("--list-rules"), re.MULTILINE))
    released = {"all", "danis", "collect", "html_report", "manifest"}
    assert described >= released | {f"{step}_danis" for step in CHAIN}

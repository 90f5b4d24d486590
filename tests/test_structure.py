"""The direction of imports, the public names, and the examples in the docs."""

import doctest
import re
import shlex

import pytest
import yaml

import lifeaudit as la
from lifeaudit.pipeline.catalog import PACKAGE
from lifeaudit.pipeline.imports import imported

# Each may import only those before it.
LAYERS = [
    "errors",
    "arrays",
    "display",
    "samples",
    "reading",
    "tables",
    "formulas",
    "optimize",
    "distributions",
    "estimation",
    "survival",
    "fitting",
    "renewal",
    "simulation",
    "audit",
    "render",
    "exhibits",
    "drafting",
    "checking",
    "pipeline",
    "studies",
    "cli",
    "__main__",
    "__init__",
]


def parts(path):
    return path.relative_to(PACKAGE).with_suffix("").parts


def test_imports_run_one_way():
    pairs = [
        (parts(path), parts(used)) for path in PACKAGE.rglob("*.py") for used in imported(path)
    ]
    assert len(pairs) > 300
    assert [(a, b) for a, b in pairs if LAYERS.index(b[0]) > LAYERS.index(a[0])] == []
    assert [(a, b) for a, b in pairs if b[0] == "studies" and a[:2] != b[:2]] == []


def pages(root):
    return [root / "README.md", *sorted((root / "docs").glob("*.md"))]


def test_the_public_names_are_the_documented_ones(root):
    documented = {
        name for page in pages(root) for name in re.findall(r"\bla\.(\w+)", page.read_text())
    }
    assert documented == set(la.__all__)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in titles}


def test_links_in_the_docs_resolve(root):
    links = [
        (page.parent / (path or page.name), anchor)
        for page in pages(root)
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    assert any(anchor for _, anchor in links)
    assert [path for path, _ in links if not path.exists()] == []
    assert [(path, x) for path, x in links if x and x not in anchors(path)] == []


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.mark.filterwarnings("error::lifeaudit.DataWarning")
def test_the_python_examples_run(root, monkeypatch):
    monkeypatch.chdir(root)
    programs = ["\n".join(found) for page in pages(root) if (found := blocks(page, "python"))]
    assert programs
    for program in programs:
        exec(program, {})


@pytest.mark.filterwarnings("error::lifeaudit.DataWarning")
@pytest.mark.parametrize("name", ["README.md", "docs/library.md"])
def test_the_python_sessions_print_what_is_shown(root, monkeypatch, name):
    monkeypatch.chdir(root)
    text = "\n".join(blocks(root / name, "pycon"))
    session = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session)
    assert attempted
    assert not failed


def test_the_terminal_sessions_print_what_is_shown(root, cli):
    sessions = [x.split("\n", 1) for page in pages(root) for x in blocks(page, "console")]
    assert sessions
    flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    for command, shown in sessions:
        printed = cli(*shlex.split(command.removeprefix("$ lifeaudit ")))[1]
        assert doctest.OutputChecker().check_output(shown.strip(), printed, flags), printed


def test_the_manual_shows_the_study_that_it_checks(root):
    shown = yaml.safe_load(blocks(root / "docs/checking-fits.md", "yaml")[0])
    study = yaml.safe_load((root / "docs/examples/bearings/study.yaml").read_text())
    assert shown | {"citation": study["citation"]} == study


def test_the_commands_in_the_docs_run_without_doubts_about_the_data(root, cli, tmp_path):
    pattern = re.compile(r"^lifeaudit ((?:fit|renewal|check|models).*)", re.MULTILINE)
    commands = {
        tuple(shlex.split(re.sub(r"(--plot|--csv|--latex|--html) ", rf"\1 {tmp_path}/", x), True))
        for page in pages(root)
        for x in pattern.findall(page.read_text())
    }
    assert len(commands) > 5
    for words in sorted(commands):
        code, printed, _ = cli(*words)
        assert code == (words[0] == "check"), words
        account = printed.split("\n\n")[0]  # of how the file was read
        assert "\n! " not in account, account

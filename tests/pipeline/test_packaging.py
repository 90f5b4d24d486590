"""What is declared, what is locked and what is imported agree."""

import ast
import re
import tomllib

import yaml

from lifeaudit.pipeline.files import PACKAGE
from lifeaudit.pipeline.imports import _names, dependencies


def test_the_rules_environment_has_the_locked_versions_and_no_development_tools(root):
    """`make conda` rewrites it."""
    environment = yaml.safe_load((root / "workflow/envs/lifeaudit.yaml").read_text())
    pins = environment["dependencies"][-1]["pip"]
    locked = (root / "requirements.lock").read_text().splitlines()
    assert {pin.split()[0] for pin in pins} <= {line.split()[0] for line in locked}
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    names = {pin.split("==")[0] for pin in pins}
    assert names >= {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]}
    assert names.isdisjoint(project["optional-dependencies"]["dev"])
    assert all(re.match(r"[\w.-]+==", pin) for pin in pins)


def test_every_imported_library_is_declared_and_locked(root):
    required = tomllib.loads((root / "pyproject.toml").read_text())["project"]["dependencies"]
    declared = {re.match(r"[\w-]+", line)[0] for line in required}
    modules = dependencies("fit", *(str(x.relative_to(PACKAGE)) for x in PACKAGE.rglob("*.py")))[1]
    packages = {{"yaml": "pyyaml"}.get(x, x).replace("_", "-").lower() for x in modules}
    assert packages <= declared
    assert declared <= set(re.findall(r"^[\w-]+", (root / "requirements.lock").read_text(), re.M))


def test_the_search_of_the_text_finds_the_imports_that_pythons_parser_does():
    for path in PACKAGE.rglob("*.py"):
        statements = [
            node
            for node in ast.parse(path.read_bytes()).body
            if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING")
        ]
        names = set()
        for node in (node for statement in statements for node in ast.walk(statement)):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
        assert _names(path) == names, path

"""Which of our files, and which libraries, a step uses."""

import ast
import re
import sys
from functools import cache
from pathlib import Path

from lifeaudit.pipeline.files import PACKAGE

# Files that a module loads by name rather than by an import statement. These are patterns, and one
# that matches nothing is harmless.
LOADED = {
    "audit/causes.py": ("audit/causes.yaml",),
    "tables/vocabulary.py": ("tables/vocabulary.yaml",),
    "pipeline/steps/report.py": ("render/templates/*",),
}
# A fit or a curve imports display/ only to show itself, which no numerical step asks of it.
_MAY_DRAW = ("display/", "render/", "exhibits/", "pipeline/", "studies/")
# Finding the import statements in the text is ten times as fast as parsing the whole of it.
_ONLY_FOR_TYPES = re.compile(r"^if TYPE_CHECKING:\n(?: .*\n|\n)*", re.MULTILINE)
_IMPORT = re.compile(
    r"^ *(from [\w.]+ import (?:\([^)]*\)|.*)|import [\w.]+(?: as \w+)?(?= *#|$))", re.MULTILINE
)


@cache
def _names(path: Path) -> frozenset[str]:
    """All that a module imports, at its top or inside a function."""
    text = path.read_text(encoding="utf-8") if path.suffix == ".py" else ""
    names = set()
    for node in ast.parse("\n".join(_IMPORT.findall(_ONLY_FOR_TYPES.sub("", text)))).body:
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            names |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
    return frozenset(names)


@cache
def imported(path: Path) -> frozenset[Path]:
    """The package's modules that one of them imports."""
    stems = [
        PACKAGE.joinpath(*x.split(".")[1:]) for x in _names(path) if x.startswith("lifeaudit.")
    ]
    files = (file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py"))
    return frozenset(file for file in files if file.is_file())


@cache
def dependencies(kind: str, *files: str) -> tuple[list[str], list[str]]:
    """The files and libraries that a step uses, together with those of `files` that exist.

    Files are named from the package's folder.
    """
    waiting, found = [PACKAGE / name for name in (f"pipeline/steps/{kind}.py", *files)], {}
    while waiting:
        path = waiting.pop()
        if path not in found and path.is_file():
            found[path] = path.relative_to(PACKAGE).as_posix()
            draws = found[path].startswith(_MAY_DRAW)
            waiting += (x for x in imported(path) if draws or x.parent != PACKAGE / "display")
            for pattern in LOADED.get(found[path], ()):
                waiting += PACKAGE.glob(pattern)
    modules = {name.partition(".")[0] for path in found for name in _names(path)}
    return sorted(found.values()), sorted(modules - sys.stdlib_module_names - {"lifeaudit"})

"""Reading a study.yaml, and checking it against the keys that it may have."""

import os
import re
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from lifeaudit.distributions.real_line import for_negative_values
from lifeaudit.errors import InputError
from lifeaudit.exhibits.definitions import Definitions
from lifeaudit.exhibits.exhibit import BUILT_IN_KEYS, COMMON_KEYS, Exhibit
from lifeaudit.exhibits.files import is_on_real_line, read_file
from lifeaudit.exhibits.kinds import KINDS, class_of
from lifeaudit.exhibits.kinds.hand_made import HandMade
from lifeaudit.exhibits.nodes import Node, read_nodes
from lifeaudit.exhibits.study import Equation, Study
from lifeaudit.reading.grid import Format
from lifeaudit.reading.options import Columns

FILE = "study.yaml"
STUDY_KEYS = ("citation", "name", "data", "models", "formulas", "exhibits", "labels")
# These name Python code or data/, and so are not for a folder from outside.
BUILT_IN_STUDY_KEYS = ("settings", "printed_cells", "causes", "conclusions")
MAX_PRINTED_CELLS = 10**6


def is_study(path: str | Path) -> bool:
    """Tell a study's folder, or its YAML file, from a printed table."""
    return Path(path).is_dir() or _is_yaml(Path(path))


def _is_yaml(path: Path) -> bool:
    return path.suffix.lower() in (".yaml", ".yml")


def read_study(folder: str | Path, built_in: bool = False) -> Study:
    """Read a study and check its form. `validation.py` checks its models and its files."""
    path = _study_file(folder)
    top = read_nodes(path, trusted=built_in)
    top.mapping(STUDY_KEYS + BUILT_IN_STUDY_KEYS if built_in else STUDY_KEYS)
    if built_in and top["data"].is_list:
        files, data = {}, top["data"].texts()
    else:
        entries = top["data"].mapping()
        files = {name: read_file(entry, Columns, Format) for name, entry in entries.items()}
        data = list(files)
    signed_data = tuple(name for name, file in files.items() if is_on_real_line(file))
    listed = top["models"].mapping()
    models = {label: entry.formula() for label, entry in listed.items() if entry}
    if signed_data:
        models = {label: for_negative_values(model) for label, model in models.items()}
    defined = Definitions(
        key=Path(os.path.abspath(path)).parent.name,
        node=top,
        built_in=built_in,
        data=data,
        models=models,
        signed_data=signed_data,
        untyped=tuple(label for label in listed if label not in models),
        labels=top["labels"].named_texts(),
    )
    formulas = {name: _equation(node, defined) for name, node in top["formulas"].mapping().items()}
    exhibits = {
        key: _exhibit(key, node, defined) for key, node in top["exhibits"].mapping().items()
    }
    if not (exhibits or formulas):
        raise top.error("needs `exhibits` or `formulas`")
    _require_file_names(exhibits)
    return Study(
        **vars(defined),
        name=top["name"].text(defined.key),
        citation=top["citation"].text(),
        files=files,
        formulas=formulas,
        exhibits=exhibits,
        settings=top["settings"].texts(),
        printed_cells=top["printed_cells"].whole(0, MAX_PRINTED_CELLS),
        causes=_wordings(top["causes"], "title", "text"),
        conclusions=_wordings(top["conclusions"], "exhibit", "claim", "location", "weight"),
    )


def _study_file(folder: str | Path) -> Path:
    """Find the YAML file of a study that is given by its folder, or by that file itself."""
    if not Path(folder).is_dir():
        return Path(folder) if _is_yaml(Path(folder)) else Path(folder, FILE)
    if not Path(folder, FILE).exists():
        raise InputError(f"{folder}: has no {FILE}; `lifeaudit new` writes one")
    return Path(folder, FILE)


def _wordings(node: Node, *keys: str) -> dict[str, dict[str, str]]:
    """Read named entries, each of which has a text for some of `keys`."""
    return {name: entry.named_texts(keys) for name, entry in node.mapping().items()}


def _equation(node: Node, study: Definitions) -> Equation:
    """Read one entry of `formulas`."""
    keys = ("model", "printed", "note")
    node.mapping((*keys, "function") if study.built_in else keys)
    note = node["note"].text()
    if node["function"]:  # which evaluates it, so `printed` may be any text
        return Equation("", "", node["printed"].text(), node, note, node["function"].text())
    label, model = study.one_model(node["model"])
    return Equation(label, model, node.required("printed").formula(), node, note)


def _exhibit(key: str, node: Node, study: Definitions) -> Exhibit:
    """Read one entry of `exhibits`, as an instance of its kind's class."""
    if not node["kind"]:
        # `kind` may be misspelt, and this names the key that was meant.
        keys_of_any_kind = [name for kind in KINDS for name in class_of(kind).keys]
        node.mapping(dict.fromkeys([*COMMON_KEYS, *BUILT_IN_KEYS, *keys_of_any_kind]))
    if study.built_in and not node["kind"]:
        exhibit_class: type[Exhibit] = HandMade
    else:
        exhibit_class = class_of(node.required("kind").choice(KINDS, "kinds"))
    keys = COMMON_KEYS + exhibit_class.keys
    node.mapping(keys + BUILT_IN_KEYS if study.built_in else keys)
    if node["printed"] and _may_be_incomplete(node, study):
        # It is named, not imported, for the same reason as the kinds.
        incomplete = import_module("lifeaudit.exhibits.incomplete")
        if incomplete.what_is_lacking(node["kind"].text(), node, study):
            exhibit_class = incomplete.Incomplete
    return exhibit_class(key, node, study)


def _may_be_incomplete(node: Node, study: Definitions) -> bool:
    return node["data"].is_none or node["model"].is_none or bool(study.untyped)


def _require_file_names(exhibits: Mapping[str, Exhibit]) -> None:
    """Refuse a key that could not name a file of its own on every system."""
    by_folded_case: dict[str, str] = {}
    for key, exhibit in exhibits.items():
        if not re.fullmatch(r"\w[\w .-]{0,79}", key):
            raise exhibit.node.error("is to name a file, so use letters, digits, _, - and . only")
        first = by_folded_case.setdefault(key.casefold(), key)
        if first != key:
            raise exhibit.node.error(f"differs from {first} only in case, as file names may not")

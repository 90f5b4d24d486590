"""A file that a study names, with the options for reading it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from lifeaudit.errors import InputError
from lifeaudit.exhibits.nodes import Node
from lifeaudit.reading.grid import Format
from lifeaudit.reading.options import Columns
from lifeaudit.reading.reader import Reading, read_described

_LISTS = ("covariates", "factors", "failure", "ignore")  # the options that may have several values
MAX_FOOTER = 10**6  # rows
MAX_PAGE = 10**5
ALLOWS_NEGATIVE = "allows_negative"  # an option that the models give, and not study.yaml


class File(NamedTuple):
    """A data file, or a printed table."""

    name: str  # as the study writes it
    path: Path
    options: dict[str, Any]

    @property
    def form(self) -> Format:
        """Those of the options that say how the file is laid out."""
        return _options_for(Format, self.options)


def read_file(node: Node, *option_classes: type) -> File:
    """Read a file's name, or a mapping with `file` and any fields of `option_classes`."""
    options = _read_options(node, option_classes) if node.is_mapping else {}
    name = (node.required("file") if node.is_mapping else node).text()
    if not name or "\0" in name:
        raise node.error("needs the name of a file")
    path = node.file.parent / name
    # A file named - is not the standard input.
    return File(name, path.absolute() if str(path) == "-" else path, options)


def _read_options(node: Node, option_classes: tuple[type, ...]) -> dict[str, Any]:
    known = [name for option_class in option_classes for name in option_class.__annotations__]
    options: dict[str, Any] = {}
    for key, setting in node.mapping(("file", *known)).items():
        if key == "file" or not setting:
            continue
        if key in _LISTS:
            options[key] = setting.texts()
        elif key == "real_line":
            options[key] = setting.flag()
        elif key == "footer":
            options[key] = setting.whole(0, MAX_FOOTER)
        elif key == "page":
            options[key] = setting.whole(1, MAX_PAGE)
        else:
            options[key] = setting.text()
    return options


def read_with(path: str | Path, options: Mapping[str, Any]) -> Reading:
    """Read a data file under the options that study.yaml gives for it."""
    columns, form = _options_for(Columns, options), _options_for(Format, options)
    return read_described(path, columns, form, lambda: ALLOWS_NEGATIVE in options)


def is_on_real_line(file: File) -> bool:
    """Tell whether a data file has negative values, or is said to be on the real line."""
    try:
        return read_with(file.path, file.options | {ALLOWS_NEGATIVE: True}).sample.real_line
    except InputError:  # which is reported where the file is needed
        return False


def _options_for(option_class: type, options: Mapping[str, Any]) -> Any:
    """Make a `Format` or a `Columns` from those of the options that it has a field for."""
    fields = option_class.__annotations__
    return option_class(**{name: value for name, value in options.items() if name in fields})

"""The command line's flags in a message, rewritten as the keywords of `read`."""

import json
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields

from lifeaudit.errors import InputError
from lifeaudit.reading.grid import Format
from lifeaudit.reading.options import Columns, option

_KEYWORDS = {option(field.name): field.name for field in (*fields(Columns), *fields(Format))}
_FLAG = rf"(?:{'|'.join(_KEYWORDS)})(?![\w-])"
_QUOTED = r"""(?:'[^']*'|"'")+"""  # as by shlex.quote
# What follows a flag that is named without a value.
_PROSE = r"--|(?:and|or|for|if|must|takes|needs|cannot)\s"
# The last of a word's full stops or commas belongs to the sentence, unless another flag follows.
_BARE = r"[\w@%+=:,./-]+?(?= --|[.,:]?(?:[\s;)]|$))"
_SETTING = re.compile(rf"({_FLAG})(?: (?!{_PROSE})({_QUOTED}|{_BARE}))?")
_SETTINGS = re.compile(rf"(?<![\w'-]){_SETTING.pattern}(?: {_SETTING.pattern})*")


def with_keywords(message: str) -> str:
    """Rewrite "give --entry a --time 'b c'." as 'give entry="a", time="b c".'."""
    return _SETTINGS.sub(lambda match: _as_arguments(match[0]), message)


@contextmanager
def errors_with_keywords() -> Iterator[None]:
    """Rewrite the flags in any InputError that is raised within, and keep its class."""
    try:
        yield
    except InputError as error:
        error.args = (with_keywords(str(error)),)
        raise


def _as_arguments(settings: str) -> str:
    """Rewrite a run of flags. One that is repeated gets a list."""
    values: dict[str, list[str]] = {}
    for flag, value in _SETTING.findall(f"{settings} --"):
        values.setdefault(_KEYWORDS[flag], []).extend(shlex.split(value))
    return ", ".join(f"{keyword}={_literal(keyword, given)}" for keyword, given in values.items())


def _literal(keyword: str, values: list[str]) -> str:
    if keyword == "real_line":
        return "True"
    if not values:
        return "…"
    if keyword == "footer":
        return values[0]
    return json.dumps(values if len(values) > 1 else values[0], ensure_ascii=False)

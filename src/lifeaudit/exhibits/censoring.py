"""A simulation's `censoring`: reading it, and wording it for the rows and the notes of a table."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from lifeaudit.errors import InputError
from lifeaudit.estimation.methods import MLE
from lifeaudit.exhibits.nodes import Node
from lifeaudit.exhibits.printed_file import PrintedFile
from lifeaudit.exhibits.settings import Values
from lifeaudit.exhibits.values import ModelAtValues
from lifeaudit.simulation.censoring import (
    EXPONENTIAL,
    PROGRESSIVE,
    PROPORTIONAL,
    RANDOM,
    TIME_LAWS,
    TYPE_1,
    TYPE_2,
    UNIFORM,
    Censoring,
)
from lifeaudit.tables.documents import chosen_caption, open_document
from lifeaudit.tables.transcript import Transcript

MAX_N = 100_000
MAX_PROGRESSIVE_N = 5000  # the information takes a table of n by some thousand numbers
FEWEST_FAILURES = 0.1  # expected in a sample; with fewer, nine samples in ten have no estimate
COMPLETE = "none"
KINDS = (TYPE_1, TYPE_2, RANDOM, PROGRESSIVE, UNIFORM, EXPONENTIAL)
NEED_COMPLETE_DATA = ("moments",)
# When the test ends at a given failure, these too have one definition in the literature.
_STANDARD_BY_FAILURES = ("mps", "ls")
_SAYS_CENSORED = re.compile(r"(?<!un)(?<!un-)(?<!non)(?<!non-)(?<!no )(?<!without )censor", re.I)
_TIMES_IN_WORDS = {
    PROPORTIONAL: "have a hazard proportional to the lifetimes'",
    UNIFORM: "are uniform from 0",
    EXPONENTIAL: "are exponential",
}


class Entry(NamedTuple):
    """One scheme of `censoring`, which is None for complete samples, and its n if it has one."""

    censoring: Censoring | None
    n: int | None = None


def read_censoring(node: Node) -> list[Entry]:
    """Read one scheme or a list of them. Without any, the samples are complete."""
    return list(dict.fromkeys(map(_entry, node.items()))) or [Entry(None)]


def _entry(node: Node) -> Entry:
    if node.is_text and node.text() == COMPLETE:
        return Entry(None)
    keys = node.mapping([*KINDS, "n", "times"]) if node.is_mapping else {}
    kinds = [kind for kind in KINDS if kind in keys]
    if len(kinds) != 1:
        raise node.error(
            f"must be {COMPLETE} or one scheme, such as {{type-1: 2.5}}, {{type-2: 15}}, "
            "{random: 0.2} or {progressive: [2, 0, 3]}; several go in a list"
        )
    kind, given = kinds[0], node[kinds[0]]
    n = node["n"].whole(2, MAX_N) or None
    if node["times"] and kind != RANDOM:
        raise node["times"].error(f"is only for `{RANDOM}`")
    if kind == PROGRESSIVE:
        return _progressive(given, n)
    if kind == TYPE_2:
        failures = node.required(kind).whole(1, n or MAX_N)
        return Entry(Censoring(kind, (failures,)), n)
    if kind == RANDOM:
        law = node["times"].choice(TIME_LAWS, "distributions") if node["times"] else ""
        return Entry(Censoring(kind, (given.number(0, 1),), law), n)
    time = given.number() if kind == TYPE_1 else given.number(0)
    return Entry(Censoring(kind, (time,)), n)


def _progressive(node: Node, stated_n: int | None) -> Entry:
    """Read the numbers removed, where 0*3 stands for 0, 0, 0 as it does in papers."""
    removed: list[int] = []
    for item in node.items():
        count, star, repeats = (part.strip() for part in item.text().partition("*"))
        repeats = repeats if star else "1"
        if not (count.isdecimal() and repeats.isdecimal() and len(count + repeats) < 12):
            raise item.error(f"must list whole numbers, with 0*3 for 0, 0, 0; not {item.text()!r}")
        removed += [int(count)] * min(int(repeats), MAX_PROGRESSIVE_N + 1)
    n = len(removed) + sum(removed)
    if not 2 <= n <= MAX_PROGRESSIVE_N:
        raise node.error(f"must put from 2 to {MAX_PROGRESSIVE_N:,} units on test")
    if stated_n not in (None, n):
        raise node.error(f"puts {n} units on test, and not {stated_n}")
    return Entry(Censoring(PROGRESSIVE, tuple(removed)), n)


def schemes_for(entries: Sequence[Entry], n: int) -> list[Censoring | None]:
    """List the schemes that apply to samples of n units, or say why there is none."""
    schemes = list(dict.fromkeys(entry.censoring for entry in entries if entry.n in (None, n)))
    if not schemes:
        sizes = ", ".join(dict.fromkeys(str(entry.n) for entry in entries))
        raise InputError(f"`censoring` has no scheme for n = {n}, but only for n = {sizes}")
    for scheme in schemes:
        if scheme and scheme.kind == TYPE_2 and scheme.setting[0] > n:
            raise InputError(f"{n} units cannot give {scheme.setting[0]} failures")
    return schemes


def require_complete(printed: PrintedFile, transcript: Transcript) -> None:
    """Refuse a table whose caption or title speaks of censoring, which would make it all differ."""
    first_row = transcript.grid.rows[0].cells if transcript.grid else []
    titles = [cell for cell in first_row if cell]
    if len(titles) > 1:  # they are headers, each of which is read
        titles = []
    if printed.choice:
        paper = open_document(printed.path, printed.form.encoding)
        titles.append(chosen_caption(paper, printed.choice).text)
    if any(map(_SAYS_CENSORED.search, titles)):
        raise InputError(
            f"{printed.title}: its caption speaks of censoring; "
            f"set `censoring` to the paper's scheme, or to {COMPLETE}"
        )


def require_usable(
    censoring: Censoring | None, model: ModelAtValues, point: Values, n: int
) -> None:
    """Refuse a scheme that cannot be applied at a point, or that seldom sees a failure."""
    if not censoring or censoring.counts_failures:
        return
    life = model.distribution(point)
    censoring.scheme(life, n)
    if censoring.has_unit and n * life.cdf(censoring.setting[0]) < FEWEST_FAILURES:
        raise InputError(f"next to none of {n} units fails by time {censoring.setting[0]:g}")


def scheme_of_printed(entries: Sequence[Entry], n: int, method: str) -> Censoring | None:
    """Give the one scheme under which a printed number is judged, or say why it cannot be."""
    censoring, *others = schemes_for(entries, n)
    if others:
        raise InputError("the table does not say which of `censoring` it is; give each its `n`")
    if not _is_standard(method, censoring):
        raise InputError(f"papers differ on what {method} is under this censoring")
    return censoring


def _is_standard(method: str, censoring: Censoring | None) -> bool:
    """Tell whether papers agree on what an estimator is under this scheme."""
    if censoring is None or method == MLE:
        return True
    is_weighted_type_2 = (method, censoring.kind) == ("wls", TYPE_2)
    return is_weighted_type_2 or (censoring.counts_failures and method in _STANDARD_BY_FAILURES)


def short_name(censoring: Censoring | None) -> str:
    """Name a scheme in a row's key, which has no room for a space or an equals sign."""
    if censoring is None:
        return COMPLETE
    if censoring.kind == PROGRESSIVE:
        return f"R({_removed(censoring, ',')})"
    law = f",{censoring.law}" if censoring.law else ""
    return f"{censoring.kind}({censoring.setting[0]:.10g}{law})"


def _removed(censoring: Censoring, separator: str) -> str:
    """Write a progressive scheme as papers do: 2, 0, 0, 0, 1 gives "2, 0*3, 1"."""
    runs = [(count, len(list(equal))) for count, equal in groupby(censoring.setting)]
    return separator.join(f"{count}*{times}" if times > 1 else str(count) for count, times in runs)


def in_words(censoring: Censoring) -> str:
    """Describe a scheme in a sentence."""
    value = censoring.setting[0]
    return {
        TYPE_1: f"Type I censoring: the test ends at time {value:g}.",
        TYPE_2: f"Type II censoring: the test ends at failure number {value}.",
        PROGRESSIVE: f"Progressive type II censoring, with R = ({_removed(censoring, ', ')}).",
        UNIFORM: f"Random censoring, at times that are uniform on (0, {value:g}).",
        EXPONENTIAL: f"Random censoring, at exponential times with mean {value:g}.",
        RANDOM: f"Random censoring of {100 * value:g}% of the units on average, at times that "
        f"{_TIMES_IN_WORDS[censoring.law or PROPORTIONAL]}.",
    }[censoring.kind]

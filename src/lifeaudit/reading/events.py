"""The many ways of writing whether a unit failed, and which columns look like one of them."""

import re
import shlex

from lifeaudit.reading import numbers
from lifeaudit.reading.column import FEW, Column, listed
from lifeaudit.reading.headers import fold, phrases

# A spare column of these alone is so likely to be the event that the reader asks.
_FLAGS = (
    phrases(
        "1, true, t, yes, y, evet, e, dogru, wahr, vrai, 0, false, f, no, n, hayir, h, yanlis, "
        "falsch, faux"
    ),
    phrases(
        "f, fail, failed, failure, broken, dead, death, died, event, exact, uncensored, ariza, s, "
        "c, suspended, suspension, censored, right censored, running, alive, survived, pass, "
        "passed, runout, run-out, sansurlu"
    ),
    {"1", "2"},
)
YES = phrases(
    "1, true, t, yes, y, evet, e, dogru, wahr, vrai, verdadero, vero, ja, oui, si, sim, да"
)
NO = phrases("0, false, f, no, n, hayir, h, yanlis, falsch, faux, falso, nein, nee, non, nao, нет")
FAILED = phrases(
    "f, fail, failed, failure, broken, dead, death, died, deceased, event, exact, uncensored, "
    "ariza, arizali, oldu, olu, ausgefallen, ausfall, defekt, verstorben, tot, decede, "
    "defaillant, panne, fallecido, muerto, fallo, falla, falha, obito, deceduto, guasto, отказ, "
    "умер"
)
RUNNING = phrases(
    "s, c, suspended, suspension, censored, right censored, running, still running, in service, "
    "alive, living, survived, surviving, pass, passed, runout, run-out, run out, sansurlu, sag, "
    "calisiyor, zensiert, lebend, lebt, in betrieb, censure, vivant, en service, censurado, vivo, "
    "en servicio, жив"
)
NOT_FAILED = RUNNING | (NO - {"f"})  # F may be "false", but also "failed"
BLANK = set(numbers.MISSING) - {"none", "*"}
_CENSORING_WORD = re.compile(
    r"\b(censored|suspen(ded|sions?)|run.?outs?|running|survived|alive|pass(ed)?|ok|intact"
    r"|(un|not |no |did not )(fail\w*|broken)|sansurlu)\b"
)
_CENSORING_STEM = re.compile(
    r"(?<![a-z])(is|right)?[cz]en[sz](?!us)|cnsr|sansur|ценз|删失|刪失|打ち切|절단"
)


def code_of(cell: str) -> str:
    """Give a cell in the form in which codes are compared: "Dead" is "dead", and "1.0" is "1"."""
    code = fold(cell)
    is_float = re.fullmatch(r"-?\d{1,9}([.,]\d*(e[-+]?\d\d?)?|e[-+]?\d\d?)", code)
    if is_float:
        return repr(float(code.replace(",", "."))).removesuffix(".0")
    return code


def _codes_in(column: Column) -> set[str]:
    """Give a column's codes, or one that no list has if it has too many labels to be an event."""
    if len(column.labels) > 4 * FEW:
        return {"many"}
    return set(map(code_of, column.labels))


def is_flag(column: Column) -> bool:
    """Tell whether a column holds only the codes of one usual scheme, such as 0 and 1."""
    codes = _codes_in(column) - {""}
    return bool(codes) and any(codes <= scheme for scheme in _FLAGS)


def is_yes_or_no(column: Column) -> bool:
    return _codes_in(column) <= YES | NO


def is_plain(column: Column) -> bool:
    """Tell whether a column's labels say which units failed, as Deceased and Living do.

    Single letters say so only under a header that spells them out, as "State F or S" does.
    """
    if column.typed:
        return False
    codes = _codes_in(column)
    if not codes <= FAILED | RUNNING:
        return False
    if {"f", "s"} <= column.words:
        return True
    are_words = min(map(len, codes)) > 2
    return are_words and bool(codes & FAILED and codes & RUNNING)


def is_qualifier(column: Column) -> bool:
    """Tell whether a column holds signs such as < and >, and otherwise only = or nothing."""
    signs = {label for label in column.labels if label != "=" and label.lower() not in BLANK}
    return bool(signs) and signs <= numbers.SIGNS.keys()


def mentions_censoring(texts: list[str]) -> bool:
    """Tell whether any of the texts has words such as "censored", "runout" or "did not fail"."""
    return bool(_CENSORING_WORD.search(fold("\n".join(set(texts))).replace("_", " ")))


def says_running(label: str) -> bool:
    """Tell whether a label is a word, and no mere letter, for a unit that has not failed."""
    return len(label) > 1 and code_of(label) in RUNNING


def names_censoring(column: Column) -> bool:
    """Tell whether a header speaks of censoring or survival, as `zensiert` and `alive` do."""
    return bool(_CENSORING_STEM.search(fold(column.name))) or column.key in RUNNING - {"s", "c"}


def hint(column: Column) -> str:
    """Say how to use a column as the event. It names the codes, as no header settles them."""
    give_event = f"give --event {column.argument}"
    if is_qualifier(column):
        return give_event
    labels = column.all_labels
    filled = [label for label in labels if code_of(label) not in BLANK]
    if len(filled) == len(labels):
        return f"{give_event}, and --failure for each of {listed(filled)} that means a failure"

    if_blanks_failed = f"{give_event} --failure '' where an empty cell is a failure"
    if len(filled) > FEW:
        options = ["--failure filled"]
    else:
        modes = [label for label in filled if code_of(label) not in NOT_FAILED]
        options = [f"--failure {shlex.quote(mode)}" for mode in modes]
    if not options:
        return if_blanks_failed
    if_blanks_run = f"{give_event} {' '.join(options)} where an empty cell is a unit still running"
    if 1 < len(filled) <= FEW:
        if_blanks_run += " (omitting any label that is no failure)"
    return f"{if_blanks_run}, or {if_blanks_failed}"

"""What a table says about its models together: their order, and how much the winner's lead is."""

from collections.abc import Iterator, Mapping
from math import isinf

from lifeaudit.audit.criteria import criterion
from lifeaudit.audit.fits.binding import as_printed
from lifeaudit.audit.fits.findings import limits_text
from lifeaudit.audit.fits.judging import CheckedRow
from lifeaudit.audit.fits.ranking import PENALISED, RANKED, comparable, not_recomputed
from lifeaudit.audit.fits.refit import Refits, RowFits
from lifeaudit.audit.grading import Size
from lifeaudit.audit.record import Record
from lifeaudit.audit.results import Finding, Ranking
from lifeaudit.audit.verdicts import Verdict
from lifeaudit.audit.wording import by_number, title
from lifeaudit.estimation.methods import MLE
from lifeaudit.estimation.notes import listed
from lifeaudit.fitting import COX
from lifeaudit.optimize.diagnosis import OK

NOISE = 2.0  # in AIC: the usual limit below which two models are equally well supported
_SAME_FIT = 0.01  # in AIC: a common model that is no better than this is the winner itself
_COMMON_NAMES = {"weibull": "Weibull", "loglogistic": "log-logistic"}


def table_findings(
    rows: list[CheckedRow], rankings: list[Ranking], refits: Refits, preferred: str | None
) -> Iterator[Finding]:
    """Compare the rows of one data set. `preferred` is the name of the paper's winner."""
    groups = comparable(rows)
    if not groups:
        yield from _preference_as_printed(rows, preferred)
        return
    yield from _changes(rankings, in_groups=len(groups) > 1)
    if len(groups) > 1:
        yield _different_observations(groups)
    yield from _differently_counted_thresholds(rows)
    if unfitted := [row.name for row in rows if not row.fit]:
        if len({row.row.label for row in rows}) > 1:  # else the rows are one model's methods
            text = f"The models are not ranked, since {listed(unfitted)} could not be refitted."
            yield Finding(Size.REMARK, unfitted, text)
        return
    yield from _unranked_columns(rows)
    # Other methods do not seek the highest likelihood, so an AIC does not choose among them.
    if by_likelihood := [row for row in rows if row.row.method == MLE]:
        names = {row.name for row in by_likelihood}
        among = [ranking for ranking in rankings if names.issuperset(ranking.printed)]
        yield from _winner(by_likelihood, among, refits, preferred if preferred in names else None)


def _unranked_columns(rows: list[CheckedRow]) -> Iterator[Finding]:
    """Remark on the columns that give no ranking, as some row's value could not be recomputed."""
    lacking = {column: names for column in RANKED if (names := not_recomputed(rows, column))}
    if lacking:
        names = list(dict.fromkeys(name for names in lacking.values() for name in names))
        columns = listed(list(map(title, lacking)), "or")
        why = f"it could not be recomputed for {listed(names)}"
        yield Finding(Size.REMARK, names, f"The models are not ranked by {columns}, since {why}.")


def _winner(
    rows: list[CheckedRow], rankings: list[Ranking], refits: Refits, preferred: str | None
) -> Iterator[Finding]:
    """Find the lowest AIC on observations that all rows can use, and say how sound that win is."""
    all_whole = all(row.fit and row.fit.record is refits.of(row.row).whole for row in rows)
    records = _on_one_sample({row.name: refits.of(row.row) for row in rows}, all_whole)
    if len(records) < len(rows) or any(record.model == COX for record in records.values()):
        return
    in_groups = len(comparable(rows)) > 1
    aics = {}
    for row in rows:
        assert row.fit
        record = records[row.name]
        # Between groups, whether a threshold is counted must not differ either.
        k = len(record.parameters) - len(row.row.fixed) if in_groups else row.fit.k
        aics[row.name] = _aic(record, k)
    aics = dict(sorted(aics.items(), key=lambda pair: pair[1]))
    winner = next(iter(aics))
    if in_groups:
        yield _on_shared_observations(aics, records[winner].n)
    if preferred and preferred != winner:
        yield _preference(preferred, winner, aics, [] if in_groups else rankings)
    yield from _narrow_lead(winner, aics)
    printed_winner = _by_weight(rankings)[0].printed[0] if rankings else None
    for name in dict.fromkeys(filter(None, [winner, preferred, printed_winner])):
        yield from _irregular(name, records[name])
    common = _on_one_sample(refits.common_on(rows[0].row.data), all_whole)
    yield from _common_rival(winner, aics[winner], records[winner], common)


def _on_one_sample(fits: Mapping[str, RowFits], whole: bool) -> dict[str, Record]:
    """Pick the fits to the whole sample, or those without its first observation, that succeeded."""
    records = {name: both.whole if whole else both.without_first for name, both in fits.items()}
    return {name: record for name, record in records.items() if record and record.has_estimate}


def _aic(record: Record, k: int) -> float:
    return criterion("aic", record.loglik, k, record.n)


def _by_weight(rankings: list[Ranking]) -> list[Ranking]:
    """Sort rankings so that the criterion which is taken to decide comes first."""
    return sorted(rankings, key=lambda ranking: RANKED.index(ranking.criterion))


def _changes(rankings: list[Ranking], in_groups: bool) -> Iterator[Finding]:
    """Give one finding on all the rankings that change, led by the change that matters most."""
    changed = [ranking for ranking in _by_weight(rankings) if not ranking.stands]
    if not changed:
        return
    with_new_winner = (one for one in changed if one.printed[0] != one.recomputed[0])
    leading = next(with_new_winner, changed[0])
    alike, others = list[str](), list[str]()
    for ranking in changed:
        is_alike = (ranking.printed, ranking.recomputed) == (leading.printed, leading.recomputed)
        (alike if is_alike else others).append(title(ranking.criterion))
    among = " of those on the same observations" if in_groups else ""
    theirs, ours = leading.printed[0], leading.recomputed[0]
    if theirs == ours:
        text = f"The order by {listed(alike)} changes, though {theirs} stays the best{among}."
    else:
        text = f"By {listed(alike)} the best model{among} is {ours}, not {theirs}."
    text += f" The printed order is {', '.join(leading.printed)}; "
    text += f"recomputed, it is {', '.join(leading.recomputed)}."
    if others:
        text += f" The order by {listed(others)} changes too."
    yield Finding(Size.MATERIAL, leading.recomputed, text)


def _different_observations(groups: list[list[CheckedRow]]) -> Finding:
    """Say which observations each group of rows uses. It is material if the table compares them."""
    parts = []
    for group in groups:
        assert group[0].fit
        record = group[0].fit.record
        what = "a partial likelihood" if record.model == COX else f"{record.n} observations"
        names = listed([row.name for row in group])
        parts.append(f"{names} {by_number(len(group), 'uses', 'use')} {what}")
    with_criteria = [
        group for group in groups if any(row.cells.keys() & set(RANKED) for row in group)
    ]
    return Finding(
        Size.MATERIAL if len(with_criteria) > 1 else Size.REMARK,
        [row.name for group in groups for row in group],
        f"The rows are not likelihoods of the same observations, so their criteria do not "
        f"compare: {'; '.join(parts)}.",
    )


def _on_shared_observations(aics: Mapping[str, float], n: int) -> Finding:
    shown = listed([f"{name} {aic:.2f}" for name, aic in aics.items()])
    return Finding(
        Size.REMARK,
        list(aics),
        f"On the {n} observations that all can use, and with every threshold counted, the AICs "
        f"are {shown}.",
    )


def _differently_counted_thresholds(rows: list[CheckedRow]) -> Iterator[Finding]:
    """Remark on rows that count a threshold beside rows that do not. Either alone is right."""
    counted, uncounted = list[str](), list[str]()
    for row in rows:
        penalised = (row.cells[column].judgement for column in PENALISED if column in row.cells)
        count_is_known = any(judgement.verdict != Verdict.UNEXPLAINED for judgement in penalised)
        if row.fit and row.convention and row.convention.threshold and count_is_known:
            (counted if row.fit.k > row.fit.record.n_parameters else uncounted).append(row.name)
    if counted and uncounted:
        yield Finding(
            Size.REMARK,
            counted + uncounted,
            f"The threshold is counted as a parameter for {listed(counted)}, but not for "
            f"{listed(uncounted)}. Not counting it lowers an AIC by 2.",
        )


def _preference(
    preferred: str, winner: str, aics: Mapping[str, float], rankings: list[Ranking]
) -> Finding:
    """Say that the paper prefers another model than the best by AIC, and whether it can do so."""
    won = [ranking.criterion for ranking in rankings if ranking.recomputed[0] == preferred]
    text = f"The paper prefers {preferred}. By AIC, {winner} is better "
    text += f"({aics[winner]:.2f} against {aics[preferred]:.2f})"
    text += f", though {preferred} is the best by {listed(list(map(title, won)))}." if won else "."
    # The largest model nearly always has the highest likelihood, so that is no defence.
    deciding = [ranking for ranking in rankings if ranking.criterion in PENALISED] or rankings
    wins_a_deciding_column = any(ranking.recomputed[0] == preferred for ranking in deciding)
    is_close_and_wins_another = bool(won) and aics[preferred] - aics[winner] < NOISE
    is_defensible = wins_a_deciding_column or is_close_and_wins_another
    return Finding(Size.REMARK if is_defensible else Size.MATERIAL, [preferred, winner], text)


def _preference_as_printed(rows: list[CheckedRow], preferred: str | None) -> Iterator[Finding]:
    """Remark, where nothing was refitted, if the paper's own AICs favour another model."""
    aics = {
        row.name: as_printed(row.cells["aic"].number)
        for row in rows
        if "aic" in row.cells and not row.row.own_data
    }
    if preferred not in aics:
        return
    winner = min(aics, key=lambda name: aics[name].value)
    if aics[winner].value < aics[preferred].value:
        text = f"The paper prefers {preferred}, but prints a lower AIC for {winner} "
        text += f"({aics[winner].text} against {aics[preferred].text})."
        yield Finding(Size.REMARK, [preferred, winner], text)


def _narrow_lead(winner: str, aics: Mapping[str, float]) -> Iterator[Finding]:
    """Remark on the models that the winner leads by too little to tell them apart."""
    leads = {name: aic - aics[winner] for name, aic in aics.items() if name != winner}
    if close := [name for name, lead in leads.items() if lead < NOISE]:
        gaps = listed([f"{leads[name]:.2f} over {name}" for name in close])
        yield Finding(
            Size.REMARK,
            [winner, *close],
            f"{winner} has the lowest AIC, but its lead is within noise: {gaps}, where less than "
            f"{NOISE:g} does not tell models apart.",
        )


def _irregular(name: str, record: Record) -> Iterator[Finding]:
    """Remark on a fit whose parameters are not identified, or lie on a bound."""
    limits = list(record.limits.values())
    # One that reaches a bound is determined. Several that vanish together leave only a ratio.
    runs_off = any(map(isinf, limits)) or limits.count(0) > 1
    if record.unidentified:
        why = f"other values of {listed(list(record.unidentified))} fit exactly as well"
        text = f"The parameters of {name} are not identified: {why}."
    elif runs_off:
        why = f"on these data its likelihood is highest in a limit, as {limits_text(record)}"
        text = f"The parameters of {name} are not identified: {why}."
    elif limits:
        text = (
            f"The likelihood of {name} is highest on a bound, as {limits_text(record)}, where the "
            "usual standard errors do not hold."
        )
    else:
        return
    yield Finding(Size.REMARK, [name], text)


def _common_rival(
    winner: str, aic: float, record: Record, common: Mapping[str, Record]
) -> Iterator[Finding]:
    """Remark on a usual two-parameter model that makes the winner needless.

    A larger model has to do clearly better to be needed. A small one has only to do as well.
    """
    rivals = {
        model: _aic(rival, rival.n_parameters)
        for model, rival in common.items()
        if rival.status == OK
    }
    if not rivals:
        return
    model = min(rivals, key=rivals.__getitem__)
    winner_is_larger = record.n_parameters > common[model].n_parameters
    if rivals[model] < aic + (NOISE if winner_is_larger else -_SAME_FIT):
        how = "better than" if rivals[model] < aic - NOISE else "as well as"
        name, k = _COMMON_NAMES.get(model, model), common[model].n_parameters
        rival = f"The two-parameter {name} distribution"
        if k > 2:
            rival = f"The {name} regression, with {k} parameters,"
        text = f"{rival} does {how} {winner}: its AIC is {rivals[model]:.2f}, against {aic:.2f}."
        yield Finding(Size.REMARK, [winner], text)

"""The sentences that say what was found in a paper, and what was not."""

from lifeaudit.audit.wording import by_number
from lifeaudit.drafting.draft import Draft
from lifeaudit.estimation.notes import listed
from lifeaudit.exhibits.paper import Origin

MOST_LABELS = 12  # named in one sentence


def origin_of(draft: Draft) -> Origin:
    """Give all that a check says about the draft that it rests on."""
    doubts = [
        *(f"{drafted.key}: {remark}" for drafted in draft.tables for remark in drafted.doubts),
        *on_left_out(draft),
        *on_labels(draft),
        *_on_not_understood(draft),
    ]
    unread = sum(len(table.transcript.numbers) for table in draft.left_out)
    choices = [
        f"{drafted.key}: {note}"
        for drafted in draft.tables
        for note in drafted.notes
        if drafted.settings.get("data")
    ]
    return Origin(on_data(draft) + choices, doubts, len(draft.left_out), unread)


def _on_not_understood(draft: Draft) -> list[str]:
    """Count the numbers without a meaning in one sentence, as their reasons would fill pages."""
    transcripts = {drafted.key: drafted.table.transcript for drafted in draft.tables}
    counts = {key: len(each.numbers) - len(each.understood) for key, each in transcripts.items()}
    keys, total = [key for key, count in counts.items() if count], sum(counts.values())
    if not keys:
        return []
    return [
        f"The labels of {total} {by_number(total, 'number', 'numbers')} in {listed(keys)} were "
        "not understood. A check of the draft says which, and what would settle it."
    ]


def on_tables(draft: Draft) -> list[str]:
    """Give a line on each table that has a kind, and on each guess about it."""
    lines = []
    for drafted in draft.tables:
        transcript, data = drafted.table.transcript, drafted.settings.get("data")
        names = list(data.values()) if isinstance(data, dict) else [str(data)]
        of_data = f", of {listed(list(dict.fromkeys(names)))}" if data else ""
        understood = f"{len(transcript.understood)} of {len(transcript.numbers)} numbers understood"
        line = f"{drafted.key}: {drafted.table.kind}{of_data}; {understood}."
        lines.append(" ".join([line, *drafted.notes, *drafted.doubts]))
    return lines


def on_data(draft: Draft) -> list[str]:
    """Give a line on each data set that the paper lists."""
    lines = [f"{data.name}: {data.description}" for data in draft.data]
    return lines or ["No list of data was found in the paper."]


def on_left_out(draft: Draft) -> list[str]:
    """Say which parts of the paper are in no exhibit, and why."""
    numbers_by_problem: dict[str, list[str]] = {}
    for table in draft.left_out:
        numbers_by_problem.setdefault(table.problem.rstrip("."), []).append(table.caption.number)
    sentences = [f"The paper inputs {file}, so that is not read." for file in draft.unread_inputs]
    for problem, numbers in numbers_by_problem.items():
        tables = f"{by_number(len(numbers), 'Table', 'Tables')} {listed(numbers)}"
        if problem:
            sentences.append(f"{tables} could not be read: {problem}.")
        else:
            verb = by_number(len(numbers), "is", "are")
            sentences.append(f"{tables} {verb} of no kind that was recognised.")
    return sentences


def on_labels(draft: Draft) -> list[str]:
    """Say which labels need a formula, and why any that the catalogue has is among them."""
    sentences = [f"{label} is not refitted. {why}" for label, why in draft.untyped.items() if why]
    labels = list(draft.untyped)
    if len(labels) > MOST_LABELS:
        labels[MOST_LABELS:] = [f"{len(labels) - MOST_LABELS} more"]
    if labels:
        sentences.append(f"A formula is needed for {listed(labels)}.")
    return sentences

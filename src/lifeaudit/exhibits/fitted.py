"""From the stored fits back to what tables and figures use."""

from collections.abc import Mapping
from typing import Any

from lifeaudit.audit.fits.binding import threshold_of
from lifeaudit.audit.record import ModelRow, Record
from lifeaudit.distributions.law import Distribution
from lifeaudit.distributions.registry import find_family


def records_in(group: Mapping[str, Any]) -> dict[str, Record]:
    """Restore one group of stored fits, by their labels."""
    return {label: Record(**stored) for label, stored in group.items()}


def distribution_of(record: Record) -> Distribution:
    """Give a fit's distribution, even where an estimate is at a limit of its range."""
    family = find_family(record.model)
    return Distribution(family, *(record.parameters[name] for name in family.names))


def model_row(record: Record) -> ModelRow:
    """Make a table's row of a fit, with each estimate under its symbol in the model's formula."""
    searched = [name for name in record.parameters if name != threshold_of(record.model)]
    return ModelRow.of(record, **{name: name for name in searched})

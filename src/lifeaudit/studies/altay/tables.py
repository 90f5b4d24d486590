"""What our tables of the slides' estimators have beyond their kind."""

from lifeaudit.audit.cells import Table
from lifeaudit.exhibits.kinds.fits import Fits
from lifeaudit.pipeline.stored import Stored


def with_cma_es(table: Table, exhibit: Fits, stored: Stored) -> None:
    last = table.rows.pop("two-parameter")
    table.rows |= exhibit.table_of(stored.records(exhibit.data), stored.sample(exhibit.data)).rows
    table.rows["two-parameter"] = last

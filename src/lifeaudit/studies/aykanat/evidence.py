"""Evidence that needs sight of the printed numbers."""

from lifeaudit.audit.model_rows import Evidence, Published, fit_evidence
from lifeaudit.pipeline.stored import Stored
from lifeaudit.studies.aykanat.tables import BEARINGS, PIGS, model_row


def evidence(stored: Stored, published: Published) -> Evidence:
    found: Evidence = {}
    for exhibit, dataset in (("table_5_2", BEARINGS), ("table_5_4", PIGS), ("table_5_5", PIGS)):
        for label in published[exhibit]:
            found |= fit_evidence(
                published, exhibit, label, model_row(stored, dataset, label), stored.sample(dataset)
            )
    return found

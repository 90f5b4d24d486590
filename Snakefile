# Rebuild every table and figure of the sources, and audit their printed numbers.
# lifeaudit.pipeline.plan says what each step reads, calls and writes.

import sys
from pathlib import Path

# Snakemake puts this folder first, where a user's random.py would pass for the real one.
sys.path[:] = [entry for entry in sys.path if Path(entry) != Path(workflow.basedir)]

from snakemake.utils import min_version

from lifeaudit.pipeline.schedule import Schedule

min_version("9.2")


configfile: Path(workflow.basedir) / "config.yaml"


SCHEDULE = Schedule(workflow, config)
PLAN = SCHEDULE.plan


rule all:
    """Make every result. The manifest comes last, as it lists all the others."""
    input:
        "results/manifest.json",
    localrule: True


include: "workflow/rules/common.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"


onstart:
    SCHEDULE.start()

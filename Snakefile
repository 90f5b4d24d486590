# Rebuild every table and figure of the sources, and audit their printed numbers.

from pathlib import Path

from snakemake.utils import min_version

from lifeaudit.pipeline.lock import hold_lock
from lifeaudit.pipeline.plan import plan_or_exit

min_version("9.0")


configfile: Path(workflow.basedir) / "config.yaml"


PLAN = plan_or_exit(config, Path(workflow.basedir), workflow.overwrite_configfiles)
ENVIRONMENT = str(PLAN.root / "environment.yml")


rule all:
    input:
        "results/manifest.json",
    localrule: True


include: "workflow/rules/ingest.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/report.smk"


onstart:
    hold_lock()

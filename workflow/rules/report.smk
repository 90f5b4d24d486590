# What draws on every source: collect ──> html_report ──> manifest.


rule collect:
    """Gather the verdicts of all the sources into three CSV files and a summary."""
    input:
        inputs(PLAN.collect),
    output:
        [report(name, category="Audit") for name in PLAN.collect.outputs],
    log:
        PLAN.collect.log,
    conda:
        ENVIRONMENT
    params:
        step=described(PLAN.collect),
    message:
        PLAN.collect.title
    script:
        "../scripts/step.py"


rule html_report:
    """Write the overview, a page and exhibits.tex for each source, and copies of linked files."""
    input:
        inputs(PLAN.report),
    output:
        PLAN.report.outputs,
    log:
        PLAN.report.log,
    conda:
        ENVIRONMENT
    params:
        step=described(PLAN.report),
    message:
        PLAN.report.title
    script:
        "../scripts/step.py"


rule manifest:
    """List the versions, the config, and the checksum of every input and result."""
    input:
        inputs(PLAN.manifest),
    output:
        PLAN.manifest.outputs,
    log:
        PLAN.manifest.log,
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step=described(PLAN.manifest),
    message:
        PLAN.manifest.title
    script:
        "../scripts/step.py"

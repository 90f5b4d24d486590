for source in PLAN.sources:

    rule:
        name:
            f"audit_{source.key}"
        input:
            published=source.published_files,
            data=source.path("data.json"),
            fits=source.path("fits.json"),
            cells=source.path("tables.json"),
            study=source.study.path,
            code=source.code("audit", "evidence", "conclusions"),
        output:
            audit=source.path("audit.json"),
            tables=source.as_published_files,
        log:
            source.log("audit"),
        conda:
            ENVIRONMENT
        params:
            source=source.key,
        message:
            f"Auditing {source.key}"
        script:
            "../scripts/audit.py"


rule collect:
    input:
        audits=[source.path("audit.json") for source in PLAN.sources],
        code=PLAN.code("collect"),
    output:
        cells=report("results/audit/cells.csv", category="Audit"),
        conclusions=report("results/audit/conclusions.csv", category="Audit"),
        summary=report("results/audit/summary.txt", category="Audit"),
    log:
        "results/logs/collect.log",
    conda:
        ENVIRONMENT
    message:
        "Collecting the verdicts"
    script:
        "../scripts/collect.py"

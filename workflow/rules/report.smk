rule html_report:
    input:
        results=[source.outputs for source in PLAN.sources],
        studies=[source.study.path for source in PLAN.sources],
        audit=rules.collect.output,
        code=PLAN.code("report"),
    output:
        page="results/report/index.html",
        files=directory("results/report/files"),
    log:
        "results/logs/report.log",
    conda:
        ENVIRONMENT
    params:
        sources=PLAN.config["sources"],
        formats=PLAN.config["figure_formats"],
    message:
        "Writing the report"
    script:
        "../scripts/report.py"


rule manifest:
    input:
        data=PLAN.input_files,
        results=[[source.outputs, source.intermediates] for source in PLAN.sources],
        audit=rules.collect.output,
        page="results/report/index.html",
        code=PLAN.code("manifest"),
    output:
        manifest="results/manifest.json",
    log:
        "results/logs/manifest.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        provenance=PLAN.provenance(),
        root=lambda wildcards: str(PLAN.root),
    message:
        "Writing the manifest"
    script:
        "../scripts/manifest.py"

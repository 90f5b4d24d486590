for source in PLAN.sources:

    rule:
        name:
            f"ingest_{source.key}"
        input:
            files=source.data_files,
            catalog=PLAN.data_catalog,
            code=source.code("ingest"),
        output:
            data=source.path("data.json"),
        log:
            source.log("ingest"),
        priority: 2
        conda:
            ENVIRONMENT
        params:
            names=source.study.data,
            wind_column=source.wind_column,
        message:
            f"Checking the data of {source.key}"
        script:
            "../scripts/ingest.py"

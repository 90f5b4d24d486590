# The same steps for every source; what they make is listed in its study.yaml.
# The slow steps have priority, so that no core is left waiting at the end.
for source in PLAN.sources:

    rule:
        name:
            source.key
        input:
            source.outputs,
        localrule: True

    rule:
        name:
            f"fit_{source.key}"
        input:
            data=source.path("data.json"),
            code=source.code("fit", "fits"),
        output:
            fits=source.path("fits.json"),
        log:
            source.log("fit"),
        priority: 2
        conda:
            ENVIRONMENT
        params:
            source=source.key,
            settings=source.settings,
        message:
            f"Fitting {source.key}"
        script:
            "../scripts/fit.py"

    if source.replications:

        rule:
            name:
                f"simulate_{source.key}"
            input:
                code=source.code("simulate", "simulations"),
            output:
                part=source.path("simulations/{first}-{last}.npz"),
            log:
                source.log("simulate_{first}-{last}"),
            wildcard_constraints:
                first=r"\d+",
                last=r"\d+",
            priority: 2
            conda:
                ENVIRONMENT
            params:
                source=source.key,
                seed=PLAN.config["seed"],
            message:
                f"Simulating {source.key}, replications {{wildcards.first}} to {{wildcards.last}}"
            script:
                "../scripts/simulate.py"

    rule:
        name:
            f"tabulate_{source.key}"
        input:
            data=source.path("data.json"),
            fits=source.path("fits.json"),
            parts=source.simulation_parts,
            study=source.study.path,
            code=source.code("tabulate", *source.study.table_modules),
        output:
            cells=source.path("tables.json"),
            tables=report(source.table_files, category=source.study.name, subcategory="Tables"),
        log:
            source.log("tabulate"),
        conda:
            ENVIRONMENT
        params:
            source=source.key,
        message:
            f"Making the tables of {source.key}"
        script:
            "../scripts/tabulate_results.py"

    rule:
        name:
            f"plot_{source.key}"
        input:
            data=source.path("data.json"),
            fits=source.path("fits.json"),
            study=source.study.path,
            code=source.code("plot", "figures"),
        output:
            figures=report(source.figure_files, category=source.study.name, subcategory="Figures"),
        log:
            source.log("plot"),
        priority: 1
        conda:
            ENVIRONMENT
        params:
            source=source.key,
        message:
            f"Drawing the figures of {source.key}"
        script:
            "../scripts/plot.py"

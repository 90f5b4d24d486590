# The chain of one source. Each block makes a rule for every source, such as fit_danis.
#
#   ingest ──> fit ──┬──> plot
#                    v
#   simulate ──> tabulate ──> audit

SIMULATING = [source for source in PLAN.sources if source.simulations]
PLOTTING = [source for source in PLAN.sources if source.figure_files]

# The slow steps, and those that they wait for, have priority, so that no core idles at the end.
# A source with simulated exhibits has the longest chain, and the most figures.
FIRST, SECOND, THIRD, FOURTH = 4, 3, 2, 1


for source in PLAN.sources:

    rule ingest:
        """Read the data files, check them, and store them with their origins."""
        name:
            f"ingest_{source.key}"
        input:
            inputs(source.ingest),
        output:
            source.ingest.outputs,
        log:
            source.ingest.log,
        priority: SECOND
        conda:
            ENVIRONMENT
        params:
            step=described(source.ingest),
        message:
            source.ingest.title
        script:
            "../scripts/step.py"


for source in PLAN.sources:

    rule fit:
        """Fit every model that the tables and figures need to the stored data."""
        name:
            f"fit_{source.key}"
        input:
            inputs(source.fit),
        output:
            source.fit.outputs,
        log:
            source.fit.log,
        priority: SECOND
        conda:
            ENVIRONMENT
        params:
            step=described(source.fit),
        message:
            source.fit.title
        script:
            "../scripts/step.py"


for source in SIMULATING:

    rule simulate:
        """Draw samples and estimate from each, in one job for each part of the replications."""
        name:
            f"simulate_{source.key}"
        input:
            of_part(source, SCHEDULE.inputs),
        output:
            source.path("simulations/{part}.npz"),
        log:
            f"results/logs/{source.key}/simulate_{{part}}.log",
        priority: FIRST
        conda:
            ENVIRONMENT
        params:
            step=of_part(source, asdict),
        message:
            "{params.step[title]}"
        script:
            "../scripts/step.py"


for source in PLAN.sources:

    rule tabulate:
        """Make the tables, as CSV and LaTeX, from the data, the fits and the simulations."""
        name:
            f"tabulate_{source.key}"
        input:
            inputs(source.tabulate),
        output:
            exhibits(source, source.tabulate, "Tables"),
        log:
            source.tabulate.log,
        priority: THIRD if source.designs else 0
        conda:
            ENVIRONMENT
        params:
            step=described(source.tabulate),
        message:
            source.tabulate.title
        script:
            "../scripts/step.py"


for source in PLOTTING:

    rule plot:
        """Draw the figures from the data and the fits."""
        name:
            f"plot_{source.key}"
        input:
            inputs(source.plot),
        output:
            exhibits(source, source.plot, "Figures"),
        log:
            source.plot.log,
        priority: THIRD if source.designs else FOURTH
        conda:
            ENVIRONMENT
        params:
            step=described(source.plot),
        message:
            source.plot.title
        script:
            "../scripts/step.py"


for source in PLAN.sources:

    rule audit:
        """Give a verdict on each printed number, equation and conclusion."""
        name:
            f"audit_{source.key}"
        input:
            inputs(source.audit),
        output:
            source.audit.outputs,
        log:
            source.audit.log,
        priority: THIRD if source.designs else 0
        conda:
            ENVIRONMENT
        params:
            step=described(source.audit),
        message:
            source.audit.title
        script:
            "../scripts/step.py"


for source in PLAN.sources:

    rule whole_source:
        """Make the tables, figures and verdicts of one source, as in `snakemake danis`."""
        name:
            target(source)
        input:
            source.outputs,
        localrule: True

from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.collect import collect

with logged(snakemake.log[0]):
    collect(
        snakemake.input.audits,
        snakemake.output.cells,
        snakemake.output.conclusions,
        snakemake.output.summary,
    )

from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.audit import audit

with logged(snakemake.log[0]):
    audit(
        snakemake.params.source,
        snakemake.input.published,
        snakemake.input.data,
        snakemake.input.fits,
        snakemake.input.cells,
        snakemake.output.audit,
    )

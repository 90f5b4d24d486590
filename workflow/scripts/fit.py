from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.fit import fit

with logged(snakemake.log[0]):
    fit(
        snakemake.params.source,
        snakemake.input.data,
        snakemake.params.settings,
        snakemake.output.fits,
    )

from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.plot import plot

with logged(snakemake.log[0]):
    plot(
        snakemake.params.source,
        snakemake.input.data,
        snakemake.input.fits,
        snakemake.output.figures,
    )

from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.tabulate import tabulate

with logged(snakemake.log[0]):
    tabulate(
        snakemake.params.source,
        snakemake.input.data,
        snakemake.input.fits,
        snakemake.input.parts,
        snakemake.output.cells,
    )

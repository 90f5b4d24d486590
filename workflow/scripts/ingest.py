from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.ingest import ingest

with logged(snakemake.log[0]):
    ingest(
        snakemake.params.names,
        snakemake.input.files,
        snakemake.input.catalog,
        snakemake.params.wind_column,
        snakemake.output.data,
    )

from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.manifest import manifest

with logged(snakemake.log[0]):
    manifest(
        snakemake.params.provenance,
        snakemake.params.root,
        snakemake.input.data,
        [*snakemake.input.results, *snakemake.input.audit, snakemake.input.page],
        snakemake.output.manifest,
    )

from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.simulate import simulate

with logged(snakemake.log[0]):
    simulate(
        snakemake.params.source,
        snakemake.params.seed,
        int(snakemake.wildcards.first),
        int(snakemake.wildcards.last),
        snakemake.output.part,
    )

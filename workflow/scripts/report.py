from lifeaudit.pipeline.files import logged
from lifeaudit.pipeline.steps.report import report

with logged(snakemake.log[0]):
    report(snakemake.params.sources, snakemake.params.formats, snakemake.output.page)

import gc

# A short step would spend a third of its time looking for cycles among the libraries' objects,
# while it imports them and again as it exits.
gc.set_threshold(100_000)

from lifeaudit.pipeline.running import run  # noqa: E402
from lifeaudit.pipeline.step import Step  # noqa: E402

run(Step(**snakemake.params.step))
gc.freeze()

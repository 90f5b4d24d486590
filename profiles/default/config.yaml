# Snakemake reads this by itself. It lets a killed run resume with no manual step: outputs that were
# being written are made again, and the Snakefile holds a lock that dies with its process.
rerun-incomplete: true
nolock: true
# The records in results/ say what is stale. Snakemake's other triggers would only add false alarms.
rerun-triggers: [mtime]
# Snakemake would take a checksum of each input again for each output, which the report has 200 of.
max-checksum-file-size: "0"

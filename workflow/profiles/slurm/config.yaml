# pip install ".[cluster]", then: snakemake --profile workflow/profiles/slurm
executor: slurm
jobs: 100
latency-wait: 60
default-resources:
  mem_mb: 1000
  runtime: 60 # minutes
  # slurm_account: your-account
  # slurm_partition: your-partition

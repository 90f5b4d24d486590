"""What the Snakemake rules call. It finds the studies by name, and imports none of them."""

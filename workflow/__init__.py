"""Input files, the Snakemake stages, the report and the command line."""

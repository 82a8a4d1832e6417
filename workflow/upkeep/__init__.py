"""What `make` runs: the snapshot, the formula pages and the system libraries."""

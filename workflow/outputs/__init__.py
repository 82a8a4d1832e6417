"""Results as files: exports, plots and fields."""

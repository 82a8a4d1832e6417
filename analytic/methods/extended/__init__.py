"""The extended formula. docs/theory/extended.md prints it whole."""

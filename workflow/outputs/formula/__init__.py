"""The extended formula as it is printed: one description, and all that is written from it."""

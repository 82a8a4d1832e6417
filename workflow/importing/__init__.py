"""Gearbox files of other programs, as case files."""

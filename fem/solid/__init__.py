"""The solid model of `fem-3d`. docs/theory/theory.md goes through its files, with their words."""

"""The solid model of `fem-3d`. docs/theory.md goes through its files in order, with their words."""

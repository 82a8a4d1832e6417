"""Geometry, load sharing and the closed-form methods. Needs only numpy and scipy."""

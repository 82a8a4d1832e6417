"""Finite-element contact: mesh, compliance, contact, sweep and fields."""

"""Regression and error statistics: tables in, coefficients out."""

"""Choosing the flank modifications: what is judged, and the searches."""

"""Many gear pairs: planning, running and verifying a study, and its folder."""

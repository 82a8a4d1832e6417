"""The jobs of the workflow, a module per stage. Each works in the run's folder."""

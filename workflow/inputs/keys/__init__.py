"""What may be written in a case, a study or a coefficient file."""

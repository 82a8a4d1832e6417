"""The sentence of each diagnostic."""

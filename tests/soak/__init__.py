"""Seeded random cases, solved as users would and held to invariants. `make soak` runs them."""

"""A planetary stage: how it is assembled, how it moves, and what is found of it."""

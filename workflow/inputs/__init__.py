"""Reading and checking what users write: cases, studies and tables."""

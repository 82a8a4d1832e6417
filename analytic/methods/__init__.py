"""The closed-form methods, a file each, and what they share."""

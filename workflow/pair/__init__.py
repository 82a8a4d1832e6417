"""One gear pair: its curve by any method, its comparison, geometry and relief."""

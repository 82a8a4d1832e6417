"""Cases and profiles from the tables that engineers keep."""

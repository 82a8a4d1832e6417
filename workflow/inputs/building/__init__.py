"""From checked keys to a gear pair."""

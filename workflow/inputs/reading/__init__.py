"""From bytes to values: text, numbers, units, documents and workbooks."""

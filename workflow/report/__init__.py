"""report.html: a module per chapter, each yielding the blocks of `page`."""

